/**
 * The integrals of one element for one source z_s, with ω = z(ξ) − z_s (Li et al. 2021, eqs 12 to 17).
 * Near the source they are analytic but for the Jacobian, which is expanded as in eq. 48. The paper
 * stops that series after ξ² and leaves the rest to Gauss's rule; but the rest is nearly singular
 * too, so we sum the series to the end, and halve a strongly curved element to make it converge.
 */
import { SHAPE_FUNCTIONS } from "../../../geometry/plane/element.js";
import { gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature/gauss-legendre.js";
import { analyticMoments, ElementView, HIGHEST_POWER, Moments } from "./analytic-moments.js";
import { BEND, END, SHAPE, trueLength, type Elements } from "../mesh/element.js";
import { PRECISE, RuleChoice } from "./gauss-rules.js";

/** A part this short lies at a point where the element has no tangent, and adds nothing. */
const SHORTEST = 2 ** -40;

/** Where each kind of integral starts in a list of three of each. */
const [LOG, ANGLE, LOG_X, LOG_Y, INVERSE_X, INVERSE_Y] = [0, 3, 6, 9, 12, 15];

/** Integrates one element for one source, and keeps the results until the next call. */
export class ElementIntegrator {
  /** ∫ Nⱼ·|J|·ln|ω| dξ, which is −2π ∫ G·Nⱼ dΓ. */
  readonly single = new Float64Array(3);
  /** Im ∫ Nⱼ·ω′/ω dξ, which is −2π ∫ F·Nⱼ dΓ; the principal value for a source on the element. */
  readonly double = new Float64Array(3);
  /** Their gradients by the source's position: x and y for each node. */
  readonly singleGradient = new Float64Array(6);
  readonly doubleGradient = new Float64Array(6);

  /** The integrals with 1, ξ and ξ² in the place of Nⱼ: over the whole element, and over one part. */
  private readonly whole = new Float64Array(18);
  private readonly part = new Float64Array(18);
  private readonly view = new ElementView();
  private readonly moments = new Moments();
  private readonly series = new Float64Array(HIGHEST_POWER + 1);
  private readonly choice: RuleChoice;
  private readonly kinds: number;

  constructor(
    private readonly elements: Elements,
    private readonly withGradients = false,
    private readonly tolerance = PRECISE,
  ) {
    this.kinds = withGradients ? 18 : 6;
    // The gradient's higher pole counts as one more order.
    this.choice = new RuleChoice(
      elements.stretch,
      elements.order + Number(withGradients),
      tolerance,
    );
  }

  /** `onElement` is ξ of a source that lies on the element. One at an end is noticed without it. */
  integrate(element: number, x: number, y: number, onElement = NaN): void {
    const { view, whole } = this;
    const { shapes, order } = this.elements;
    const at = SHAPE * element;
    const startX = (view.startX = shapes[at] - x),
      startY = (view.startY = shapes[at + 1] - y);
    const endX = (view.endX = shapes[at + END] - x),
      endY = (view.endY = shapes[at + END + 1] - y);
    view.ax = shapes[at + BEND];
    view.ay = shapes[at + BEND + 1];
    view.bx = (shapes[at + END] - shapes[at]) / 2;
    view.by = (shapes[at + END + 1] - shapes[at + 1]) / 2;
    view.cx = (startX + endX) / 2 - view.ax;
    view.cy = (startY + endY) / 2 - view.ay;
    view.onElement = startX === 0 && startY === 0 ? -1 : endX === 0 && endY === 0 ? 1 : onElement;
    if (!this.integratePart(view, whole)) {
      whole.fill(0);
      this.addHalves(view, 0, 1);
    }

    const functions = SHAPE_FUNCTIONS[order];
    for (let j = 0; j <= order; j++) {
      const n0 = functions[3 * j],
        n1 = functions[3 * j + 1],
        n2 = functions[3 * j + 2];
      this.single[j] = weigh(whole, LOG, n0, n1, n2);
      this.double[j] = weigh(whole, ANGLE, n0, n1, n2);
      if (!this.withGradients) continue;
      this.singleGradient[2 * j] = -weigh(whole, LOG_X, n0, n1, n2);
      this.singleGradient[2 * j + 1] = weigh(whole, LOG_Y, n0, n1, n2);
      // By parts, ∫ N·ω′/ω² = ∫ N′/ω − [N/ω], which spares us the T^H of eqs 31 and 56.
      const first = (n0 - n1 + n2) / (startX * startX + startY * startY);
      const last = (n0 + n1 + n2) / (endX * endX + endY * endY);
      this.doubleGradient[2 * j] =
        n1 * whole[INVERSE_Y] + 2 * n2 * whole[INVERSE_Y + 1] + last * endY - first * startY;
      this.doubleGradient[2 * j + 1] =
        n1 * whole[INVERSE_X] + 2 * n2 * whole[INVERSE_X + 1] - last * endX + first * startX;
    }
  }

  /** Adds the halves of the part that covers `centre` ± `half` of the element's ξ. */
  private addHalves(view: ElementView, centre: number, half: number): void {
    const { whole, part } = this;
    for (const side of [-1, 1]) {
      const inner = halfOf(view, side);
      const [m, h] = [centre + (side * half) / 2, half / 2];
      if (!this.integratePart(inner, part)) {
        if (h > SHORTEST) this.addHalves(inner, m, h);
        continue;
      }
      for (let at = 0; at < this.kinds; at += 3) {
        // Only ∫ dξ/ω has no derivative in it to take up the change of variable.
        const scale = at >= INVERSE_X ? h : 1;
        whole[at] += scale * part[at];
        whole[at + 1] += scale * (m * part[at] + h * part[at + 1]);
        whole[at + 2] +=
          scale * (m * m * part[at] + 2 * m * h * part[at + 1] + h * h * part[at + 2]);
      }
    }
  }

  /** Returns false, and does nothing, if the part is near and too strongly curved. */
  private integratePart(view: ElementView, sums: Float64Array): boolean {
    const gentle = this.choice.consider(view);
    const distance = Math.sqrt(view.cx * view.cx + view.cy * view.cy);
    const near = distance < this.choice.reach;
    if (near && !gentle) return false;
    for (let i = 0; i < this.kinds; i++) sums[i] = 0;
    if (near) this.addAnalytic(view, this.choice.bend, sums);
    else this.addGauss(view, gaussLegendre(this.choice.pointsFor(distance)), sums);
    return true;
  }

  private addAnalytic(view: ElementView, bend: number, sums: Float64Array): void {
    const { series, moments } = this;
    const { stretch } = this.elements;
    // |J|² = |J(0)|²·(1 + p·ξ + q·ξ²), whose root has the recurrence of Gegenbauer's polynomials.
    series[0] = trueLength(view.bx, view.by, stretch);
    const p =
      (4 * ((view.ax * view.bx) / stretch ** 2 + view.ay * view.by * stretch ** 2)) /
      series[0] ** 2;
    const q = 4 * bend * bend;
    let terms = 1;
    for (let size = 2 * bend; size > this.tolerance; size *= 2 * bend, terms++) {
      const before = terms > 1 ? series[terms - 2] : 0;
      series[terms] = ((1.5 - terms) * p * series[terms - 1] + (3 - terms) * q * before) / terms;
    }
    analyticMoments(view, terms + 1, moments);
    for (let k = 0; k < 3; k++) {
      sums[ANGLE + k] = moments.angle[k];
      for (let m = 0; m < terms; m++) sums[LOG + k] += series[m] * moments.log[k + m];
      if (!this.withGradients) continue;
      sums[INVERSE_X + k] = moments.inverseX[k];
      sums[INVERSE_Y + k] = moments.inverseY[k];
      for (let m = 0; m < terms; m++) {
        sums[LOG_X + k] += series[m] * moments.inverseX[k + m];
        sums[LOG_Y + k] += series[m] * moments.inverseY[k + m];
      }
    }
  }

  private addGauss(view: ElementView, rule: QuadratureRule, sums: Float64Array): void {
    const { ax, ay, bx, by, cx, cy } = view;
    const { stretch } = this.elements;
    for (let i = 0; i < rule.nodes.length; i++) {
      const xi = rule.nodes[i],
        weight = rule.weights[i];
      const x = cx + xi * (bx + xi * ax),
        y = cy + xi * (by + xi * ay);
      const dx = bx + 2 * xi * ax,
        dy = by + 2 * xi * ay;
      const square = x * x + y * y,
        share = weight / square;
      const length = trueLength(dx, dy, stretch);
      addPowers(sums, LOG, xi, (weight * length * Math.log(square)) / 2);
      addPowers(sums, ANGLE, xi, share * (dy * x - dx * y));
      if (!this.withGradients) continue;
      addPowers(sums, LOG_X, xi, share * length * x);
      addPowers(sums, LOG_Y, xi, -share * length * y);
      addPowers(sums, INVERSE_X, xi, share * x);
      addPowers(sums, INVERSE_Y, xi, -share * y);
    }
  }
}

/** The integral with n₀ + n₁·ξ + n₂·ξ², from those with the powers. */
function weigh(sums: Float64Array, at: number, n0: number, n1: number, n2: number): number {
  return n0 * sums[at] + n1 * sums[at + 1] + n2 * sums[at + 2];
}

function addPowers(sums: Float64Array, at: number, xi: number, value: number): void {
  sums[at] += value;
  sums[at + 1] += value * xi;
  sums[at + 2] += value * xi * xi;
}

/** The first (side −1) or the second half, on a ξ of its own. Both get the same ω where they meet. */
function halfOf(view: ElementView, side: number): ElementView {
  const { ax, ay, bx, by, onElement } = view;
  // For a source on the element, ω(0) follows from its ξ without rounding.
  const singular = !Number.isNaN(onElement);
  const cx = singular ? -onElement * (bx + ax * onElement) : view.cx;
  const cy = singular ? -onElement * (by + ay * onElement) : view.cy;
  const half = new ElementView();
  half.ax = ax / 4;
  half.ay = ay / 4;
  half.bx = (bx + side * ax) / 2;
  half.by = (by + side * ay) / 2;
  [half.startX, half.startY] = side < 0 ? [view.startX, view.startY] : [cx, cy];
  [half.endX, half.endY] = side < 0 ? [cx, cy] : [view.endX, view.endY];
  half.cx = (half.startX + half.endX) / 2 - half.ax;
  half.cy = (half.startY + half.endY) / 2 - half.ay;
  half.onElement = side * onElement >= 0 ? 2 * onElement - side : NaN;
  return half;
}
