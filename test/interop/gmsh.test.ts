import { axisymmetricModes, readGmsh, segment, solvePotential } from "greenbook";
import { expect, test } from "vitest";
import { start, workspace } from "../support/workspace.js";

const space = workspace({
  "ring.geo": `SetFactory("OpenCASCADE");
    Circle(1) = {0, 0, 0, 2}; Circle(2) = {0, 0, 0, 1};
    Curve Loop(1) = {1}; Curve Loop(2) = {2}; Plane Surface(1) = {1, 2};
    Physical Curve("outer wall") = {1}; Physical Curve("hole") = {2};
    Physical Curve("all") = {1, 2}; Physical Surface("ring") = {1};
    Mesh.MeshSizeMax = 0.2;\n`,
  "cylinder.geo": `Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve {1:4} = 7; Recombine Surface {1};
    Physical Curve("base") = {1}; Physical Surface("section") = {1};\n`,
  "overlap.geo":
    'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 3, 2}; Disk(2) = {1, 1, 0, 0.5};\n',
  "box.geo": 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};\n',
});

async function mesh(name, ...flags) {
  const args = [`${name}.geo`, "-o", "out.msh", ...flags];
  const { code, text } = await start("gmsh", args, { cwd: space.folder }).done;
  expect(code, text).toBe(0);
  return readGmsh(space.path("out.msh"));
}

const kinds = ["msh22", "msh41"].flatMap((format) =>
  [[], ["-bin"]].flatMap((binary) =>
    ["1", "2"].map((order) => ["-format", format, "-order", order, ...binary]),
  ),
);

test.each(kinds.map((flags) => [flags.join(" ")]))(
  "gmsh %s: the potential in a ring",
  async (flags) => {
    const ring = await mesh("ring", "-2", ...flags.split(" "));
    const boundary = ring.boundary({ "outer wall": { potential: 1 }, hole: { potential: 0 } });
    const field = await solvePotential({ order: 2, boundary });
    // A first-order mesh is a polygon, and only a second-order one follows the circles closely.
    const error = Math.abs(field.potential([0.9, 1.2]) - Math.log2(1.5));
    expect(error).toBeLessThan(flags.includes("-order 2") ? 1e-5 : 5e-3);
  },
);

test.each([["-1"], ["-2", "-save_parametric"], ["-2", "-save_all"]])(
  "gmsh %s %s gives the same outline",
  async (...flags) => {
    const outline = (read) => read.boundary({ all: {} }).map(({ curve }) => curve.point(0.5));
    expect(outline(await mesh("ring", ...flags))).toEqual(outline(await mesh("ring", "-2")));
  },
);

test("a meshed cylinder has the frequencies of the same section built from segments", async () => {
  const material = { youngsModulus: 1, poissonRatio: 0.3, density: 1 };
  const solve = async (section) =>
    (await axisymmetricModes({ material, section, wavenumber: 1, count: 3 })).frequencies;
  const fromFile = await solve(
    (await mesh("cylinder", "-2", "-order", "2", "-bin")).section({ base: { fixed: ["z"] } }),
  );
  const direct = await solve([
    { curve: segment([0, 0], [1, 0]), elements: 6, fixed: ["z"] },
    { curve: segment([1, 0], [1, 1]), elements: 6 },
    { curve: segment([1, 1], [0, 1]), elements: 6 },
  ]);
  expect(fromFile).toEqual(direct.map((value) => expect.closeTo(value, 3)));
});

test.each([
  [["overlap", "-2"], /surfaces overlap/],
  [["box", "-3"], /3-D elements/],
  [["box", "-2"], /x–y plane|no line or surface/],
  [["ring", "-2", "-order", "3"], /first or second order/],
  [["ring", "-2", "-format", "msh40"], /format 4 is not supported/],
  [["ring", "-2", "-part", "2"], /partitioned/],
])("gmsh %j is refused by name", async (args, message) => {
  await expect(mesh(...args)).rejects.toThrow(message);
});
