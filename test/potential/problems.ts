import { segment } from "greenbook";
import { largest } from "../geometry/largest.js";

/** Sides through the corners, each with the options that `options(i)` gives it. */
export const polygon = (corners, options) =>
  corners.map((p, i) => ({ curve: segment(p, corners[(i + 1) % corners.length]), ...options(i) }));

export const rectangle = (width, height, options) =>
  polygon(
    [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ],
    options,
  );

/** The solution exp(X)·cos(Y) + X·Y, where X and Y are scaled to make the equation Laplace's. */
export function smoothSolution([k1, k2] = [1, 1], size = 1) {
  const [sx, sy] = [k1, k2].map((k) => Math.sqrt(Math.min(k1, k2) / k) / size);
  const potential = (x, y) => Math.exp(sx * x) * Math.cos(sy * y) + sx * x * sy * y;
  const gradient = (x, y) => [
    sx * (Math.exp(sx * x) * Math.cos(sy * y) + sy * y),
    sy * (sx * x - Math.exp(sx * x) * Math.sin(sy * y)),
  ];
  const flux = (x, y, nx, ny) => k1 * gradient(x, y)[0] * nx + k2 * gradient(x, y)[1] * ny;
  const convection = (h) => ({
    coefficient: h,
    ambient: (x, y, nx, ny) => potential(x, y) + flux(x, y, nx, ny) / h,
  });
  return { potential, gradient, flux, convection };
}

/** The largest errors of the potential and of the gradient. */
export function errorsAt(field, exact, points) {
  const gradientError = (p) =>
    Math.hypot(...[0, 1].map((k) => field.gradient(p)[k] - exact.gradient(...p)[k]));
  return {
    potential: largest(points.map((p) => field.potential(p) - exact.potential(...p))),
    gradient: largest(points.map(gradientError)),
  };
}
