/** Where Gauss's rule will do for an element, and with how many points. */
import { shapeFunction, type Parabola } from "../../../geometry/plane/element.js";
import { gaussLegendre } from "../../../numerics/quadrature/gauss-legendre.js";
import { jacobian, trueLength } from "../mesh/element.js";

/** The relative error allowed in an element's integrals. */
export const PRECISE = 1e-13;
/** No element's rule has more. */
export const MOST_GAUSS_POINTS = 64;

/** The numbers for each point of an `elementRule`. */
export const RULE_ROW = 4;
const rules: Float64Array[][] = [[], [], []];

/** Gauss's rule as a table. A row has ξ, and then the weight times each of three Nⱼ(ξ), or zero. */
export function elementRule(order: number, points: number): Float64Array {
  return (rules[order][points] ??= tabulate(order, points));
}

function tabulate(order: number, points: number): Float64Array {
  const { nodes, weights } = gaussLegendre(points);
  const row = (xi: number, g: number): number[] => [
    xi,
    ...[0, 1, 2].map((j) => (j <= order ? weights[g] * shapeFunction(order, j, xi) : 0)),
  ];
  return new Float64Array(nodes.flatMap(row));
}

/** |z(ξ) − z(0)| is at least `distance` only if |ξ| is at least this. `a` and `b` are moduli. */
export function leastParameter(a: number, b: number, distance: number): number {
  return (2 * distance) / (b + Math.sqrt(b * b + 4 * a * distance));
}

/** ln ρ, where ρ is the sum of the axes of the ellipse with foci ±1 and this semi-axis. */
export function clearance(semiAxis: number): number {
  return Math.log(semiAxis + Math.sqrt(semiAxis * semiAxis - 1));
}

/**
 * The Gauss points that integrate a shape function times a function whose nearest singularity lies
 * on an ellipse of this `clearance`. Each gains a factor ρ².
 */
export function gaussPointsFor(logRho: number, order: number, logTolerance: number): number {
  return Math.ceil((order + 1 - logTolerance / logRho) / 2);
}

/** The branch points of |J(ξ)| lie on the ellipse with foci ±1 and this semi-axis. */
export function jacobianSemiAxis(z: Parabola, stretch: number): number {
  const atEnds = jacobian(z, -1, stretch) + jacobian(z, 1, stretch);
  return atEnds / (4 * trueLength(z.ax, z.ay, stretch));
}

/** An element is gently curved if |a| is at most this times |b|, both before and after the map. */
const GENTLE = 1 / 16;
/** Gauss's rule takes over where both roots of z(ξ) − z_s lie beyond this |ξ|. */
const FAR = 3;

/** Chooses between the analytic integrals and a Gauss rule, by a source's distance. */
export class RuleChoice {
  /** For the element last considered: |a|/|b| before the map. */
  bend = 0;
  /** Sources nearer than this to its middle need the analytic integrals. */
  reach = 0;
  private a = 0;
  private b = 0;
  /** The Gauss points that the Jacobian alone needs. */
  private least = 1;
  /** The least |ξ| of a singularity at which each number of Gauss points is enough. */
  private readonly enough = new Float64Array(32).fill(Infinity);

  constructor(
    private readonly stretch: number,
    private readonly order: number,
    private readonly tolerance: number,
  ) {
    for (let xi = 1e14; xi > FAR / 1.1; xi /= 1.05) {
      this.enough[gaussPointsFor(clearance(xi), order, Math.log(tolerance))] = xi;
    }
  }

  /** Turns to an element, and says whether it is gently curved. */
  consider(z: Parabola): boolean {
    const { ax, ay, bx, by } = z;
    const a = (this.a = Math.sqrt(ax * ax + ay * ay));
    const b = (this.b = Math.sqrt(bx * bx + by * by));
    this.bend = a === 0 ? 0 : trueLength(ax, ay, this.stretch) / trueLength(bx, by, this.stretch);
    // The Jacobian has branch points at |ξ| = 1/(2·bend).
    if (this.bend <= GENTLE) this.least = this.pointsAt(Math.min(1e15, 0.5 / this.bend));
    else {
      const semiAxis = jacobianSemiAxis(z, this.stretch);
      this.least = gaussPointsFor(clearance(semiAxis), this.order, Math.log(this.tolerance));
    }
    this.reach = this.least <= MOST_GAUSS_POINTS ? FAR * (b + FAR * a) : Infinity;
    return a <= GENTLE * b && this.bend <= GENTLE;
  }

  /** The Gauss points for a source at a distance from the middle that is beyond `reach`. */
  pointsFor(distance: number): number {
    return Math.max(this.least, this.pointsAt(leastParameter(this.a, this.b, distance)));
  }

  private pointsAt(xi: number): number {
    let count = 1;
    while (this.enough[count] > xi) count++;
    return count;
  }
}
