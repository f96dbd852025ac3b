import { gaussLegendre } from "greenbook";
import { describe, expect, test } from "vitest";
import { ElementIntegrator } from "../../dist/methods/potential/integrals/element-integrals.js";
import { largest } from "../geometry/largest.js";

const SHAPES = [
  () => [1],
  (t) => [(1 - t) / 2, (1 + t) / 2],
  (t) => [(t * (t - 1)) / 2, 1 - t * t, (t * (t + 1)) / 2],
];

/** Bisects until two Gauss rules agree on every entry of f. */
function adaptive(f, from, to, depth = 0) {
  const sum = (count) => {
    const { nodes, weights } = gaussLegendre(count);
    const values = nodes.map((x) => f(from + ((x + 1) * (to - from)) / 2));
    return values[0].map((_, k) =>
      values.reduce((s, v, i) => s + (v[k] * weights[i] * (to - from)) / 2, 0),
    );
  };
  const [rough, fine] = [sum(8), sum(14)];
  const size = Math.max(...fine.map(Math.abs), 1e-3);
  if (depth > 60 || fine.every((v, k) => Math.abs(v - rough[k]) < 1e-13 * size)) return fine;
  const second = adaptive(f, (from + to) / 2, to, depth + 1);
  return adaptive(f, from, (from + to) / 2, depth + 1).map((v, k) => v + second[k]);
}

/**
 * The integrals for a source at z(foot) + offset. The variable is s = ξ − foot, so that ω keeps its
 * digits. The pole of ω′/ω² is so strong that no quadrature sums it in double precision; there N(foot)
 * is taken out, and integrated exactly.
 */
function reference({ order, a, b, stretch }, foot, offset) {
  const omega = (s) => [0, 1].map((k) => s * (b[k] + a[k] * (2 * foot + s)) - offset[k]);
  const singular = offset[0] === 0 && offset[1] === 0;
  const [atFoot, ahead, behind] = [0, 1, -1].map((s) => SHAPES[order](foot + s));
  const integrand = (s) => {
    const [x, y] = omega(s);
    const [dx, dy] = [0, 1].map((k) => b[k] + 2 * a[k] * (foot + s));
    const [r2, length] = [x * x + y * y, Math.hypot(dx / stretch, dy * stretch)];
    // ω × ω′, expanded so that nothing cancels.
    const cross = s * s * (b[0] * a[1] - b[1] * a[0]) - offset[0] * dy + offset[1] * dx;
    const [re, im] = [(x * x - y * y) / r2 / r2, (-2 * x * y) / r2 / r2];
    return SHAPES[order](foot + s).flatMap((n, j) => {
      const rest = (s * (ahead[j] - behind[j] + s * (ahead[j] - 2 * atFoot[j] + behind[j]))) / 2;
      const values = [(n * length * Math.log(r2)) / 2, (n * cross) / r2];
      if (singular) return values;
      const [px, py] = [(-n * length * x) / r2, (-n * length * y) / r2];
      return [...values, px, py, rest * (dx * im + dy * re), rest * (dx * re - dy * im)];
    });
  };
  const sides = [-1, 1]
    .filter((end) => end !== foot)
    .map((end) => adaptive(integrand, 0, end - foot).map((v) => end * v));
  const sums = sides[0].map((v, k) => v + (sides[1]?.[k] ?? 0));
  if (singular) return sums;
  for (const end of [-1, 1]) {
    const [x, y] = omega(end - foot);
    atFoot.forEach((n, j) => {
      sums[6 * j + 4] += (end * n * y) / (x * x + y * y);
      sums[6 * j + 5] -= (end * n * x) / (x * x + y * y);
    });
  }
  return sums;
}

const ELEMENTS = {
  constant: { order: 0, a: [0, 0] },
  linear: { order: 1, a: [0, 0] },
  straight: { order: 2, a: [0, 0] },
  "nearly straight": { order: 2, a: [0, 2 ** -30] },
  "gently curved": { order: 2, a: [-1 / 64, 3 / 64] },
  "with its middle node off centre": { order: 2, a: [0.25, 0.125] },
  "strongly curved": { order: 2, a: [-0.5, 1] },
  "a hairpin after the map": { order: 2, a: [0, 8], b: [0.25, 0], stretch: 0.125 },
};

describe.each(Object.entries(ELEMENTS))("an element that is %s", (_, options) => {
  const element = { b: [1, 0.5], stretch: 1.25, ...options };
  const { order, a, b, stretch } = element;

  // The foot is the origin, and the coefficients are binary fractions, so the input is exact.
  function worstError(foot, offset) {
    const end = (t) => [0, 1].map((k) => (t - foot) * (b[k] + a[k] * (t + foot)));
    const shapes = Float64Array.of(...end(-1), ...end(1), ...a);
    const singular = offset[0] === 0 && offset[1] === 0;
    const ours = new ElementIntegrator({ order, shapes, stretch }, !singular);
    ours.integrate(0, ...offset, singular ? foot : NaN);
    const computed = SHAPES[order](0).flatMap((_, j) => [
      ours.single[j],
      ours.double[j],
      ...(singular
        ? []
        : [ours.singleGradient, ours.doubleGradient].flatMap((g) => [g[2 * j], g[2 * j + 1]])),
    ]);
    const exact = reference(element, foot, offset);
    expect(computed).toHaveLength(exact.length);
    return largest(computed.map((v, k) => (v - exact[k]) / Math.max(1, Math.abs(exact[k]))));
  }

  test("sources on it", () => {
    for (const foot of [-1, -0.75, 0, 0.5, 1]) expect(worstError(foot, [0, 0])).toBeLessThan(1e-10);
  });

  test("sources from 1e-10 lengths to far away, on both sides and beyond the ends", () => {
    for (const distance of [1e-10, 1e-6, 1e-2, 0.25, 1, 2.5, 4, 30, 1e4]) {
      for (const [foot, turn] of [
        [0, 1.57],
        [0.375, -1.57],
        [-0.9375, 1.2],
        [1, 0],
        [-1, 2],
      ]) {
        const angle = Math.atan2(b[1] + 2 * a[1] * foot, b[0] + 2 * a[0] * foot) + turn;
        const offset = [distance * Math.cos(angle), distance * Math.sin(angle)];
        expect(worstError(foot, offset), `at ${foot}, ${distance} off`).toBeLessThan(1e-10);
      }
    }
  });

  test("a source at the parabola's focus, where the two roots meet", () => {
    const square = 4 * (a[0] ** 2 + a[1] ** 2) || 1;
    const [re, im] = [b[0] ** 2 - b[1] ** 2, 2 * b[0] * b[1]];
    const focus = [-(re * a[0] + im * a[1]) / square, -(im * a[0] - re * a[1]) / square];
    expect(worstError(0, [focus[0], focus[1] + 1e-7])).toBeLessThan(1e-10);
  });
});
