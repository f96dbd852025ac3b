import { refuse, requireFinite, requirePositive } from "../../numerics/validate.js";

/** A point or a vector of the plane. */
export type PlanePoint = [number, number];

/** A curve of the plane, traced as u goes from 0 to 1. */
export interface Curve {
  point(u: number): PlanePoint;
  /** d point / du. */
  derivative(u: number): PlanePoint;
}

/** The scalar product. */
export const dot = (p: PlanePoint, q: PlanePoint): number => p[0] * q[0] + p[1] * q[1];
/** The cross product: positive if q points to the left of p. */
export const cross = (p: PlanePoint, q: PlanePoint): number => p[0] * q[1] - p[1] * q[0];
/** The distance between two points. */
export const distance = (p: PlanePoint, q: PlanePoint): number =>
  Math.hypot(p[0] - q[0], p[1] - q[1]);

/** A copy of two finite coordinates, or an error that names the input. */
export function requirePoint(name: string, value: unknown): PlanePoint {
  const pair = value as ArrayLike<number> | null | undefined;
  if (pair?.length === 2 && Number.isFinite(pair[0]) && Number.isFinite(pair[1])) {
    return [pair[0], pair[1]];
  }
  return refuse(name, "a point [x, y] of two finite numbers", value);
}

/** A curve, or an error that names the input. */
export function requireCurve(name: string, value: unknown): Curve {
  if (typeof (value as Curve | null | undefined)?.point === "function") return value as Curve;
  return refuse(name, "a curve from segment, arc, circle, ellipse or parametric", value);
}

/** A point as it appears in a message. */
export function describePoint(point: readonly number[]): string {
  const noise = 1e-14 * Math.hypot(...point);
  return `(${point.map((x) => (Math.abs(x) < noise ? 0 : +x.toPrecision(9))).join(", ")})`;
}

/** The straight line from one point, at u = 0, to another, at u = 1. */
export function segment(from: readonly number[], to: readonly number[]): Curve {
  const [x0, y0] = requirePoint("A segment's start", from);
  const [x1, y1] = requirePoint("A segment's end", to);
  if (x0 === x1 && y0 === y1) refuse("A segment's end", "different from its start", to);
  return exact({
    // Measured from the nearer end, both ends and a constant coordinate come out exactly.
    point: (u) =>
      u < 0.5
        ? [x0 + u * (x1 - x0), y0 + u * (y1 - y0)]
        : [x1 - (1 - u) * (x1 - x0), y1 - (1 - u) * (y1 - y0)],
    derivative: () => [x1 - x0, y1 - y0],
  });
}

/** Angles are in radians from the x axis. The arc runs clockwise if `toAngle` is the smaller. */
export function arc(
  centre: readonly number[],
  radius: number,
  fromAngle: number,
  toAngle: number,
): Curve {
  requirePositive("radius", radius);
  const sweep = requireFinite("toAngle", toAngle) - requireFinite("fromAngle", fromAngle);
  if (sweep === 0 || Math.abs(sweep) > 2 * Math.PI * (1 + 1e-12)) {
    refuse("toAngle − fromAngle", "in radians, not zero and at most 2π in size", sweep);
  }
  return ellipticArc(centre, radius, radius, 0, fromAngle, sweep);
}

/** Anticlockwise from the point to the right of the centre. */
export function circle(centre: readonly number[], radius: number): Curve {
  return arc(centre, radius, 0, 2 * Math.PI);
}

/** Semi-axes `a` along x and `b` along y, then turned anticlockwise by `rotation` radians. */
export function ellipse(centre: readonly number[], a: number, b: number, rotation = 0): Curve {
  requirePositive("The semi-axis a", a);
  requirePositive("The semi-axis b", b);
  return ellipticArc(centre, a, b, requireFinite("rotation", rotation), 0, 2 * Math.PI);
}

function ellipticArc(
  centre: readonly number[],
  a: number,
  b: number,
  rotation: number,
  start: number,
  sweep: number,
): Curve {
  const [cx, cy] = requirePoint("centre", centre);
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return exact({
    point(u) {
      const x = a * Math.cos(start + u * sweep);
      const y = b * Math.sin(start + u * sweep);
      return [cx + (cos * x - sin * y), cy + (sin * x + cos * y)];
    },
    derivative(u) {
      const x = -sweep * a * Math.sin(start + u * sweep);
      const y = sweep * b * Math.cos(start + u * sweep);
      return [cos * x - sin * y, sin * x + cos * y];
    },
  });
}

/** From `point` to `derivative`, so that a curve of which a user has replaced either doesn't count. */
const exactPairs = new WeakMap<PointFunction, PointFunction>();

function exact(curve: Curve): Curve {
  exactPairs.set(curve.point, curve.derivative);
  return curve;
}

/** Whether a curve is a segment, an arc or an ellipse of ours: smooth, and its derivative needs no check. */
export function isExact({ point, derivative }: Curve): boolean {
  return derivative !== undefined && exactPairs.get(point) === derivative;
}

type PointFunction = (u: number) => readonly number[];

/**
 * Any curve, from its point at 0 ≤ u ≤ 1. Without `derivative`, differences stand in for it: they
 * give about ten digits on a smooth curve, and none within 1e-4 of a kink.
 */
export function parametric(point: PointFunction, derivative?: PointFunction): Curve {
  const at = checked("point", point);
  if (derivative !== undefined) return { point: at, derivative: checked("derivative", derivative) };
  const standIn = (u: number): PlanePoint => differences(at, u, (u < 0.5 ? 1 : -1) / 2 ** 15).slope;
  standIns.add(standIn);
  return { point: at, derivative: standIn };
}

const standIns = new WeakSet<PointFunction>();

/** False where differences stand in for it, and for a hand-made curve that has only `point`. */
export function hasDerivative({ derivative }: Curve): boolean {
  return typeof derivative === "function" && !standIns.has(derivative);
}

function checked(what: string, f: PointFunction): (u: number) => PlanePoint {
  if (typeof f !== "function") refuse(`A curve's ${what}`, "a function (u) => [x, y]", f);
  return (u) => {
    const value = f(u);
    const good = value?.length === 2 && Number.isFinite(value[0]) && Number.isFinite(value[1]);
    return good ? [value[0], value[1]] : requirePoint(`The curve's ${what} at u = ${u}`, value);
  };
}

/** Twelve times the weights of the next four points in a slope: of a quartic, and of a cubic. */
const QUARTIC = [48, -36, 16, -3];
const CUBIC = [36, -18, 4, 0];

/** The slope at u of the quartic through u and four steps on, a bound on its error, and the secant. */
export function differences(
  point: PointFunction,
  u: number,
  step: number,
): { slope: PlanePoint; doubt: number; secant: PlanePoint } {
  const origin = point(u);
  const slope: PlanePoint = [0, 0];
  const rougher: PlanePoint = [0, 0];
  const secant: PlanePoint = [0, 0];
  for (let i = 0; i < 4; i++) {
    const next = point(u + (i + 1) * step);
    for (let k = 0; k < 2; k++) {
      const rise = (next[k] - origin[k]) / step;
      slope[k] += (QUARTIC[i] * rise) / 12;
      rougher[k] += (CUBIC[i] * rise) / 12;
      secant[k] = rise / (i + 1);
    }
  }
  const rounding = 32 * Number.EPSILON * (Math.abs(origin[0]) + Math.abs(origin[1]));
  return { slope, secant, doubt: distance(slope, rougher) + rounding / Math.abs(step) };
}
