/** The true tangent of a curve: its derivative, wherever its points bear that out. */
import { differences, distance, dot, hasDerivative, isExact } from "./curves.js";
import type { Curve, PlanePoint } from "./curves.js";

/** Differences take this many steps to an element. */
const STEPS = 128;
/** This far inside its element, a derivative belongs to the element's own side of a kink. */
const NUDGE = 1e-15;

/** d point/du at a u of the element `from`–`to`, turned to run that way. */
export function curveTangent(curve: Curve, u: number, from: number, to: number): PlanePoint {
  const tangent = isExact(curve) ? curve.derivative(u) : checkedTangent(curve, u, from, to);
  return to > from ? tangent : [-tangent[0], -tangent[1]];
}

function checkedTangent(curve: Curve, u: number, from: number, to: number): PlanePoint {
  const step = (Math.abs(u - from) < Math.abs(u - to) ? to - from : from - to) / STEPS;
  const { slope, doubt, secant } = differences((t) => curve.point(t), u, step);
  // Where the curve starts from rest, only a secant shows the direction.
  const resting = dot(slope, secant) <= (1e-3 / 3) * dot(secant, secant);
  let tangent = resting ? secant : slope;
  try {
    const given = !resting && hasDerivative(curve) && curve.derivative(u + NUDGE * Math.sign(step));
    if (given && distance(given, slope) <= doubt && dot(given, secant) > 0) tangent = given;
  } catch {
    // It may be infinite at an end, as that of √u is. `checkDerivative` reports other faults.
  }
  return tangent;
}

/** Refuses a derivative that is over 8° off the points at half of a few places. Its length is free. */
export function checkDerivative(curve: Curve, steps: number): void {
  if (!hasDerivative(curve)) return;
  const places = Math.min(steps, 8);
  for (let k = 0, wrong = 0; k < places; k++) {
    // Off the centre of a step, kinks are unlikely.
    const u = (Math.floor(((k + 0.5) * steps) / places) + 0.4142) / steps;
    const { slope, doubt } = differences((t) => curve.point(t), u, 1 / (STEPS * steps));
    const [given, speed] = [curve.derivative(u), Math.hypot(...slope)];
    if (doubt >= 0.01 * speed || dot(given, slope) > 0.99 * speed * Math.hypot(...given)) continue;
    if (++wrong < places / 2) continue;
    const [its, theirs] = [given, slope].map((v) => v.map((x) => +x.toPrecision(4)).join(", "));
    throw new RangeError(
      `Its derivative contradicts its points: at u = ${+u.toPrecision(4)} it is [${its}], ` +
        `and they give [${theirs}]. Correct it, or leave it out.`,
    );
  }
}
