/** Tells a load's course in time from its shape in space. */
import { parametersOf, readDatum, type Datum } from "../../../geometry/conditions.js";
import type { Vector } from "../../../geometry/faces/vector.js";
import type { Monitor } from "../../../numerics/contract.js";
import { readHistory, type History } from "../../../numerics/laplace/history.js";
import type { TimeTable } from "../../../numerics/time-table.js";
import { requireOptions } from "../../../numerics/validate.js";

/** A number, or a function of position. */
export type HeatCoefficient = number | ((x: number, y: number, z: number) => number);

/** A load that is `history` times `shape`, from t = 0 on. */
export interface HeatHistory<Shape = HeatCoefficient> {
  history: TimeTable | ((t: number) => number);
  /** Default: 1. */
  shape?: Shape;
}

/**
 * Loads with one history are solved for together, as an impulse. All those whose transform is known
 * make up the channel `null`.
 */
export type Channel = History | null;

/** Whether a load is given as `{ history, shape }`. */
export const hasHistory = (load: unknown): load is HeatHistory<unknown> =>
  typeof load === "object" && load !== null && ("history" in load || "shape" in load);

const HOW =
  "Only a temperature, flux, ambient or source can change in time, as { history: (t) => …, shape: (x, y, z) => … }.";

/** A table belongs under `history`, and is easily put in its place. */
export function refuseBareTable(name: string, given: unknown): void {
  if (typeof given === "object" && given !== null && "times" in given)
    throw new RangeError(`${name} is a bare table. ${HOW} A history may be { times, values }.`);
}

const isTime = (name = ""): boolean =>
  /^(t|time|tau|seconds?|secs?|hours?|days?)$/i.test(name.trim());

/** Checks the loads that a user wrote, and gathers their distinct histories. */
export class LoadReader {
  private readonly histories = new Map<unknown, History>();

  constructor(
    /** Ascending. */
    private readonly times: readonly number[],
    /** A few points of the body. */
    private readonly points: readonly Vector[],
    private readonly monitor: Monitor,
  ) {}

  get channels(): History[] {
    return [...this.histories.values()];
  }

  history(name: string, load: HeatHistory<unknown>): History {
    requireOptions(name, load, ["history", "shape"]);
    const { history } = load;
    if (this.histories.has(history)) return this.histories.get(history)!;
    const read = readHistory(`${name}.history`, history, this.times.at(-1)!);
    if (typeof history === "function" && history.length > 0 && read.size === 0) {
      this.monitor.warn(
        `${name}.history was 0 wherever it was read, up to t = ${this.times.at(-1)}. If it has a ` +
          "pulse in that time, the pulse is too short to find: give it as a table.",
      );
    }
    this.histories.set(history, read);
    return read;
  }

  /** A function of time fits where one of position belongs, and only the function can tell. */
  position(name: string, given: unknown): Datum {
    refuseBareTable(name, given);
    if (typeof given === "function") {
      const last = this.times.at(-1)!;
      const moments = [0, 0.137 * last, 0.613 * last, this.times[0], last];
      const heeds = (point: Vector): boolean =>
        moments.some((t) => !Object.is(given(...point, t), given(...point)));
      // A default, as in (x, y, z, t = 0), hides the parameter from `length`. It suits `initial` only.
      const hidden = !name.startsWith("initial") && isTime(parametersOf(given)[3]?.split("=")[0]);
      if (hidden && given.length <= 3 && this.points.some(heeds))
        this.monitor.warn(`${name} gets only (x, y, z), so its time stays at the default. ${HOW}`);
      if (given.length > 3 && this.points.some(heeds))
        throw new RangeError(`${name} uses a fourth argument, but gets only (x, y, z). ${HOW}`);
      const time = parametersOf(given).slice(0, 3).find(isTime);
      if (time) {
        this.monitor.warn(
          `${name} is a function of position (x, y, z), so its parameter "${time}" gets a ` +
            `coordinate and not the time. ${HOW} If position is meant, rename the parameter.`,
        );
      }
    }
    return readDatum(name, given);
  }
}
