/** A table in time: checking it, and reading values from it. */
import { flatVector, isList } from "./dense/input.js";
import { refuse, requireOptions } from "./validate.js";

/** Linear between its rows. A repeated time is a jump, and the last value holds. */
export interface TimeTable<Value = number> {
  times: ArrayLike<number>;
  values: ArrayLike<Value>;
}

export class CheckedTable {
  readonly times: Float64Array;
  /** Each has `width` numbers. */
  readonly rows: Float64Array[];

  /** Without a `width`, each value is one number; so may it be with a width of 1. `from` is the first time that is asked for. */
  constructor(name: string, table: TimeTable<unknown>, width?: number, from = 0) {
    requireOptions(name, table, ["times", "values"]);
    const { times, values } = table;
    if (!isList(times) || times.length === 0) refuse(`${name}.times`, "a list of times", times);
    if (!isList(values) || values.length !== times.length) {
      refuse(`${name}.values`, `a list of ${times.length}, one for each time`, values);
    }
    this.times = flatVector(`${name}.times`, times, times.length);
    this.rows =
      width === undefined || (width === 1 && !isList(values[0]))
        ? Array.from(flatVector(`${name}.values`, values, times.length), (v) => Float64Array.of(v))
        : Array.from(values, (row, i) => flatVector(`${name}.values[${i}]`, row, width));
    const back = this.times.findIndex((time, i) => time < this.times[i - 1]);
    if (back >= 0) refuse(`${name}.times[${back}]`, "no earlier than the one before", times[back]);
    if (this.times[0] > from && this.rows[0].some((value) => value !== 0)) {
      throw new RangeError(
        `${name} starts at t = ${times[0]} with a value other than 0, so what holds before is ` +
          "unclear. Add a row at t = 0; for a jump, repeat its time.",
      );
    }
  }

  /** The last row at or before t, or −1. From the left, a row at t itself doesn't count. */
  rowBefore(t: number, fromLeft = false): number {
    let [low, high] = [-1, this.times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (fromLeft ? this.times[middle] < t : this.times[middle] <= t) low = middle;
      else high = middle;
    }
    return low;
  }

  /** At a jump, the value after it, or before it if `fromLeft`. */
  at(t: number, fromLeft = false): Float64Array {
    const { times, rows } = this;
    const i = this.rowBefore(t, fromLeft);
    if (i < 0 || i === times.length - 1) return rows[Math.max(i, 0)];
    const share = (t - times[i]) / (times[i + 1] - times[i]);
    return rows[i].map((value, k) => value + share * (rows[i + 1][k] - value));
  }
}
