// The files of writeVtk, as VTK itself reads them.
import * as g from "greenbook";
import { describe, expect, test } from "vitest";
import { rectangle } from "../potential/problems.js";
import { start, workspace } from "../support/workspace.js";

const space = workspace({
  "read.py": `
import json, os, sys, vtk
from xml.etree import ElementTree

def read(path):
    reader = vtk.vtkUnstructuredGridReader() if path.endswith(".vtk") else vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    rows = lambda array: [array.GetTuple(i) for i in range(array.GetNumberOfTuples())]
    named = lambda data: {data.GetArrayName(k): rows(data.GetArray(k)) for k in range(data.GetNumberOfArrays())}
    sizes, centres = vtk.vtkCellSizeFilter(), vtk.vtkCellCenters()
    for step in (sizes, centres):
        step.SetInputData(grid)
        step.Update()
    measures = named(sizes.GetOutput().GetCellData())
    return dict(points=rows(grid.GetPoints().GetData()), centres=rows(centres.GetOutput().GetPoints().GetData()),
                sizes=[a + v for (a,), (v,) in zip(measures["Area"], measures["Volume"])],
                arrays={**named(grid.GetPointData()), **named(grid.GetCellData())})

path = sys.argv[1]
if path.endswith(".pvd"):
    result = [dict(read(os.path.join(os.path.dirname(path), step.get("file"))), time=float(step.get("timestep")))
              for step in ElementTree.parse(path).iter("DataSet")]
else:
    result = read(path)
json.dump(result, open("read.json", "w"))
`,
});

async function writeAndRead(name, result) {
  g.writeVtk(space.path(name), result);
  const python = process.env.PYTHON ?? "/usr/bin/python3";
  expect(await start(python, ["read.py", name], { cwd: space.folder }).done).toEqual({
    code: 0,
    text: "",
  });
  return space.json("read.json");
}
const largest = (list) => list.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
function expectToFill({ sizes }, measure) {
  expect(sizes.every((size) => size > 0)).toBe(true);
  expect(sizes.reduce((sum, size) => sum + size) / measure).toBeCloseTo(1, 1.7);
}

const material = { youngsModulus: 1, poissonRatio: 0, density: 1 };
const heat = await g.solveHeat({
  body: g.box([0, 0, 0], [1, 1, 1]),
  divisions: 2,
  diffusivity: 1,
  times: [0.5, 2],
  boundary: { xMax: { flux: 1 } },
});

describe.each(["vtk", "vtu"])(".%s", (extension) => {
  test("a plane field with holes, one of which nearly touches the rim", async () => {
    const potential = (x, y) => x * y;
    const holes = [g.circle([0.5, 0.5], 0.3), g.circle([1.5, 0.20001], 0.2)].map((curve) => ({
      curve,
      potential,
    }));
    const field = await g.solvePotential({
      accuracy: 1e-6,
      boundary: [...rectangle(2, 1, () => ({ potential })), ...holes],
    });
    const grid = await writeAndRead(`plane.${extension}`, field);
    expectToFill(grid, 2 - 0.13 * Math.PI);
    const { potential: values, gradient } = grid.arrays;
    expect(largest(grid.points.map(([x, y], i) => values[i][0] - x * y))).toBeLessThan(2e-6);
    expect(
      largest(grid.points.map(([x, y], i) => Math.hypot(gradient[i][0] - y, gradient[i][1] - x))),
    ).toBeLessThan(1e-2);
  });

  test("a heat surface has an array for each time", async () => {
    const grid = await writeAndRead(`heat.${extension}`, heat);
    expectToFill(grid, 6);
    expect(grid.points.length).toBe(grid.centres.length + 2); // Euler's formula, for a closed surface
    expect(Object.keys(grid.arrays)).toEqual(["temperature_t=0.5", "temperature_t=2"]);
    const late = grid.arrays["temperature_t=2"];
    expect(
      largest(grid.centres.map(([x], i) => late[i][0] - (2 + (x * x) / 2 - 1 / 6))),
    ).toBeLessThan(1e-2);
  });

  test("the modes of a hollow ball", async () => {
    const section = [1, 0.5].map((radius) => ({
      curve: g.arc([0, 0], radius, -Math.PI / 2, Math.PI / 2),
      elements: 10,
    }));
    const modes = await g.axisymmetricModes({
      material,
      section,
      wavenumber: 2,
      count: 2,
      onWarning() {},
    });
    const grid = await writeAndRead(`modes.${extension}`, modes);
    expectToFill(grid, (7 / 6) * Math.PI);
    expect(Object.keys(grid.arrays)).toEqual(["mode_1", "mode_2"]);
    // At 45°, two waves leave only the circumferential part.
    const i = grid.points.findIndex(([x, y, z]) => x > 0.5 && Math.abs(x - y) < 1e-9 && z > 0.3);
    const [x, y, z] = grid.points[i];
    const part = modes.shapes[0]([Math.hypot(x, y), z]).theta / Math.SQRT2;
    expect(grid.arrays.mode_1[i]).toEqual(
      [-part, part, 0].map((value) => expect.closeTo(value, 6)),
    );
  });
});

test("a pressed tube's displacement", async () => {
  const kinds = [{ fixed: ["z"] }, {}, { pressure: 1 }, {}];
  const corners = [
    [1, 0],
    [2, 0],
    [2, 3],
    [1, 3],
  ];
  const section = corners.map((p, i) => ({
    curve: g.segment(p, corners[(i + 1) % 4]),
    elements: 4,
    ...kinds[i],
  }));
  const grid = await writeAndRead("tube.vtu", await g.axisymmetricStatics({ material, section }));
  expectToFill(grid, 9 * Math.PI);
  expect(largest(grid.points.map(([, , z], i) => grid.arrays.displacement[i][2] + z))).toBeLessThan(
    1e-3,
  );
});

test("a time series, under a name that XML must escape", async () => {
  const steps = await writeAndRead('out/θ & "t".pvd', heat);
  expect(steps.map(({ time }) => time)).toEqual([0.5, 2]);
  expect(steps[1].arrays.temperature[0][0]).toBeCloseTo(
    heat.temperature(steps[1].centres[0])[1],
    6, // VTK finds the centres in single precision.
  );
});
