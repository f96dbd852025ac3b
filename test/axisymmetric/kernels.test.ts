import { describe, expect, test } from "vitest";
import { gaussLegendre, seededRandom } from "greenbook";
import { ellipticByPolynomials } from "../../dist/methods/axisymmetric/integrals/elliptic-polynomials.js";
import {
  constantRing,
  distanceRing,
  kelvinRing,
} from "../../dist/methods/axisymmetric/integrals/ring-kernels.js";
import { LOG_GAUSS } from "../../dist/numerics/quadrature/log-gauss.js";

const nu = 0.27;
const axes = [0, 1, 2];
const dot = (x, y) => x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
const tensor = (entry) => axes.map((i) => axes.map((j) => entry(i, j, +(i === j))));

/** The textbook 3-D forms, for a shear modulus of 1. */
function kelvin(d, n) {
  const R = Math.hypot(...d);
  const c = 1 / (16 * Math.PI * (1 - nu));
  return {
    displacement: tensor(
      (i, j, delta) => (c / R) * ((3 - 4 * nu) * delta + (d[i] * d[j]) / R ** 2),
    ),
    traction: tensor(
      (i, j, delta) =>
        ((-2 * c) / R ** 3) *
        (dot(d, n) * ((1 - 2 * nu) * delta + (3 * d[i] * d[j]) / R ** 2) -
          (1 - 2 * nu) * (d[i] * n[j] - d[j] * n[i])),
    ),
  };
}

function particular(A, d, n) {
  const R = Math.hypot(...d);
  const c = 1 / (1 - nu);
  const [d1, d2] = [(-c * (9 - 10 * nu)) / 60, (-c * (11 - 12 * nu)) / 144];
  const [d3, d4] = [c / 30, c / 48];
  const shear = A * (2 * d1 + d3) + R * (3 * d2 + d4);
  const bulk = c * (A * (1 / 15 - nu / 3) + R * (1 / 24 - nu / 4));
  return {
    force: tensor((i, j, delta) => (A + R) * delta),
    displacement: tensor(
      (i, j, delta) => (d1 * A + d2 * R) * R * R * delta + (d3 * A + d4 * R) * d[i] * d[j],
    ),
    traction: tensor(
      (i, j, delta) =>
        bulk * d[i] * n[j] +
        shear * (n[i] * d[j] + dot(d, n) * delta) +
        (2 * d4 * dot(d, n) * d[i] * d[j]) / R,
    ),
  };
}

/** Integrates a 3-D form round the axis, on panels that shrink towards θ = 0. */
function integrate(form, n, { radius, dr, dz, nr, nz }) {
  const { nodes, weights } = gaussLegendre(12);
  const sums = {};
  for (let to = Math.PI; to > 0;) {
    const from =
      to < Math.min(0.01, 0.1 * Math.hypot(dr, dz)) || to < 1e-7
        ? 0
        : Math.max(to / 2, to - 2 / (n + 2));
    nodes.forEach((x, g) => {
      const angle = (from + to + (to - from) * x) / 2;
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      const b = radius + dr;
      const frame = [[c, s, 0], [-s, c, 0], [0, 0, 1]]; // prettier-ignore
      const values = form([dr - 2 * b * Math.sin(angle / 2) ** 2, b * s, dz], [nr * c, nr * s, nz]);
      for (const [name, value] of Object.entries(values)) {
        sums[name] ??= Array(9).fill(0);
        tensor((i, j) => {
          const sign = (j === 1) - (i === 1);
          const wave = sign ? sign * Math.sin(n * angle) : Math.cos(n * angle);
          sums[name][3 * i + j] += (to - from) * weights[g] * wave * dot(value[i], frame[j]);
        });
      }
    });
    to = from;
  }
  return sums;
}

function pairs(seed) {
  const random = seededRandom(seed);
  const list = [1e-6, 1e-4, 1e-2, 0.1, 0.3, 0.8, 1.3, 1.9, 4, 100].map((gap) => {
    const [angle, facing] = [Math.PI * (random() - 0.5), 7 * random()];
    const [dr, dz] = [gap * Math.cos(angle), gap * Math.sin(angle)];
    return { radius: 0.5 + random(), dr, dz, nr: Math.cos(facing), nz: Math.sin(facing) };
  });
  const normal = { nr: 0.6, nz: -0.8 };
  const onAxis = [0, 1e-9, 0.7].map((radius) => ({ radius, dr: radius > 0.1 ? -radius : 1 }));
  return [...list, ...onAxis.map((pair) => ({ ...pair, dz: 0.4, ...normal }))];
}

function expectSame(kernel, form, n, pair) {
  const blocks = kernel(pair);
  const sizes = integrate(form, 0, pair);
  for (const [name, expected] of Object.entries(integrate(form, n, pair))) {
    const errors = expected.map((value, i) => Math.abs(value - blocks[name][i]));
    expect(Math.max(...errors)).toBeLessThan(1e-11 * Math.hypot(...sizes[name]));
  }
}

describe.each([0, 1, 2, 3, 8, 40])("wavenumber %i", (n) => {
  test("Kelvin's ring equals its 3-D form, integrated", () => {
    for (const pair of pairs(n)) expectSame(kelvinRing(n, nu), kelvin, n, pair);
  });

  test("so do the basis and its particular solution, on their own ring too", () => {
    const basis = (pair) => {
      const [constant, distance] = [constantRing(n, nu, 0.8)(pair), distanceRing(n, nu)(pair)];
      const sum = (name) => [name, constant[name].map((value, i) => value + distance[name][i])];
      return Object.fromEntries(Object.keys(constant).map(sum));
    };
    const own = { radius: 0.9, dr: 0, dz: 0, nr: 0.6, nz: 0.8 };
    for (const pair of [...pairs(n + 1), own]) {
      expectSame(basis, (d, normal) => particular(0.8, d, normal), n, pair);
    }
  });
});

test("the 3-D particular solution obeys Hooke's law and balances its body force", () => {
  const [d, h] = [[0.3, -0.5, 0.7], 1e-5]; // prettier-ignore
  const unit = tensor((i, j, delta) => delta);
  const slope = (name, k, i, j) => {
    const at = (step) => particular(0.8, d.with(k, d[k] + step), unit[k])[name][i][j];
    return (at(h) - at(-h)) / (2 * h);
  };
  const total = (term) => term(0) + term(1) + term(2);
  tensor((i, j) => {
    const { force } = particular(0.8, d, unit[0]);
    expect(total((k) => slope("traction", k, i, j))).toBeCloseTo(-force[i][j], 8);
    const pressure = ((2 * nu) / (1 - 2 * nu)) * total((k) => slope("displacement", k, i, k));
    for (const k of axes) {
      const shear = slope("displacement", k, i, j) + slope("displacement", j, i, k);
      expect(particular(0.8, d, unit[k]).traction[i][j]).toBeCloseTo(
        shear + pressure * unit[j][k],
        8,
      );
    }
  });
});

test("the logarithmic rule integrates xᵏ and xᵏ ln x", () => {
  const sum = (f) => LOG_GAUSS.nodes.reduce((s, x, i) => s + LOG_GAUSS.weights[i] * f(x), 0);
  for (let k = 0; k < 12; k++) {
    expect(sum((x) => x ** k)).toBeCloseTo(1 / (k + 1), 14);
    expect(sum((x) => x ** k * Math.log(x))).toBeCloseTo(-1 / (k + 1) ** 2, 14);
  }
});

test("the paper's polynomials give K and E to 4e-10, and reach the kernels", () => {
  for (let x = 1; x > 1e-3; x *= 0.9) {
    let [K, E] = [0, 0];
    for (let i = 0.5; i < 1000; i++) {
      const root = Math.sqrt(1 - (1 - x) * Math.sin((Math.PI * i) / 2000) ** 2);
      [K, E] = [K + Math.PI / 2000 / root, E + (Math.PI / 2000) * root];
    }
    const found = ellipticByPolynomials(x);
    expect(Math.max(Math.abs(found[0] - K), Math.abs(found[1] - E))).toBeLessThan(4e-10);
  }
  const pair = { radius: 1, dr: 0.3, dz: 0.2, nr: 0.6, nz: 0.8 };
  for (const ring of [kelvinRing, distanceRing]) {
    const [exact, near] = [false, true].map((on) => ring(1, 0.3, on)(pair).displacement[0]);
    expect(Math.abs(near / exact - 1)).toBeLessThan(1e-7);
    expect(Math.abs(near / exact - 1)).toBeGreaterThan(1e-13);
  }
});
