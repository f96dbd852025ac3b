/**
 * Follows the motion in steps of its own. Each is taken whole and as two halves: their difference
 * is its error, and the halves are kept. Lengths halve and double, so few steppers are ever built.
 */
import { ConvergenceError } from "../../../numerics/contract.js";
import { lagrange } from "../../../numerics/polynomials/lagrange.js";
import { BreakCursor } from "../breaks.js";
import { atTime } from "../iteration/forces.js";
import { requireFiniteState } from "../march.js";
import type { CheckedSystem } from "../problem.js";
import { stepsOf, type Step } from "../steps/step.js";
import { copy, type Method, type State } from "../steps/stepper.js";
import { copyState, type Measure } from "./measure.js";
import type { Committer } from "./memory.js";
import type { Scan } from "./scan.js";
import { unseenAtTurns } from "./turns.js";

/** What a run in steps of its own has to cover, and within what limits. */
export interface Course {
  duration: number;
  /** For the errors of all steps together. */
  tolerance: number;
  /** The most steps to try. */
  budget: number;
  measure: Measure;
  scans: Scan[];
  committer?: Committer;
  /** Keeps a second motion in whole steps. How far it strays shows how the errors add up. */
  shadowed?: boolean;
}

/** However short a step is, it may have this share of the tolerance. Else no kink could be passed. */
const LEAST_SHARE = 0.01;
/** A relative difference that rounding alone can explain. */
export const ROUNDING = 8 * Number.EPSILON;
/** After so many steps of one length, a longer one is tried anyway. */
const PATIENCE = 24;
/** How often the pace is judged within the budget. */
const REVIEWS = 40;
/** An iteration that fails costs as much as so many steps. */
const FAILURE_COST = 50;

/** The run would take more steps than its budget allows. */
export class TooSlow extends ConvergenceError {}

/** Follows a motion in steps whose lengths it chooses by their errors. */
export class Follower {
  state: State;
  /** The largest acceleration in the last step, roughly. */
  acceleration = 0;
  /** Undefined once it is lost, or if there is none. */
  shadow?: { state: State; memory: Float64Array };
  private readonly stepOf: (length: number) => Step;
  private readonly breaks: BreakCursor;
  private readonly saved: Float64Array;
  private readonly rough: State;
  /** The force at the present time, and the weights that take a step's forces to its halves'. */
  private readonly force: Float64Array;
  private toHalves?: number[][][];
  private failed?: Step;
  private wanted: number;
  private steady = 0;
  private tries = 0;
  private reviewed = { t: 0, tries: 0 };
  private smoothUntil = 0;

  constructor(
    private readonly system: CheckedSystem,
    private readonly method: Method,
    start: State,
    private readonly course: Course,
  ) {
    const iterated = Math.max(ROUNDING, course.tolerance * LEAST_SHARE);
    this.stepOf = stepsOf(system, { ...method, oneSided: true }, iterated);
    this.breaks = new BreakCursor(system.breaks, (t) => this.resume(t));
    [this.state, this.rough] = [copyState(start), copyState(start)];
    this.saved = method.memory.slice();
    this.force = new Float64Array(system.size);
    if (course.shadowed) this.shadow = { state: copyState(start), memory: method.memory.slice() };
    this.wanted = this.firstStep();
  }

  advance(from: number, length: number): void {
    this.breaks.cut(from, length, (origin, part) => this.cross(origin, part));
  }

  /** A step that is exact for the matrices can be long. Another must first see their fastest motion. */
  private firstStep(): number {
    return this.method.modal ? Infinity : 8 / this.system.fastest;
  }

  private resume(t: number): void {
    this.method.resume(t);
    if (this.shadow) this.withShadow(() => this.method.resume(t));
    this.wanted = Math.min(this.wanted, this.firstStep());
  }

  /** Crosses an interval without breaks. It is cut into `parts`, of which `done` lie behind. */
  private cross(origin: number, length: number): void {
    const shortest = 64 * Number.EPSILON * (origin + length);
    let [parts, done] = [1, 0];
    while (done < parts) {
      const h = length / parts;
      const t = origin + done * h;
      if (h > shortest && (h > 1.01 * this.wanted || !this.isSeen(t, h))) {
        [parts, done] = [2 * parts, 2 * done];
        continue;
      }
      const error = this.attempt(origin, done, h, done + 1 === parts);
      this.review(t, error === Infinity ? FAILURE_COST : 1);
      if (!(error <= 1) && h > shortest) {
        this.method.restore(this.saved);
        [this.wanted, this.steady] = [h / 2, 0];
        continue;
      }
      if (error === Infinity) this.failed!.fail(t);
      this.accept(origin, done++, h);
      if (error < 2 ** -(this.method.order + 1) || ++this.steady > PATIENCE) {
        [this.wanted, this.steady] = [Math.max(this.wanted, 2 * h), 0];
      }
      if (done % 2 === 0 && 2 * h <= 1.01 * this.wanted) [parts, done] = [parts / 2, done / 2];
    }
  }

  /** Whether the nodes of a step will see all that the scans saw in it. */
  private isSeen(t: number, h: number): boolean {
    if (t + h / 2 < this.smoothUntil) return true;
    const { scans, tolerance } = this.course;
    const fit = Math.max(1e-11, tolerance / 100);
    for (const scan of scans)
      if (h > 2 * scan.spacing && !scan.isSmooth(t, t + h, fit)) return false;
    this.smoothUntil = t + h;
    return true;
  }

  /** Ends a run that would go on for too long. */
  private review(t: number, cost: number): void {
    const { duration, budget } = this.course;
    let hopeless = (this.tries += cost) > budget;
    if (this.tries >= this.reviewed.tries + budget / REVIEWS) {
      hopeless ||= (t - this.reviewed.t) * REVIEWS < duration - t;
      this.reviewed = { t, tries: this.tries };
    }
    if (!hopeless) return;
    throw new TooSlow(
      `Near ${atTime(t)} the steps are down to ${this.wanted.toExponential(0)}, too short to reach ` +
        "the end. The motion is very fast there, or the force is noisy or chatters, as dry friction does.",
    );
  }

  /** The error of a step over what it may have, or Infinity if the iteration fails. */
  private attempt(origin: number, done: number, h: number, isLast: boolean): number {
    const { method, force, rough, saved } = this;
    const { measure, tolerance, duration, committer } = this.course;
    const [whole, half] = [this.stepOf(h), this.stepOf(h / 2)];
    copy(method.memory, saved);
    if (!this.system.linear)
      for (let k = 0; k < whole.found.length; k++) whole.found[k] = force[k % force.length];
    if (!(this.failed = whole).attempt(origin, done, h)) return Infinity;
    keep(whole.stepper.state(), rough);
    const droppedWhole = whole.stepper.dropped?.();
    method.restore(saved);
    let [dropped, unseen] = [0, 0];
    for (let part = 0; part < 2; part++) {
      if (!this.system.linear) this.guessHalf(whole, half, part);
      if (!(this.failed = half).attempt(origin, 2 * done + part, h / 2)) return Infinity;
      const from = origin + (done + part / 2) * h;
      unseen = Math.max(unseen, unseenAtTurns(this.system, half, from, h / 2));
      if (part > 0 || !droppedWhole) continue;
      // What a step drops of a smooth motion shrinks quickly with it. The rest is lost vibration.
      const { x, v } = half.stepper.dropped!();
      dropped = measure.worst({
        x: x > droppedWhole.x / 2 ? x : 0,
        v: v > droppedWhole.v / 2 ? v : 0,
      });
    }
    const fine = half.stepper.state();
    if (this.system.linear) requireFiniteState(fine, origin + (done + 1) * h);
    const apart = measure.between(fine, rough);
    // From rest, nothing has a size yet. A result that is roughly right lends it one.
    const size = measure.between(fine, measure.rest);
    if (apart.x <= size.x / 4 && apart.v <= size.v / 4) measure.include(fine);
    apart.x = Math.max(apart.x, committer?.missedTurn(fine, h) ?? 0);
    apart.v = Math.max(apart.v, unseen);
    const allowed = Math.max(ROUNDING, tolerance * (h / duration + LEAST_SHARE));
    const error = measure.worst(apart);
    // Such a velocity hands no error on, so it matters only where it is stored.
    if (isLast && measure.masslessError(fine, rough, h) > tolerance) return Number.MAX_VALUE;
    const lost = dropped > Math.max(tolerance / 20, 100 * ROUNDING);
    return lost || !(error < Infinity)
      ? Number.MAX_VALUE
      : error < ROUNDING / 2
        ? 0
        : error / allowed;
  }

  private guessHalf(whole: Step, half: Step, part: number): void {
    const { nodes } = whole.stepper;
    const n = this.system.size;
    this.toHalves ??= [0, 1].map((first) =>
      nodes.map((c) => nodes.map((_, j) => lagrange(nodes, j, (first + c) / 2))),
    );
    for (let p = 0; p < nodes.length; p++) {
      const weights = this.toHalves[part][p];
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < weights.length; j++) sum += weights[j] * whole.found[j * n + i];
        half.found[p * n + i] = sum;
      }
    }
  }

  private accept(origin: number, done: number, h: number): void {
    const { state, force, shadow } = this;
    const [whole, half] = [this.stepOf(h), this.stepOf(h / 2)];
    this.acceleration = this.course.measure.between(half.stepper.state(), state).v / h;
    keep(half.stepper.state(), state);
    this.course.measure.include(state);
    const last = (half.stepper.nodes.length - 1) * force.length;
    for (let i = 0; i < force.length; i++) force[i] = half.found[last + i];
    if (shadow) {
      this.withShadow(() => {
        if (whole.attempt(origin, done, h)) keep(whole.stepper.state(), shadow.state);
        else this.shadow = undefined;
      });
    }
    const { committer } = this.course;
    committer?.commit(origin + (done + 1) * h, state);
    if (this.shadow)
      committer?.takeAlong(this.shadow.state, (x) => this.withShadow(() => this.method.place(x)));
  }

  private withShadow(move: () => void): void {
    const { method, saved } = this;
    const { memory } = this.shadow!;
    copy(method.memory, saved);
    method.restore(memory);
    move();
    copy(method.memory, memory);
    method.restore(saved);
  }
}

function keep(from: State, to: State): void {
  copy(from.x, to.x);
  copy(from.v, to.v);
}
