/**
 * The Bromwich integral on a vertical line, as a filtered Fourier series (the points are those of
 * Abate & Whitt, Queueing Systems 10 (1992), 5–88). It takes thousands of values for each time, but
 * passes no singularity. So it can judge the other inversions on a delay or an oscillation.
 */
import { ComplexNumber } from "../complex-number.js";
import type { Inverse, Transform } from "./contour.js";

/** Twice Re(s)·t. The series adds exp(−DAMPING)·f(3t) to f(t). */
const DAMPING = 22;
/** Enough for some 500 periods. */
const TERMS = 4000;

/** Falls smoothly from 1 to rounding, so that a jump at another time leaves no ripple. */
const filter = (x: number): number => Math.exp(-36 * x ** 8);

/** f(t) by a filtered Fourier series on a vertical line, which needs no value left of it. */
export function invertOnLine(transform: Transform, time: number): Inverse {
  let [value, coarse, size] = [0, 0, 0];
  for (let k = 0; k < TERMS; k++) {
    const s = new ComplexNumber(DAMPING / (2 * time), (Math.PI * k) / time);
    const term = (k === 0 ? 0.5 : k % 2 ? -1 : 1) * ComplexNumber.from(transform(s)).re;
    value += term * filter(k / TERMS);
    coarse += term * filter((2 * k) / TERMS);
    size += Math.abs(term);
  }
  const scale = Math.exp(DAMPING / 2) / time;
  return {
    value: scale * value,
    error: scale * (Math.abs(value - coarse) + size * Number.EPSILON),
  };
}
