import { box, coolingBySeries, sphere } from "greenbook";
import { distance, largest } from "../numerics/matrices.js";

export const ball = sphere([0, 0, 0], 1);
export const radius = (point) => Math.hypot(...point);
export const towards = (r) => [0.36 * r, 0.48 * r, 0.8 * r];

export const cooling = (shape, position, fourier, biot = Infinity) =>
  coolingBySeries({ shape, position: Math.min(1, Math.abs(position)), fourier, biot });

/** A sphere as a user would write it: one face, with two poles and a seam. */
export const polarSphere = (name, r, turn = 1) => ({
  name,
  density: [2, 1],
  point: (u, v) => {
    const [around, down] = [2 * Math.PI * u * turn, Math.PI * v];
    return [
      r * Math.cos(around) * Math.sin(down),
      r * Math.sin(around) * Math.sin(down),
      r * Math.cos(down),
    ];
  },
});

/** The largest error in the temperature, over some points and all of a solution's times. */
export function worstError(heat, points, exact) {
  const expected = (point) => heat.times.map((time) => exact(point, time));
  return largest(points.map((point) => distance(heat.temperature(point), expected(point))));
}

export const cube = box([0, 0, 0], [1, 1, 1]);

/** A Gaussian spot of unit power at (c, c) on top of the insulated cube, and its middle once settled. */
export function spot(c, sigma) {
  const { PI, exp, cos, cosh, sinh, hypot } = Math;
  const flux = (x, y) =>
    exp(-((x - c) ** 2 + (y - c) ** 2) / (2 * sigma ** 2)) / (2 * PI * sigma ** 2);
  const wave = (m) =>
    (m ? 2 : 1) * cos(m * PI * c) * cos((m * PI) / 2) * exp(-((m * PI * sigma) ** 2) / 2);
  let rest = -1 / 24;
  for (let m = 0; m < 20; m++) {
    for (let n = m ? 0 : 1; n < 20; n++) {
      const k = PI * hypot(m, n);
      rest += (wave(m) * wave(n) * cosh(k / 2)) / (k * sinh(k));
    }
  }
  return { flux, middle: (t) => t + rest };
}
