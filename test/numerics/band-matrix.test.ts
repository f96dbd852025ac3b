import { factorLinear, Matrix, seededRandom } from "greenbook";
import { expect, it } from "vitest";
import { BandLu, BandMatrix } from "../../dist/numerics/sparse/band-matrix.js";

it("solves a band system with a zero diagonal and badly scaled rows", () => {
  const random = seededRandom(3);
  const matrix = new BandMatrix(40, 3, 2);
  for (let i = 0; i < 40; i++) {
    const scale = 10 ** (20 * random() - 10);
    for (let j = Math.max(0, i - 3); j <= Math.min(39, i + 2); j++) {
      if (j !== i) matrix.add(i, j, scale * (random() - 0.5));
    }
  }
  const x = Float64Array.from({ length: 40 }, random);
  new BandLu(matrix)
    .refinedSolve(matrix.times(x))
    .forEach((value, i) => expect(value).toBeCloseTo(x[i], 9));
});

it("refuses a singular matrix", () => {
  expect(() => new BandLu(new BandMatrix(3, 1, 1))).toThrow(/singular/);
});

it.each([1, 1 / 4])(
  "agrees with the dense LU on a ring, at a pivot threshold of %f",
  (threshold) => {
    const random = seededRandom(5);
    for (let n = 1; n < 12; n++) {
      const ring = Matrix.zeros(n, n);
      for (let i = 0; i < n; i++) {
        for (const j of [i + n - 1, i, i + 1]) ring.set(i, j % n, random() - 0.5);
      }
      const lu = new BandLu(BandMatrix.from(ring), undefined, threshold);
      const dense = factorLinear(ring);
      const x = Float64Array.from({ length: n }, random);
      const expected = dense.solve(x).map((value) => expect.closeTo(value, 9));
      lu.solve(x);
      expect([...x]).toEqual(expected);
      expect(lu.sign).toBe(dense.determinant.sign);
    }
  },
);
