/** Tells a load's course in time from its shape in space. */
import { readDatum, type Datum } from "../../../geometry/conditions.js";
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

export const hasHistory = (load: unknown): load is HeatHistory<unknown> =>
  typeof load === "object" && load !== null && ("history" in load || "shape" in load);

const HOW =
  "Only a temperature, flux, ambient or source can change in time, as { history: (t) => …, shape: (x, y, z) => … }.";

/** The name of a parameter that is called as time is, from the function's own text. */
function timeParameter(f: object): string | undefined {
  const head = /^[^(=]*\(([^)]*)\)|^([\w$]+)\s*=>/.exec(Function.prototype.toString.call(f));
  const names = (head?.[1] ?? head?.[2] ?? "").split(",").map((name) => name.trim());
  return names.slice(0, 3).find((name) => /^(t|time|tau|seconds?|secs?|hours?|days?)$/i.test(name));
}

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
    if (!this.histories.has(history))
      this.histories.set(history, readHistory(`${name}.history`, history, this.times.at(-1)!));
    return this.histories.get(history)!;
  }

  /** A function of time fits where one of position belongs, and only the function can tell. */
  position(name: string, given: unknown): Datum {
    if (typeof given === "function") {
      const last = this.times.at(-1)!;
      const moments = [0, 0.137 * last, 0.613 * last, this.times[0], last];
      const heeds = (point: Vector): boolean =>
        moments.some((t) => !Object.is(given(...point, t), given(...point)));
      if (given.length > 3 && this.points.some(heeds))
        throw new RangeError(`${name} uses a fourth argument, but gets only (x, y, z). ${HOW}`);
      const time = timeParameter(given);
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
