/** The peak response of oscillators to a record of the ground's acceleration. */
import { runSolver, type SolverOptions, type SolverResult } from "../../numerics/contract.js";
import { flatVector, isList } from "../../numerics/dense/input.js";
import { findRoot } from "../../numerics/roots.js";
import { CheckedTable, type TimeTable } from "../../numerics/time-table.js";
import { refuse, requireBetween, requireNonNegative } from "../../numerics/validate.js";
import { unitResponse } from "./modal/oscillator.js";

/** `values` are the ground's acceleration. The oscillators are at rest at the first time. */
export interface SpectrumProblem extends TimeTable, SolverOptions {
  /** Undamped. 0 stands for a rigid oscillator. */
  periods: ArrayLike<number>;
  /** From 0 to 1. Default: 0.05. */
  dampingRatio?: number;
}

/** The peak responses of oscillators to one record. */
export interface ResponseSpectrum extends SolverResult {
  periods: number[];
  /** The largest displacement against the ground, for each period. */
  displacements: number[];
  /** ω and ω² times that. */
  pseudoVelocities: number[];
  pseudoAccelerations: number[];
}

type Motion = [x: number, v: number];

/** In radians. The acceleration changes its sign at most once within this phase. */
const STRIDE = 1;

/** ẍ + 2ζω·ẋ + ω²·x = f + slope·t, solved exactly over any time. */
class Oscillator {
  peak = 0;
  private span = NaN;
  private unit = unitResponse(0, 0, 2);

  constructor(
    readonly omega: number,
    private readonly zeta: number,
  ) {}

  /** Holl et al. (1999), eq. 12. */
  after([x, v]: Motion, f: number, slope: number, t: number): Motion {
    const { omega, zeta } = this;
    if (!(Math.abs(t - this.span) <= 1e-12 * t)) {
      [this.span, this.unit] = [t, unitResponse(2 * zeta * omega * t, (omega * t) ** 2, 2)];
    }
    const { a11, a22, integrals: g } = this.unit;
    return [
      a11 * x + t * (g[0] * v + t * (g[1] * f + t * g[2] * slope)),
      a22 * v + t * (g[0] * (f - omega * omega * x) + t * g[1] * slope),
    ];
  }

  /** Moves on by the time t, and notes the peak on the way. */
  cross(start: Motion, f: number, slope: number, t: number): Motion {
    // A line plus a decaying wave has a convex envelope, so it peaks in its first or its last wave.
    const wave = Math.min(40, (2 * Math.PI) / Math.sqrt(1 - this.zeta ** 2)) / this.omega;
    if (t > 3 * wave) {
      this.cross(start, f, slope, wave);
      return this.cross(this.after(start, f, slope, t - wave), f + slope * (t - wave), slope, wave);
    }
    const parts = Math.ceil((this.omega * t) / STRIDE);
    let now = start;
    for (let k = 0, h = t / parts; k < parts; k++) {
      const next = this.after(now, f + slope * k * h, slope, h);
      this.notePeak(now, next, f + slope * k * h, slope, h);
      now = next;
    }
    return now;
  }

  private notePeak(start: Motion, end: Motion, f: number, slope: number, h: number): void {
    const { omega, zeta } = this;
    const acceleration = ([x, v]: Motion, t: number): number =>
      f + slope * t - omega * (2 * zeta * v + omega * x);
    this.peak = Math.max(this.peak, Math.abs(end[0]));
    const [first, last] = [acceleration(start, 0), acceleration(end, h)];
    // The motion can't rise further than this above the straight line between its ends.
    const bulge = ((Math.abs(first) + Math.abs(last)) * h * h) / 4;
    if (Math.max(Math.abs(start[0]), Math.abs(end[0])) + bulge <= this.peak) return;
    const at = (t: number): Motion =>
      t === 0 ? start : t === h ? end : this.after(start, f, slope, t);
    // On either side of the acceleration's zero, the velocity has one zero at most.
    const turn =
      Math.sign(first) * Math.sign(last) < 0 ? findRoot((t) => acceleration(at(t), t), 0, h) : h;
    for (const [from, to] of [
      [0, turn],
      [turn, h],
    ]) {
      if (Math.sign(at(from)[1]) * Math.sign(at(to)[1]) >= 0) continue;
      this.peak = Math.max(this.peak, Math.abs(at(findRoot((t) => at(t)[1], from, to))[0]));
    }
  }
}

/** The peak while the record lasts, and the peak if the ground then stops accelerating. */
function peaks(
  { times, rows }: CheckedTable,
  period: number,
  zeta: number,
): [during: number, ever: number] {
  const oscillator = new Oscillator((2 * Math.PI) / period, zeta);
  let now: Motion = [0, 0];
  for (let i = 1; i < times.length; i++) {
    const h = times[i] - times[i - 1];
    if (h > 0) now = oscillator.cross(now, -rows[i - 1][0], (rows[i - 1][0] - rows[i][0]) / h, h);
  }
  const during = oscillator.peak;
  oscillator.cross(now, 0, 0, period);
  return [during, oscillator.peak];
}

const OPTIONS = ["times", "values", "periods", "dampingRatio"];

/** The exact peak response to a ground acceleration, for oscillators of each period. */
export function responseSpectrum(problem: SpectrumProblem): ResponseSpectrum {
  return runSolver<ResponseSpectrum>("responseSpectrum", problem, OPTIONS, (monitor) => {
    const { times, values, periods: given } = problem;
    const record = new CheckedTable("The record", { times, values }, undefined, Infinity);
    if (!(record.times.at(-1)! > record.times[0]))
      refuse("times", "a list that spans some time", times);
    if (!isList(given) || given.length === 0) refuse("periods", "a list of periods", given);
    const periods = Array.from(flatVector("periods", given, given.length), (period, k) =>
      requireNonNegative(`periods[${k}]`, period),
    );
    const zeta = requireBetween("dampingRatio", problem.dampingRatio ?? 0.05, 0, 1);
    const cutShort: number[] = [];
    const displacements = periods.map((period, k) => {
      const [during, ever] = period > 0 ? peaks(record, period, zeta) : [0, 0];
      if (!Number.isFinite(ever))
        refuse(`periods[${k}]`, "of a size with the record's times", period);
      if (ever > 1.05 * during) cutShort.push(period);
      monitor.progress("periods", (k + 1) / periods.length);
      return during;
    });
    if (cutShort.length > 0) {
      monitor.warn(
        `At ${cutShort.length} of the periods, from ${+Math.min(...cutShort).toPrecision(3)} on, the ` +
          "oscillator swings further after the record has ended. To count that, end it with zeros for a period.",
      );
    }
    const strongest = record.rows.reduce((most, [value]) => Math.max(most, Math.abs(value)), 0);
    const timesOmega = (power: number, rigid: number): number[] =>
      periods.map((period, k) =>
        period > 0 ? displacements[k] * ((2 * Math.PI) / period) ** power : rigid,
      );
    const [pseudoVelocities, pseudoAccelerations] = [timesOmega(1, 0), timesOmega(2, strongest)];
    return {
      periods,
      displacements,
      pseudoVelocities,
      pseudoAccelerations,
      errorEstimate: record.times.length * 1e-12,
    };
  });
}
