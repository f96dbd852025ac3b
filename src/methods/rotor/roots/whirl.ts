/** The sense in which a mode whirls. */
import { ComplexNumber } from "../../../numerics/complex-number.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { energy, inner, superpose, type Entry } from "./forms.js";

/** With the spin or against it. "none" is for a rotor at rest, or a motion in a plane. */
export type RotorWhirl = "forward" | "backward" | "none";

interface Spinning {
  inertia: Entry[];
  springs: Entry[];
  speed: number;
}

interface Mode {
  s: ComplexNumber;
  shape: ComplexArray;
}

/** The weights of a root's coordinates: the mass, unless next to none of it moves. */
export function weightsFor({ inertia, springs }: Spinning, shape: ComplexArray): Entry[] {
  return energy(inertia, shape).re > 1e-12 ? inertia : springs;
}

/** (x, y) → (iy, −ix). It leaves a circle from x towards y as it is, and negates the opposite one. */
export function turned({ re, im }: ComplexArray): ComplexArray {
  return {
    re: re.map((_, i) => (i % 2 === 0 ? -im[i + 1] : im[i - 1])),
    im: im.map((_, i) => (i % 2 === 0 ? re[i + 1] : -re[i - 1])),
  };
}

/** The sense of the mode's angular momentum about the axis. */
export function whirlOf(rotor: Spinning, { s, shape }: Mode): RotorWhirl {
  const [{ speed }, weights] = [rotor, weightsFor(rotor, shape)];
  const turning = inner(weights, shape, turned(shape)).re / energy(weights, shape).re;
  if (speed === 0 || s.im === 0 || !(Math.abs(turning) >= 1e-8)) return "none";
  return turning * speed > 0 ? "forward" : "backward";
}

/** The mixes of two shapes that whirl most backward and most forward, if the two are distinct. */
function extremes({ inertia, speed }: Spinning, u: ComplexArray, v: ComplexArray): ComplexArray[] {
  const real = (value: number): ComplexNumber => new ComplexNumber(value);
  const mass = energy(inertia, u).re;
  const rest = superpose([real(1), v], [inner(inertia, u, v).over(-mass), u]);
  const share = energy(inertia, rest).re / mass;
  if (!(share > 1e-8)) return [u, v];
  const w = superpose([real(1 / Math.sqrt(share)), rest]);
  // The eigenvectors of the angular momentum [[a, b], [b̄, d]] on u and w.
  const [a, b, d] = [
    [u, u],
    [w, u],
    [w, w],
  ].map(([left, right]) => inner(inertia, left, turned(right)));
  const angle = Math.atan2(2 * b.abs(), a.re - d.re) / 2;
  const phase = b.abs() > 0 ? b.over(b.abs()) : real(1);
  const pair = [angle + Math.PI / 2, angle].map((t) =>
    superpose([real(Math.cos(t)), u], [phase.times(Math.sin(t)), w]),
  );
  return speed < 0 ? pair.reverse() : pair;
}

/** Any mix of a repeated root's two shapes is a mode. This picks the backward and the forward one. */
export function partTwins<T extends Mode>(rotor: Spinning, roots: T[]): T[] {
  for (let k = 1; k < roots.length; k++) {
    const [first, second] = [roots[k - 1], roots[k]];
    if (first.s.im === 0 || first.s.minus(second.s).abs() > 1e-10 * first.s.abs()) continue;
    [first.shape, second.shape] = extremes(rotor, first.shape, second.shape);
    k++;
  }
  return roots;
}
