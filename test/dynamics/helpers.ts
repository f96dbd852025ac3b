// Test systems, and references that share no code with the integrators.
import { Decimal } from "decimal.js";
import { solveLinear } from "greenbook";
import { largest, range, square, times } from "../numerics/matrices.js";

export const METHODS = ["duhamel", "collocation", "newmark", "hermite"];
export const MODAL = ["duhamel", "collocation"];

export const Exact = Decimal.clone({ precision: 70 });

/** exp(A·t) in 70 digits, by a series and repeated squaring. */
export function exponential(a, t) {
  const multiply = (x, y) =>
    square(x.length, (i, j) =>
      x[i].reduce(
        (sum, entry, k) =>
          entry.isZero() || y[k][j].isZero() ? sum : sum.plus(entry.times(y[k][j])),
        new Exact(0),
      ),
    );
  const squarings =
    Math.max(0, Math.ceil(Math.log2(largest(a.flat().map(Number)) * a.length * t))) + 8;
  const small = a.map((row) =>
    row.map((entry) => new Exact(entry).times(t).div(new Exact(2).pow(squarings))),
  );
  let term = square(a.length, (i, j) => new Exact(i === j ? 1 : 0));
  let sum = term;
  for (let k = 1; k < 16; k++) {
    term = multiply(term, small).map((row) => row.map((entry) => entry.div(k)));
    sum = sum.map((row, i) => row.map((entry, j) => entry.plus(term[i][j])));
  }
  for (let k = 0; k < squarings; k++) sum = multiply(sum, sum);
  return sum.map((row) => row.map(Number));
}

/** The state at t under the load f[0] + f[1]·t + f[2]·t², for a diagonal mass. */
export function exactState({ mass, damping, stiffness }, f, x0, v0, t) {
  const n = mass.length;
  const over = (i, row) => row.map((entry) => new Exact(entry).div(mass[i][i]));
  const zeros = (count) => range(count).map(() => 0);
  const a = [
    ...range(n).map((i) => range(2 * n + 3).map((j) => (j === n + i ? 1 : 0))),
    ...range(n).map((i) =>
      over(i, [
        ...[...stiffness[i], ...damping[i]].map((entry) => -entry),
        ...f.map((part) => part[i]),
      ]),
    ),
    zeros(2 * n + 3),
    [...zeros(2 * n), 1, 0, 0],
    [...zeros(2 * n), 0, 2, 0],
  ];
  const state = times(exponential(a, t), [...x0, ...v0, 1, 0, 0]);
  return { x: state.slice(0, n), v: state.slice(n, 2 * n) };
}

/** The displacement at `end` by the classical Runge–Kutta method. */
export function rungeKutta(system, x0, v0, end, steps) {
  const { mass, damping, stiffness, force, varyingMass = () => mass } = system;
  const n = x0.length;
  const rate = (t, y) => {
    const [x, v] = [y.slice(0, n), y.slice(n)];
    const [kx, cv] = [times(stiffness, x), times(damping, v)];
    return [
      ...v,
      ...solveLinear(
        varyingMass(t),
        force(t, x, v).map((f, i) => f - kx[i] - cv[i]),
      ),
    ];
  };
  const h = end / steps;
  let y = [...x0, ...v0];
  for (let i = 0; i < steps; i++) {
    const from = (share, k) =>
      rate(
        (i + share) * h,
        y.map((value, j) => value + share * h * k[j]),
      );
    const k1 = rate(i * h, y);
    const k2 = from(0.5, k1);
    const k3 = from(0.5, k2);
    const k4 = from(1, k3);
    y = y.map((value, j) => value + (h / 6) * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]));
  }
  return y.slice(0, n);
}

/** The matrix of springs in a row. The first and the last go to the ground. */
export const chain = (springs) =>
  square(springs.length - 1, (i, j) =>
    i === j ? springs[i] + springs[i + 1] : Math.abs(i - j) === 1 ? -springs[Math.max(i, j)] : 0,
  );

export const scaled = (a, factor) => a.map((row) => row.map((entry) => entry * factor));

export { relativeError } from "../numerics/errors.js";

export const duffing = { mass: [[1]], stiffness: [[1]], force: (t, x) => [-4 * x[0] ** 3] };
