/** VTK's legacy and XML formats, as text with all digits. They come in parts, since a string's length is limited. */
import type { Grid } from "./grid.js";

const LINES_IN_A_PART = 10_000;

function lines(rows: readonly (readonly number[])[]): string[] {
  return Array.from({ length: Math.ceil(rows.length / LINES_IN_A_PART) }, (_, k) =>
    rows
      .slice(k * LINES_IN_A_PART, (k + 1) * LINES_IN_A_PART)
      .map((row) => row.join(" "))
      .join("\n"),
  );
}

/** The first array of a width, which viewers show or warp by unless told otherwise. */
function active({ arrays }: Grid, width: number): string | undefined {
  return [...arrays].find(([, rows]) => rows[0].length === width)?.[0];
}

export function legacyFile(grid: Grid): string[] {
  const { points, cells, dataOn, arrays } = grid;
  const [scalars, vectors] = [active(grid, 1), active(grid, 3)];
  // By default, readers skip a second SCALARS or VECTORS, but take all of a FIELD.
  const others = [...arrays].filter(([name]) => name !== scalars && name !== vectors);
  return [
    "# vtk DataFile Version 3.0\ngreenbook\nASCII\nDATASET UNSTRUCTURED_GRID",
    `POINTS ${points.length} double`,
    lines(points),
    `CELLS ${cells.length} ${cells.reduce((sum, { corners }) => sum + corners.length + 1, 0)}`,
    lines(cells.map(({ corners }) => [corners.length, ...corners])),
    `CELL_TYPES ${cells.length}`,
    lines(cells.map(({ kind }) => [kind])),
    dataOn === "points" ? `POINT_DATA ${points.length}` : `CELL_DATA ${cells.length}`,
    scalars
      ? [`SCALARS ${scalars} double 1\nLOOKUP_TABLE default`, ...lines(arrays.get(scalars)!)]
      : [],
    vectors ? [`VECTORS ${vectors} double`, ...lines(arrays.get(vectors)!)] : [],
    others.length > 0 ? `FIELD others ${others.length}` : [],
    others.flatMap(([name, rows]) => [
      `${name} ${rows[0].length} ${rows.length} double`,
      ...lines(rows),
    ]),
  ].flat();
}

function xmlFile(type: string, body: string[]): string[] {
  const start = `<VTKFile type="${type}" version="0.1" byte_order="LittleEndian">`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    start,
    `<${type}>`,
    ...body,
    `</${type}>`,
    "</VTKFile>",
  ];
}

function dataArray(type: string, name: string, rows: number[][], width = 1): string[] {
  const components = width > 1 ? ` NumberOfComponents="${width}"` : "";
  return [
    `<DataArray type="${type}" Name="${name}"${components} format="ascii">`,
    ...lines(rows),
    "</DataArray>",
  ];
}

export function vtuFile(grid: Grid): string[] {
  const { points, cells, dataOn, arrays } = grid;
  const data = dataOn === "points" ? "PointData" : "CellData";
  const shown = Object.entries({ Scalars: active(grid, 1), Vectors: active(grid, 3) })
    .map(([role, name]) => (name ? ` ${role}="${name}"` : ""))
    .join("");
  const connectivity = cells.map(({ corners }) => corners);
  let end = 0;
  const offsets = connectivity.map(({ length }) => [(end += length)]);
  const kinds = cells.map(({ kind }) => [kind]);
  const body = [
    `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">\n<Points>`,
    dataArray("Float64", "Points", points, 3),
    "</Points>\n<Cells>",
    dataArray("Int32", "connectivity", connectivity),
    dataArray("Int32", "offsets", offsets),
    dataArray("UInt8", "types", kinds),
    `</Cells>\n<${data}${shown}>`,
    [...arrays].flatMap(([name, rows]) => dataArray("Float64", name, rows, rows[0].length)),
    `</${data}>\n</Piece>`,
  ];
  return xmlFile("UnstructuredGrid", body.flat());
}

/** ParaView's list of the files of a time series. */
export function pvdFile(steps: readonly { time: number; file: string }[]): string[] {
  const escape = (text: string): string =>
    text.replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return xmlFile(
    "Collection",
    steps.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escape(file)}"/>`),
  );
}
