import { refuse } from "../../numerics/validate.js";

/** [x, y, z]. */
export type Vector = readonly number[];

/** The unit vectors along x, y and z. */
export const AXES: Vector[] = [0, 1, 2].map((k) => [0, 0, 0].with(k, 1));

/** a · b. */
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** The length of a. */
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
/** k·a. */
export const scaled = (a: Vector, k: number): number[] => [k * a[0], k * a[1], k * a[2]];
/** a − b. */
export const minus = (a: Vector, b: Vector): number[] => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
/** The direction of a, with the length 1. */
export const unit = (a: Vector): number[] => scaled(a, 1 / norm(a));

/** a + k·b. */
export function along(a: Vector, b: Vector, k: number): number[] {
  return [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
}

/** a × b. */
export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The length of a − b. */
export function distance(a: Vector, b: Vector): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** A copy of a user's point, which must be three finite numbers. */
export function requirePoint(name: string, value: Vector): number[] {
  const point = value?.length === 3 ? Array.from(value) : [NaN];
  return point.every(Number.isFinite)
    ? point
    : refuse(name, "[x, y, z], three finite numbers", value);
}

/** A point as text, for a message. */
export function describePoint(point: Vector): string {
  return `[${point.map((x) => Number(x.toPrecision(10))).join(", ")}]`;
}
