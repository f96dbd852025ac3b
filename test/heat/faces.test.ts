import { box, cylinder, elbowPipe, seededRandom, solveHeat, sphere } from "greenbook";
import { expect, test } from "vitest";
import { STRIDE } from "../../dist/geometry/faces/element.js";
import { checkBody } from "../../dist/geometry/faces/face.js";
import { countNodes, meshFaces } from "../../dist/geometry/faces/mesh.js";
import { orientFaces } from "../../dist/geometry/faces/orient.js";
import { polarSphere } from "./shapes.js";

const { PI } = Math;
const pipe = { bendRadius: 7, outerRadius: 3, innerRadius: 2, legLength: 5 };
const cube = box([0, 0, 0], [1, 1, 1]);

/** ∫ x·nₓ, which is the volume only if every normal points out. */
function volume(body) {
  let sum = 0;
  for (const cell of meshFaces(orientFaces(body.faces, checkBody(body)), 2).cells) {
    const points = cell.rule(10);
    for (let at = 0; at < points.length; at += STRIDE)
      sum += points[at] * points[at + 3] * points[at + 6];
  }
  return sum;
}

test.each([
  ["box", box([3, 2, 1], [1, 5, 6]), 30],
  ["sphere", sphere([1, 2, 3], 2), (32 * PI) / 3],
  ["cylinder", cylinder([1, 1, 1], [3, 4, 7], 0.5), (7 * PI) / 4],
  ["pipe", elbowPipe(pipe), 5 * PI * (10 + 3.5 * PI)],
  [
    "thin hollow sphere",
    { faces: [polarSphere("in", 0.99), polarSphere("out", 1)] },
    (4 * PI * (1 - 0.99 ** 3)) / 3,
  ],
])("the %s has its exact volume, however its faces are turned", (_, body, exact) => {
  const random = seededRandom(5);
  const turned = body.faces.map((face) =>
    random() < 0.5 ? face : { ...face, point: (u, v) => face.point(1 - u, v) },
  );
  expect(volume(body) / exact).toBeCloseTo(1, 8);
  expect(volume({ faces: turned.reverse() }) / exact).toBeCloseTo(1, 8);
});

test("two faces may share one edge of a third", () => {
  const [first, ...rest] = cube.faces;
  const halves = [0, 1].map((k) => ({
    name: `half${k}`,
    point: (u, v) => first.point((u + k) / 2, v),
  }));
  expect(volume({ faces: [...halves, ...rest] })).toBeCloseTo(1, 10);
});

test.each([15, 16, 32])("the seam of a bellows with %i folds closes", (folds) => {
  const ring = (r, u, z) => [r * Math.cos(2 * PI * u), r * Math.sin(2 * PI * u), z];
  const wall = {
    name: "wall",
    density: [1, folds],
    point: (u, v) => ring(0.5 + 0.1 * Math.sin(2 * PI * folds * v), u, v),
  };
  const caps = [0, 1].map((z) => ({ name: "cap", point: (u, v) => ring(v / 2, u, z) }));
  expect(volume({ faces: [wall, ...caps] })).toBeCloseTo(PI * (0.5 ** 2 + 0.1 ** 2 / 2), 7);
});

test("five divisions give the paper's mesh of a cube", () => {
  const { nodes, cells } = meshFaces(cube.faces, 5);
  expect([cells.length, nodes.length, countNodes(cube.faces, 5)]).toEqual([150, 576, 576]);
});

test("faces that don't close a solid are refused", async () => {
  const solve = (faces) => solveHeat({ body: { faces }, divisions: 1, diffusivity: 1, times: [1] });
  const [first, ...rest] = cube.faces;
  const moved = { ...first, point: (u, v) => [-1e-4, u, v] };
  await expect(solve(rest)).rejects.toThrow(/don't close: the edge of "\w+" meets no other face/);
  await expect(solve([moved, ...rest])).rejects.toThrow(/don't close/);
  await expect(solve([first, ...cube.faces])).rejects.toThrow(/meets 2 other faces/);
  await expect(solve([first, first])).rejects.toThrow(/no volume/);
  await expect(solve([...cube.faces, ...sphere([1, 0.5, 0.5], 0.3).faces])).rejects.toThrow(
    /they cross/,
  );
  await expect(solve([{ name: "a", point: (u) => [u, NaN, 0] }])).rejects.toThrow(
    /faces\[0\].point/,
  );
});

test("bad dimensions are refused", () => {
  expect(() => box([0, 0, 0], [1, 0, 1])).toThrow(/opposite/);
  expect(() => sphere([0, 0], 1)).toThrow(/centre/);
  expect(() => cylinder([0, 0, 0], [0, 0, 0], 1)).toThrow(/other than from/);
  expect(() => elbowPipe({ ...pipe, innerRadius: 3 })).toThrow(/less than outerRadius/);
  expect(() => elbowPipe({ ...pipe, bendRadius: 3 })).toThrow(/more than outerRadius/);
});

test("a body and its faces refuse an unknown key", () => {
  const ball = sphere([0, 0, 0], 1);
  expect(() => checkBody({ ...ball, divisions: 3 })).toThrow(/body has no option "divisions"/);
  expect(() => checkBody({ faces: [{ ...ball.faces[0], flux: 0 }] })).toThrow(/no option "flux"/);
});
