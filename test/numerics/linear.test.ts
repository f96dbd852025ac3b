import {
  denseBackend,
  factorLinear,
  Matrix,
  seededRandom,
  SingularMatrixError,
  solveLinear,
} from "greenbook";
import { inverse, LuDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { factorComplex, factorReal } from "../../dist/numerics/dense/lu.js";
import {
  backwardError,
  distance,
  EPS,
  flat,
  largest,
  onBothBackends,
  product,
  randomMatrix,
  randomVector,
  range,
  rowNorm,
  square,
  times,
  transpose,
} from "./matrices.js";

const sizes = [...range(35).map((i) => i + 1), 47, 63, 64, 65, 97, 128, 131, 257, 301];

/** The real system of twice the size that is equal to a complex one. */
const realForm = (re, im) => [
  ...re.map((row, i) => [...row, ...im[i].map((x) => -x)]),
  ...re.map((row, i) => [...im[i], ...row]),
];

const normwise = (a, x, b) => distance(times(a, x), b) / (rowNorm(a) * largest(x));

onBothBackends((backend) => {
  test("the chosen kernel is in use", () => expect(denseBackend()).toBe(backend));

  test("real factors are backward stable without refinement, transposed too", () => {
    for (const n of sizes) {
      const [a, b] = [randomMatrix(n, n, n), randomVector(n, n + 1000)];
      const lu = factorReal(flat(a), n);
      expect(normwise(a, lu.solve(flat(b)), b)).toBeLessThan(8 * EPS);
      expect(normwise(transpose(a), lu.solveTransposed(flat(b)), b)).toBeLessThan(8 * EPS);
      expect(backwardError(a, solveLinear(a, b), b)).toBeLessThan(4 * EPS);
    }
  });

  test("so are complex ones", () => {
    for (const n of sizes.slice(0, -1)) {
      const [re, im] = [randomMatrix(n, n, n), randomMatrix(n, n, n + 500)];
      const b = randomVector(2 * n, n + 1000);
      const parts = { re: flat(b.slice(0, n)), im: flat(b.slice(n)) };
      const lu = factorComplex({ re: flat(re), im: flat(im) }, n);
      const joined = (x) => [...x.re, ...x.im];
      const [a, turned] = [realForm(re, im), realForm(transpose(re), transpose(im))];
      expect(normwise(a, joined(lu.solve(parts)), b)).toBeLessThan(8 * EPS);
      expect(normwise(turned, joined(lu.solveTransposed(parts)), b)).toBeLessThan(8 * EPS);
      expect(backwardError(a, joined(solveLinear({ re, im }, parts)), b)).toBeLessThan(4 * EPS);
    }
  });

  test("a tiny imaginary part keeps its digits, as a complex-step derivative needs", () => {
    const [n, step] = [70, 1e-40];
    const [a, change, b] = [randomMatrix(n, n, 1), randomMatrix(n, n, 2), randomVector(n, 3)];
    const lu = factorComplex({ re: flat(a), im: flat(change).map((x) => step * x) }, n);
    const x = lu.solve({ re: flat(b), im: new Float64Array(n) });
    const slope = solveLinear(a, times(change, solveLinear(a, b)));
    expect(
      distance(
        x.im.map((value) => -value / step),
        slope,
      ) / largest(slope),
    ).toBeLessThan(1e-10);
  });

  test.each([NaN, Infinity, -Infinity])("%d is found wherever it stands", (bad) => {
    for (const k of range(25)) {
      const [re, im] = [flat(randomMatrix(5, 5, 1)), flat(randomMatrix(5, 5, 2))];
      im[k] = bad;
      const place = `matrix[${Math.floor(k / 5)}][${k % 5}] must be a finite number`;
      expect(() => factorReal(im, 5)).toThrow(place);
      expect(() => factorComplex({ re, im }, 5)).toThrow(place);
    }
  });

  test.each([
    [1, 3],
    [7, 2],
    [40, 129],
    [33, 300],
    [260, 5],
  ])("%i unknowns with %i right-hand sides", (n, columns) => {
    const [a, im, x] = [randomMatrix(n, n, 1), randomMatrix(n, n, 2), randomMatrix(n, columns, 3)];
    const lu = factorLinear(new Matrix(a));
    expect(distance(lu.solve(product(a, x)).to1DArray(), x.flat())).toBeLessThan(1e-10);
    const turned = lu.solveTransposed(new Matrix(product(transpose(a), x)));
    expect(distance(turned.to1DArray(), x.flat())).toBeLessThan(1e-10);
    const z = solveLinear({ re: a, im }, { re: product(a, x), im: product(im, x) });
    expect(distance(z.re.to1DArray(), x.flat()) + largest(z.im.to1DArray())).toBeLessThan(1e-10);
  });
});

const patterns = {
  full: () => true,
  tridiagonal: (i, j) => Math.abs(i - j) <= 1,
  triangular: (i, j) => j >= i,
  bidiagonal: (i, j) => i === j || i === j + 1,
  arrow: (i, j) => i === j || i === 0 || j === 0,
  scattered: (i, j) => i === j || (i * 7 + j * 13) % 11 === 0,
};

test.each(Object.keys(patterns))("a %s matrix solves in any units", (pattern) => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed);
    const n = 2 + seed;
    const decades = [6, 12, 30][seed % 3];
    const [rows, columns] = [0, 1].map(() =>
      range(n).map(() => 10 ** (decades * (2 * random() - 1))),
    );
    const plain = square(n, (i, j) =>
      i === j ? 3 + Math.sqrt(n) : patterns[pattern](i, j) ? 2 * random() - 1 : 0,
    );
    const exact = randomVector(n, seed);
    const a = square(n, (i, j) => rows[i] * plain[i][j] * columns[j]);
    const x = solveLinear(
      a,
      times(plain, exact).map((value, i) => rows[i] * value),
    );
    expect(
      distance(
        x.map((value, j) => value * columns[j]),
        exact,
      ),
    ).toBeLessThan(1e-12);
  }
});

test.each([1e-308, 1e-160, 1e160, 1e307])("entries near %d solve", (scale) => {
  const a = [
    [2 * scale, scale],
    [scale, -3 * scale],
  ];
  expect(factorLinear(a).condition).toBeCloseTo(16 / 7, 9);
  expect(distance(solveLinear(a, [4 * scale, -5 * scale]), [1, 2])).toBeLessThan(1e-14);
});

test.each([30, 60, 200, 1100])("Wilkinson's matrix of size %i doesn't blow up", (n) => {
  const a = square(n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0));
  const exact = randomVector(n, 1);
  const lu = factorReal(flat(a), n);
  expect(distance(lu.solve(flat(times(a, exact))), exact)).toBeLessThan(1e-10);
  expect(factorLinear(a).determinant.sign).toBe(1);
  expect(factorLinear(a).determinant.log).toBeCloseTo((n - 1) * Math.LN2, 9);
});

test("singular matrices are refused, also when rounding hides the zero pivot", () => {
  const refused = (a) =>
    expect(() =>
      solveLinear(
        a,
        a.map(() => 1),
      ),
    ).toThrow(SingularMatrixError);
  refused([[0]]);
  refused([
    [1, 2],
    [0, 0],
  ]);
  refused(square(3, (i, j) => (3 * i + j + 1) / 10));
  refused(square(14, (i, j) => 1 / (i + j + 1)));
  refused(
    square(50, (i, j) => (i === j ? (i % 49 ? 0.2 : 0.1) : Math.abs(i - j) === 1 ? -0.1 : 0)),
  );
  for (let seed = 0; seed < 1500; seed++) {
    const n = 2 + (seed % (seed < 1400 ? 6 : 70));
    const a = product(randomMatrix(n, n - 1, seed), randomMatrix(n - 1, n, seed + 9000));
    refused(seed % 2 ? a : square(n, (i, j) => a[i][j] * 1e6 ** ((i % 3) - (j % 4))));
  }
  const twice = {
    re: [
      [1, 0],
      [0, -1],
    ],
    im: [
      [0, 1],
      [1, 0],
    ],
  };
  expect(() => solveLinear(twice, [1, 1])).toThrow(/singular/);
});

test("an ill-conditioned but regular matrix is solved", () => {
  const hilbert = square(10, (i, j) => 1 / (i + j + 1));
  const b = randomVector(10, 1);
  expect(backwardError(hilbert, solveLinear(hilbert, b), b)).toBeLessThan(4 * EPS);
});

test("the condition estimate is a close lower bound, and the determinant is right", () => {
  for (const n of range(40).map((i) => i + 1)) {
    const a = randomMatrix(n, n, n).map((row, i) =>
      row.map((x, j) => x * 3 ** ((i % 4) - (j % 3))),
    );
    const exact = rowNorm(transpose(a)) * rowNorm(inverse(new Matrix(a)).transpose().to2DArray());
    const { condition, determinant } = factorLinear(a);
    expect(condition / exact).toBeLessThan(1 + 1e-9);
    expect(condition / exact).toBeGreaterThan(1 / 4);
    const expected = new LuDecomposition(a).determinant;
    expect((determinant.sign * Math.exp(determinant.log)) / expected).toBeCloseTo(1, 9);
    // Multiplying by 0.6 + 0.8i turns the determinant, and leaves the condition number alone.
    const [re, im] = [0.6, 0.8].map((part) => square(n, (i, j) => part * a[i][j]));
    const turned = factorLinear({ re, im });
    expect(turned.condition / condition).toBeCloseTo(1, 6);
    expect(turned.determinant.log).toBeCloseTo(determinant.log, 9);
    expect(turned.determinant.sign.im).toBeCloseTo(
      determinant.sign * Math.sin(n * Math.atan2(0.8, 0.6)),
      9,
    );
  }
});

test("allowSingular gives an infinite condition number and a null vector", () => {
  const lu = factorReal(Float64Array.of(1, 2, 2, 4), 2, { allowSingular: true });
  expect(lu.scaledCondition).toBe(Infinity);
  const [x, y] = lu.solve(Float64Array.of(1, 0));
  expect(x / y).toBeCloseTo(-2, 14);
});

test("a matrix declared ill-conditioned is factored once, unless it would be refused", () => {
  const factorisations = (decades, options) => {
    // Bidiagonal, in units that scaling by the largest entries doesn't undo.
    const n = 12;
    const a = square(n, (i, j) => (i === j ? 1 : j === i + 1 ? 10 ** decades : 0));
    let count = 0;
    const onProgress = ({ done }) => (count += done === n);
    factorReal(flat(a), n, { ...options, onProgress });
    return count;
  };
  expect(factorisations(1.2, {})).toBeGreaterThan(1);
  expect(factorisations(1.2, { illConditioned: true })).toBe(1);
  expect(factorisations(3, { illConditioned: true })).toBeGreaterThan(1);
  expect(factorisations(3, { illConditioned: true, allowSingular: true })).toBe(1);
});

test("factors stay valid while others are made, and inputs are left alone", () => {
  const systems = [5, 270, 40, 280].map((n) => randomMatrix(n, n, n));
  const factors = systems.map((a) => factorLinear(a));
  systems.forEach((a, k) => {
    const b = randomVector(a.length, k);
    expect(backwardError(a, factors[k].solve(b), b)).toBeLessThan(4 * EPS);
    expect(a).toEqual(randomMatrix(a.length, a.length, a.length));
  });
});

test("progress is reported, and the callback may solve systems of its own", () => {
  const [a, b] = [randomMatrix(70, 70, 1), randomVector(70, 2)];
  const reports = [];
  const onProgress = (report) => reports.push([report, solveLinear(a, b)]);
  const x = solveLinear(a, b, { onProgress });
  expect(reports.length).toBeGreaterThan(3);
  expect(reports.at(-1)).toEqual([{ done: 70, total: 70 }, x]);
});

test("bad input is named", () => {
  const a = [
    [1, 2],
    [3, 4],
  ];
  expect(() =>
    solveLinear(
      [
        [1, 2],
        [NaN, 4],
      ],
      [1, 2],
    ),
  ).toThrow(/matrix\[1\]\[0\] .* NaN/);
  expect(() => solveLinear(new Matrix([[Infinity]]), [1])).toThrow(/matrix\[0\]\[0\] .* Infinity/);
  expect(() => factorReal(Float64Array.of(1, NaN, 3, 4), 2, { name: "H" })).toThrow(/H\[0\]\[1\]/);
  expect(() => solveLinear(a, [1, "2"])).toThrow(/rightHandSide\[1\] .* "2"/);
  expect(() => solveLinear(a, [1, 2, 3])).toThrow(/2 entries; got 3/);
  expect(() => solveLinear(a)).toThrow(/rightHandSide must be/);
  expect(() => solveLinear([[1, 2]], [1])).toThrow(/square; got 1 × 2/);
  expect(() => solveLinear([[1, 2], [3]], [1, 2])).toThrow(/matrix\[1\] must be a row of 2/);
  expect(() => solveLinear([], [])).toThrow(/not empty/);
  expect(() => solveLinear(a, { re: [1, 2], im: [1, 2] })).toThrow(/complex/);
  expect(() => solveLinear([[1e-200]], [1e200])).toThrow(/overflows/);
});

test("a problem too large for memory is refused with the size and the limit", () => {
  const row = new Array(60000).fill(1);
  expect(() =>
    solveLinear(
      row.map(() => row),
      row,
    ),
  ).toThrow(/60000 unknowns .* needs 26\.\d+ GiB .* limit is \d\.\d+ GiB/);
});
