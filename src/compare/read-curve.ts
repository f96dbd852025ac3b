/** Curves: WebPlotDigitizer's exports and projects, and records in columns. */
import * as z from "zod";
import { readBytes } from "../files/disk.js";
import { conform, parseJson } from "../files/read-json.js";
import { decodeText } from "../files/read-text.js";
import { printOnce } from "../numerics/contract.js";
import { refuse, requireCallback } from "../numerics/validate.js";
import { curveOptionsSchema } from "./paper-schema.js";
import { splitDelimited } from "./tables/delimited.js";
import { isZip } from "./tables/formats.js";
import { extent, hasValues, isNumberLike, quote, Reading } from "./tables/grid.js";
import type { Row } from "./tables/grid.js";
import { trimLeft } from "./tables/asides.js";
import { readNumbers, type Cell } from "./tables/numbers.js";
import { workbookGrid } from "./tables/workbook.js";
import type { CurveOptions, CurvePoints } from "./types.js";

const MOST_MEGABYTES = 20;

/** A file's curves, by name. */
export type Datasets = Map<string, CurvePoints>;

const datasets = z.array(
  z.object({
    name: z.string(),
    axesName: z.unknown().optional(),
    data: z.array(z.object({ value: z.array(z.unknown()).nullish() })),
  }),
);
const axesList = z.array(z.object({ name: z.string(), type: z.string() }));
/** Version 4 and later of WebPlotDigitizer, and version 3. */
const projectSchema = z.union(
  [
    z.object({ datasetColl: datasets, axesColl: axesList.catch([]) }),
    z.object({ wpd: z.object({ dataSeries: datasets }) }),
  ],
  "it is no project of WebPlotDigitizer",
);

function add(found: Datasets, name: string, curve: CurvePoints, reading: Reading): void {
  if (curve.x.length === 0) return;
  if (found.has(name)) reading.refuse(`two curves are named ${quote(name)}`);
  found.set(name, curve);
}

function fromProject(text: string, reading: Reading): Datasets {
  const project = conform(projectSchema, parseJson(text, reading.path), reading.path);
  const found: Datasets = new Map();
  const [all, axes] =
    "wpd" in project ? [project.wpd.dataSeries, []] : [project.datasetColl, project.axesColl];
  for (const { name, axesName, data } of all) {
    if (axes.some((one) => one.name === axesName && one.type === "PolarAxes")) {
      reading.warn(`${quote(name)} has polar axes: its x is the radius, and its y the angle`);
    }
    // A point's own x and y are pixels of the image.
    const points = data.map(({ value }, i) =>
      value?.length === 2 && value.every(Number.isFinite)
        ? (value as number[])
        : reading.refuse(
            `point ${i + 1} of ${quote(name)} has no x and y. Calibrate XY axes, and export again`,
          ),
    );
    add(found, name, { x: points.map(([x]) => x), y: points.map(([, y]) => y) }, reading);
  }
  return found;
}

const ascii = (bytes: Uint8Array, from: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(from, from + length)).replace(/\0[^]*/, "");

/** A project's archive is a tar: each file follows a block of 512 bytes with its name and size. */
function projectInArchive(bytes: Uint8Array, reading: Reading): Uint8Array {
  for (let at = 0; at < bytes.length;) {
    const size = parseInt(ascii(bytes, at + 124, 12), 8);
    if (!(size >= 0)) break;
    if (/(^|\/)wpd\.json$/.test(ascii(bytes, at, 100)))
      return bytes.subarray(at + 512, at + 512 + size);
    at += 512 * (1 + Math.ceil(size / 512));
  }
  return reading.refuse("the archive holds no wpd.json");
}

/** Either pairs of columns under X and Y, or one x and any number of y. */
function fromColumns(all: Row[], delimiter: string | undefined, reading: Reading): Datasets {
  const isComment = ({ cells }: Row): boolean => /^[#%]/.test(cells[0]);
  const isPoint = (row: Row): boolean =>
    row.cells.length > 1 &&
    row.cells.every((cell) => /^([+-]?(nan|inf\w*))?$/i.test(cell) || isNumberLike(cell));
  const isXY = (row: Row | undefined): boolean => !!row && /^(x,y,?)+$/i.test(row.cells.join());
  const rows = trimLeft(all.filter((row) => reading.inRange(row)));
  // A dataset's name may be a number, so a row of X and Y settles where the points start.
  const start = isXY(rows[1]) ? 2 : rows.findIndex(isPoint);
  if (start < 0) reading.refuse("it has no rows of numbers, x and y");
  const end =
    rows.findLastIndex(
      (row) => row.cells.some(isNumberLike) && !isComment(row) && !/^\p{L}{2}/u.test(row.cells[0]),
    ) + 1;
  const points = rows.slice(start, end).filter((row) => !isComment(row));
  const width = points.reduce((most, row) => Math.max(most, extent(row)), 0);
  const paired = isXY(rows[start - 1]);
  const names =
    (paired ? rows[start - 2] : rows.slice(0, start).findLast((row) => extent(row) >= width))
      ?.cells ?? [];
  const headings = /^[#%]$/.test(names[0]) && names.length > width ? names.slice(1) : names;
  for (const row of [
    ...rows.slice(0, paired ? 0 : start),
    ...rows.slice(start, end).filter(isComment),
    ...rows.slice(end),
  ]) {
    // Among several curves, a heading may be a number.
    const isHeader =
      row.cells === names && width > 2 && !isNumberLike(names[0].replace(/^#\s*/, ""));
    if (hasValues(row) && extent(row) === width && !isHeader) {
      reading.warn(`${quote(row)} is left out, as it is no point`, row.line);
    }
  }

  // WebPlotDigitizer puts no quotes round a name with a comma, but an empty cell after each name.
  const rejoined = headings.join("\n").split("\n\n");
  const isTorn = paired && headings.length > width && rejoined.length === Math.ceil(width / 2);
  const nameOf = (k: number): string =>
    isTorn ? rejoined[k].trim().replaceAll("\n", ", ") : headings[2 * k];
  const pairs = Array.from({ length: paired ? Math.ceil(width / 2) : width - 1 }, (_, k) =>
    paired
      ? { name: nameOf(k) || `${k + 1}`, columns: [2 * k, 2 * k + 1] }
      : { name: headings[k + 1] || `${k + 2}`, columns: [0, k + 1] },
  );
  const cellsOf = ([x, y]: number[]): Cell[] =>
    points.flatMap(({ line, cells, offset = 0 }) => {
      // A curve may be shorter than its neighbours, but a point needs both its numbers.
      if (!cells[y] && (paired ? !cells[x] : width > 2)) return [];
      return [x, y].map((i) => ({
        text: cells[i] || reading.refuse("a point lacks a number here", line, offset + i),
        line,
        column: offset + i,
      }));
    });
  const cells = pairs.map(({ columns }) => cellsOf(columns));
  const numbers = readNumbers(cells.flat(), delimiter, reading);
  const found: Datasets = new Map();
  let at = 0;
  pairs.forEach(({ name }, k) => {
    const own = numbers.slice(at, (at += cells[k].length)).map(({ value }) => value);
    add(
      found,
      name,
      { x: own.filter((_, i) => i % 2 === 0), y: own.filter((_, i) => i % 2 === 1) },
      reading,
    );
  });
  return found;
}

function parseCurves(bytes: Uint8Array, reading: Reading): Datasets {
  if (isZip(bytes)) return fromColumns(workbookGrid(bytes, reading).rows, undefined, reading);
  const content = ascii(bytes, 257, 5) === "ustar" ? projectInArchive(bytes, reading) : bytes;
  const text = decodeText(content, reading.path, { orWindows: true });
  if (/^\s*\{/.test(text)) return fromProject(text, reading);
  // With decimal commas, WebPlotDigitizer may still part x and y by a comma and a space.
  const isLocal = /^(?=.*\d,\d)-?\d+(,\d+)?(e[+-]?\d+)?, -?\d+(,\d+)?(e[+-]?\d+)?$/m.test(text);
  const { rows, delimiter } = splitDelimited(
    isLocal ? text.replaceAll(", ", "\t") : text,
    reading.path,
  );
  // Its numbers never have grouped digits, and it parts them by "; " too.
  return fromColumns(rows, /\d; /.test(text) ? undefined : delimiter, reading);
}

/** Every curve of a file, or the one that `dataset` names. */
export function openCurves(
  path: string,
  { dataset, ...layout }: CurveOptions,
): { curves: Datasets; warnings: string[] } {
  const reading = new Reading(path, layout);
  const curves = parseCurves(readBytes(path, MOST_MEGABYTES), reading);
  if (curves.size === 0) reading.refuse("it holds no points");
  if (dataset === undefined) return { curves, warnings: reading.warnings };
  const curve =
    curves.get(dataset) ??
    reading.refuse(
      `it has no curve ${quote(dataset)}. It has: ${[...curves.keys()].map(quote).join(", ")}`,
    );
  return { curves: new Map([[dataset, curve]]), warnings: reading.warnings };
}

/** Which curve of a file to read, and who hears of a row that was left out. */
export interface ReadCurveOptions extends CurveOptions {
  /** Gets each warning. By default it is printed, once. */
  onWarning?: (message: string) => void;
}

/** The points of a digitised figure or a measured record, in the file's order. */
export function readCurve(
  path: string,
  { onWarning, ...options }: ReadCurveOptions = {},
): CurvePoints {
  if (typeof path !== "string") refuse("path", "a file's path", path);
  const warn = requireCallback("onWarning", onWarning) ?? printOnce;
  const { curves, warnings } = openCurves(
    path,
    conform(curveOptionsSchema, options, "readCurve's options"),
  );
  if (curves.size > 1) {
    const names = [...curves.keys()].map(quote).join(" or ");
    new Reading(path, {}).refuse(
      `it holds ${curves.size} curves. To choose, give "dataset": ${names}`,
    );
  }
  for (const message of warnings) warn(message);
  return [...curves.values()][0];
}
