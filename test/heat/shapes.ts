import { coolingBySeries, sphere } from "greenbook";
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
