import { existsSync, readdirSync } from "node:fs";
import { parse } from "csv-parse/sync";
import {
  arc,
  axisymmetricModes,
  circle,
  segment,
  solvePotential,
  writeCsv,
  writeVtk,
} from "greenbook";
import { expect, test } from "vitest";
import { workspace } from "../support/workspace.js";

const space = workspace({});
const disc = () =>
  solvePotential({ boundary: [{ curve: circle([0, 0], 1), elements: 12, potential: (x) => x }] });
function roundTrip(rows) {
  writeCsv(space.path("new/folder/t.csv"), rows);
  return parse(space.read("new/folder/t.csv"), { bom: true });
}

test("objects get a heading for every key, and numbers keep their digits", () => {
  expect(
    roundTrip([
      { x: 0.1 + 0.2, "a, b": 'say "θ"\nagain' },
      { ok: true, x: -1e-300 },
    ]),
  ).toEqual([
    ["x", "a, b", "ok"],
    ["0.30000000000000004", 'say "θ"\nagain', ""],
    ["-1e-300", "", "true"],
  ]);
});

test("lists are written as they are, and text that looks like a formula stays text", () => {
  expect(roundTrip([["=1+1", "@a", null], Float64Array.of(1, 2, 3)])).toEqual([
    ["'=1+1", "'@a", ""],
    ["1", "2", "3"],
  ]);
  expect(roundTrip([{ "=x": 1 }])[0]).toEqual(["'=x"]);
});

test("a point takes a column for each coordinate", async () => {
  const [headings, first] = roundTrip((await disc()).nodes(0));
  expect(headings).toEqual(["point[0]", "point[1]", "potential", "flux"]);
  expect(first.slice(0, 3)).toEqual(["1", "0", "1"]);
});

test("bad rows are refused, and the old file stays", () => {
  const path = space.write("kept.csv", "old");
  expect(() => writeCsv(path, [])).toThrow(/at least one/);
  expect(() => writeCsv(path, [1, 2])).toThrow(/rows\[0\] must be an object or a list/);
  expect(() => writeCsv(path, [[1], { a: 1 }])).toThrow(/rows\[1\] must be a list/);
  expect(() => writeCsv(path, [{ a: 1 }, { a: NaN }])).toThrow(
    /rows\[1\].a must be a finite number/,
  );
  expect(() => writeCsv(path, [[() => 1]])).toThrow(/rows\[0\]\[0\].*a function/);
  expect(() => writeCsv([[1]], path)).toThrow(/path must be/);
  expect(() => writeCsv(space.folder, [[1]])).toThrow(/Can't write/);
  expect(space.read("kept.csv")).toBe("old");
});

test("writeVtk makes its folder, and refuses what it can't write", async () => {
  const field = await disc();
  const path = (name) => space.path(`vtk/${name}`);
  expect(() => writeVtk(path("x.txt"), field)).toThrow(/\.vtu, \.vtk or \.pvd/);
  expect(() => writeVtk(path("x.pvd"), field)).toThrow(/time series/);
  expect(() => writeVtk(path("x.vtu"), Promise.resolve(field))).toThrow(/await/);
  for (const wrong of [null, { frequencies: [1] }, field.potential])
    expect(() => writeVtk(path("x.vtu"), wrong)).toThrow(/the whole result of/);
  expect(existsSync(path(""))).toBe(false);
  writeVtk(path("x.VTU"), field);
  expect(readdirSync(path(""))).toEqual(["x.VTU"]);
});

test("writeVtk refuses modes that were found without their shapes", async () => {
  const modes = await axisymmetricModes({
    material: { youngsModulus: 1, poissonRatio: 0.3, density: 1 },
    section: [{ curve: arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements: 4 }],
    count: 1,
    estimate: false,
    shapes: false,
  });
  expect(() => writeVtk(space.path("bare.vtu"), modes)).toThrow(/shapes: false/);
  expect(existsSync(space.path("bare.vtu"))).toBe(false);
});

test("drawing a field whose potential jumps adds no warning to it", async () => {
  const field = await solvePotential({
    boundary: [
      { curve: segment([0, 0], [1, 0]), elements: 6, potential: 1 },
      { curve: segment([1, 0], [0, 1]), elements: 6, potential: 0 },
      { curve: segment([0, 1], [0, 0]), elements: 6, flux: 0 },
    ],
  });
  writeVtk(space.path("jump.vtu"), field);
  expect(field.warnings).toEqual([]);
  const point = [0.2, 0.3];
  expect(field.sample(point)).toEqual({
    potential: field.potential(point),
    gradient: field.gradient(point),
  });
});

test("a folder is not written over", () => {
  writeCsv(space.path("kept/t.csv"), [[1]]);
  expect(() => writeCsv(space.path("kept"), [[1]])).toThrow(/is a folder/);
});
