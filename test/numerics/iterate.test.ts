import { seededRandom } from "greenbook/solvers";
import { expect, test } from "vitest";
import { DenseSystem } from "../../dist/numerics/dense/iterate.js";
import { withWorkspace } from "../../dist/numerics/kernel/workspace.js";

const n = 301;

/** Solves for a known x, and says how far off the answer is. */
function solveKnown(planes, entry, { blocks = [], loads = 1, scale = 1 } = {}) {
  const random = seededRandom(5);
  const x = [0, 1].map((p) => Float64Array.from({ length: n }, () => (p < planes ? random() : 0)));
  return withWorkspace("A test", DenseSystem.size(n, planes), (space) => {
    const system = new DenseSystem(space, n, planes, { name: "A", blocks, loads });
    const b = [0, 1].map(() => new Float64Array(n));
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        const a = [0, 1].map((p) => (p < planes ? entry(i, j, p, random() - 0.5) : 0));
        system.matrix.forEach((plane, p) => (plane[i * n + j] = a[p]));
        b[0][i] += scale * (a[0] * x[0][j] - a[1] * x[1][j]);
        b[1][i] += scale * (a[0] * x[1][j] + a[1] * x[0][j]);
      }
    }
    const found = system.solve(b.slice(0, planes), 0);
    const errors = found.flatMap((plane, p) => [...plane].map((v, j) => v / scale - x[p][j]));
    return { error: Math.max(...errors.map(Math.abs)), factored: system.factored };
  });
}

const secondKind = (i, j, p, noise) => Number(i === j && p === 0) / 2 + noise / 100;

test.each([1, 2])("GMRES reaches rounding, with %i plane(s) and in any units", (planes) => {
  for (const scale of [1, 1e-200, 1e200]) {
    const { error, factored } = solveKnown(planes, secondKind, { scale });
    expect(error).toBeLessThan(1e-13);
    expect(factored).toBe(false);
  }
});

test.each([1, 2])("a hard block needs its preconditioner, or else the LU (%i)", (planes) => {
  const entry = (i, j, p, noise) =>
    i < 60 && j < 60 ? noise : secondKind(i, j, p, j < 60 ? 0 : noise);
  const results = [[[0, 60]], []].map((blocks) => solveKnown(planes, entry, { blocks }));
  expect(results.map(({ factored }) => factored)).toEqual([false, true]);
  for (const { error } of results) expect(error).toBeLessThan(1e-10);
});

test("the LU serves many loads and a zero diagonal, and refuses a singular matrix", () => {
  const exchange = (i, j) => Number(i === (j + 1) % n);
  for (const result of [solveKnown(1, secondKind, { loads: 9 }), solveKnown(1, exchange)])
    expect(result).toEqual({ error: expect.closeTo(0, 12), factored: true });
  expect(() => solveKnown(1, () => 1, { loads: 9 })).toThrow(/A \(301 × 301\) is singular/);
});
