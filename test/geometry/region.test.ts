import { arc, circle, ellipse, parametric, seededRandom, segment } from "greenbook";
import { describe, expect, test } from "vitest";
import { joinPieces } from "../../dist/geometry/plane/region.js";

const join = (...curves) => joinPieces(curves.map((curve) => ({ curve, elements: 12 })));
const polygon = (...corners) =>
  corners.map((p, i) => segment(p, corners[(i + 1) % corners.length]));
const square = polygon([0, 0], [4, 0], [4, 4], [0, 4]);

function areas(curves, region) {
  return region.loops.map((loop) => {
    let [area, last] = [0, null];
    for (const { index, reversed } of loop) {
      for (let i = 0; i <= 2000; i++) {
        const p = curves[index].point(reversed ? 1 - i / 2000 : i / 2000);
        if (last) area += (last[0] * p[1] - last[1] * p[0]) / 2;
        last = p;
      }
    }
    return area;
  });
}

describe("curves", () => {
  test("derivatives agree with differences, at the ends too", () => {
    for (const curve of [
      segment([1, 2], [3, -1]),
      arc([1, 1], 2, 3, 1),
      ellipse([0, 1], 3, 1, 0.4),
    ]) {
      for (const u of [0, 1e-5, 0.3, 1]) {
        const [dx, dy] = parametric(curve.point).derivative(u);
        expect(Math.hypot(dx - curve.derivative(u)[0], dy - curve.derivative(u)[1])).toBeLessThan(
          1e-8,
        );
      }
    }
  });

  test("bad input is named", () => {
    expect(() => circle([0, NaN], 1)).toThrow(/centre must be a point/);
    expect(() => arc([0, 0], 1, 0, 90)).toThrow(/radians/);
    expect(() => segment([1, 1], [1, 1])).toThrow(/different/);
    expect(() => join(parametric((u) => [u, Math.sqrt(0.5 - u)]))).toThrow(
      /boundary\[0\].*u = 0.5/,
    );
  });
});

describe("joining", () => {
  test.each([1e-6, 1, 1e6])("any order and direction, at scale %d", (s) => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 10; trial++) {
      const curves = [
        ...polygon([0, 0], [4 * s, 0], [4 * s, 4 * s], [0, 4 * s]),
        circle([s, s], s / 2),
        arc([3 * s, 2 * s], s / 2, 0, Math.PI),
        segment([2.5 * s, 2 * s], [3.5 * s, 2 * s]),
      ]
        .map((curve) => [random(), random() < 0.5 ? curve : parametric((u) => curve.point(1 - u))])
        .sort((a, b) => a[0] - b[0])
        .map(([, curve]) => curve);
      const region = join(...curves);
      const [outer, ...holes] = areas(curves, region).map((area) => area / s ** 2);
      expect(outer).toBeCloseTo(16, 9);
      expect(Math.min(...holes)).toBeCloseTo(-Math.PI / 4, 4);
      expect(Math.max(...holes)).toBeCloseTo(-Math.PI / 8, 4);
      const places = [
        [2, 2],
        [1, 1],
        [5, 2],
        [4, 4],
        [1.5, 1],
        [0.2, 2],
      ];
      expect(places.map(([x, y]) => region.locate([x * s, y * s])).join()).toBe(
        "inside,outside,outside,boundary,boundary,inside",
      );
    }
  });

  test("a ring with a gap of 1e-7", () => {
    const region = join(ellipse([0, 0], 3, 2), ellipse([0, 0], 3 + 1e-7, 2 + 1e-7));
    expect(region.loops.map(([{ index, reversed }]) => [index, reversed])).toEqual([
      [1, false],
      [0, true],
    ]);
    for (const t of [0, 0.7, 2, 4.4]) {
      const at = (d) => region.locate([(3 + d) * Math.cos(t), (2 + d) * Math.sin(t)]);
      expect([-5e-8, 0, 5e-8, 2e-7].map(at)).toEqual(["outside", "boundary", "inside", "outside"]);
    }
  });

  test("a hole of 1e-7 of the size", () => {
    const region = join(circle([0, 0], 1e-7), circle([0, 0], 1));
    expect(region.loops[1]).toEqual([{ index: 0, reversed: true }]);
    expect([5e-8, 2e-7].map((x) => region.locate([x, 0]))).toEqual(["outside", "inside"]);
  });

  test("cusps, kinks and thousands of pieces", () => {
    const cusped = [
      segment([0, 0], [1, 0]),
      segment([0, 0], [0, 1]),
      arc([1, 1], 1, Math.PI, 1.5 * Math.PI),
    ];
    expect(join(...cusped).locate([0.1, 0.1])).toBe("inside");
    const star = Array.from({ length: 3000 }, (_, i) =>
      circle([0, 0], 1 + 0.002 * (i % 2)).point(i / 3000),
    );
    const sides = polygon(...star);
    const chain = parametric((u) => sides[Math.floor(u * 3000) % 3000].point((u * 3000) % 1));
    for (const pieces of [
      sides.map((curve) => ({ curve, elements: 1 })),
      [{ curve: chain, elements: 3000 }],
    ]) {
      const region = joinPieces(pieces);
      expect([[0, 0], star[7], [1.001, 0]].map(region.locate)).toEqual([
        "inside",
        "boundary",
        "outside",
      ]);
    }
    const kinked = parametric((u) => square[Math.floor(4 * u) % 4].point((4 * u) % 1));
    expect(joinPieces([{ curve: kinked, elements: 7 }]).locate([3.99, 0.01])).toBe("inside");
  });

  test("the nearest point of the boundary", () => {
    const region = join(...square, circle([2, 2], 1));
    const { index, u, distance } = region.nearest([2, 3.01], 0.1);
    expect([index, +u.toFixed(6), +distance.toFixed(8)]).toEqual([4, 0.25, 0.01]);
    expect(region.nearest([2, 3.5], 0.1)).toBeNull();
  });

  test("faults are refused with their place", () => {
    expect(() => join(...square.slice(1))).toThrow(/open at \(4, 0\).*boundary\[0\]/);
    expect(() => join(...polygon([0, 0], [2, 2], [2, 0], [0, 2]))).toThrow(/crosses.*\(1, 1\)/);
    expect(() => join(...square, segment([0, 0], [4, 4]))).toThrow(/branches at \(0, 0\)/);
    expect(() => join(segment([0, 0], [1, 0]), segment([1, 0], [0, 0]))).toThrow(/touches itself/);
    const eight = parametric((u) => [Math.cos(2 * Math.PI * u), Math.sin(4 * Math.PI * u)]);
    expect(() => join(eight)).toThrow(/meets itself/);
    const hole = circle([2, 2], 1);
    expect(() => join(...square, hole, circle([2, 3.2], 0.2 + 1e-6))).toThrow(
      /overlap.*\[4\] meets.*\[5\]/,
    );
    expect(join(...square, hole, circle([2, 3.2], 0.2 - 1e-6)).loops).toHaveLength(3);
    expect(() => join(circle([2, 2], 0.5), hole, ...square)).toThrow(
      /\[0\].*inside the hole boundary\[1\]/,
    );
    expect(() => join(circle([9, 2], 1), hole, ...square)).toThrow(
      /\[0\], at \(10, 2\), lies outside/,
    );
  });
});
