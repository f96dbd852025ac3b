import { channelSection, linspace, seededRandom, thinWalledSection } from "greenbook";
import { expect, test } from "vitest";

const [h, b, t] = [0.2, 0.08, 0.004];
const path = (points, thickness = t) =>
  points.slice(1).map((to, k) => ({ from: points[k], to, thickness }));
/** From x and y in turn. */
const line = (...xy) => path(xy.flatMap((x, k) => (k % 2 ? [] : [[x, xy[k + 1]]])));
const section = (...parts) => thinWalledSection({ walls: parts.flat() });
const expectNear = (found, exact, digits = 10) => {
  for (const [key, value] of Object.entries(exact)) {
    if (Array.isArray(value))
      value.forEach((part, k) => expect(found[key][k]).toBeCloseTo(part, digits));
    else if (value === 0) expect(found[key]).toBe(0);
    else expect(found[key] / value).toBeCloseTo(1, digits);
  }
};
const channel = line(b, h / 2, 0, h / 2, 0, -h / 2, b, -h / 2);

test("a channel is that of channelSection", () => {
  expectNear(section(channel), channelSection({ height: h, width: b, thickness: t }));
});

test("an I with unequal flanges, whose web ends in their middles", () => {
  const [top, bottom] = [b, 2 * b].map((width) => (t * width ** 3) / 12);
  expectNear(section(line(-b / 2, h, b / 2, h), line(-b, 0, b, 0), line(0, 0, 0, h)), {
    warpingConstant: (h * h * top * bottom) / (top + bottom),
    shearCentre: [0, (h * top) / (top + bottom)],
  });
});

test("a Z", () => {
  expectNear(section(line(b, h / 2, 0, h / 2, 0, -h / 2, -b, -h / 2)), {
    warpingConstant: (t * b ** 3 * h * h * (b + 2 * h)) / (12 * (2 * b + h)),
    shearCentre: [0, 0],
  });
});

test("a lipped channel", () => {
  const c = 0.02;
  const inertia = t * (h ** 3 / 12 + (b * h * h) / 2 + (h ** 3 - (h - 2 * c) ** 3) / 12);
  const offset = (b * t * (6 * c * h * h + 3 * b * h * h - 8 * c ** 3)) / (12 * inertia);
  const lips = [1, -1].flatMap((side) => line(b, (side * h) / 2, b, side * (h / 2 - c)));
  expectNear(section(channel, lips), { shearCentre: [-offset, 0] });
});

test("a slit tube", () => {
  const points = linspace(1e-6, 2 * Math.PI - 1e-6, 501).map((a) => [Math.cos(a), Math.sin(a)]);
  const warpingConstant = 2 * Math.PI * t * (Math.PI ** 2 / 3 - 2);
  expectNear(section(path(points)), { warpingConstant, shearCentre: [-2, 0] }, 3);
});

test.each([
  ["an angle", line(1, 3, 1, 2, 4, 2)],
  ["a T", [...line(0, 2, 3, 2), ...line(1, 2, 1, 0)]],
  ["walls that cross", [...line(0, 1, 3, 4), ...line(1, 0, 1, 3), ...line(0, 2, 5, 2)]],
  ["a flat strip", line(0, 1, 0.5, 1.5, 2, 3)],
])("%s has its shear centre where the walls meet, and doesn't warp", (_, walls) => {
  expectNear(section(walls), { warpingConstant: 0, shearCentre: [1, 2] });
});

test("order, direction, place, rotation and units don't matter", () => {
  const random = seededRandom(4);
  const walls = [
    ...channel,
    ...line(-0.03, 0.02, 0.05, 0.02, 0.05, 0.06),
    ...line(0.04, -0.13, 0.04, -0.05),
  ];
  const plain = section(walls);
  for (const scale of [1e-6, 1, 1e3]) {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(scale));
    const move = ([x, y]) => [scale * (7 + cos * x - sin * y), scale * (sin * x + cos * y - 90)];
    const moved = walls
      .map(({ from, to }) => (random() < 0.5 ? [from, to] : [to, from]).map(move))
      .map((ends) => path(ends, scale * t))
      .sort(() => random() - 0.5);
    const found = section(...moved);
    const { warpingConstant, polarMoment, shearCentre } = plain;
    expectNear(found, {
      warpingConstant: warpingConstant * scale ** 6,
      polarMoment: polarMoment * scale ** 4,
    });
    move(shearCentre).forEach((part, k) => expect(found.shearCentre[k] / part).toBeCloseTo(1, 10));
  }
});

test.each([
  [[...channel, ...line(b, h / 2, b, -h / 2)], /closes a cell/],
  [[...channel, ...line(b / 2, h, b / 2, -h)], /closes a cell/],
  [[...channel, ...line(1, 0, 2, 0)], /walls\[3\] is loose/],
  [[...channel, ...line(0, 0, 0, 0.05)], /walls\[1\] and walls\[3\] overlap/],
  [line(0, 0, 0, 0), /no length/],
  [line(0, 0, NaN, 0), /walls\[0\].to\[0\]/],
  [[{ from: [0, 0], thickness: 1 }], /walls\[0\].to must be a point/],
  [[], /walls must be a list of 1/],
])("bad walls are refused by their cause: %#", (walls, message) => {
  expect(() => section(walls)).toThrow(message);
});
