/** Bearing coefficients that depend on the speed. */
import type { Monitor } from "../../numerics/contract.js";
import { flatVector, isList } from "../../numerics/dense/input.js";
import { refuse, requireFinite, requireOptions } from "../../numerics/validate.js";

/** Linear between its rows, whose speeds ascend. Beyond them, the first or last value holds. */
export interface RotorSpeedTable {
  speeds: ArrayLike<number>;
  values: ArrayLike<number>;
}

/** A bearing's coefficient: a number, a function of the speed in rad/s, or a table. */
export type RotorCoefficient = number | ((speed: number) => number) | RotorSpeedTable;

interface Law {
  name: string;
  at: (speed: number) => number;
  /** The speeds of a table's rows. */
  rows: number[];
}

/** A coefficient that depends on the speed, with its place. */
export interface VaryingCoefficient extends Law {
  node: number;
  /** Such as "kxx". */
  key: string;
}

function readTable(name: string, table: RotorSpeedTable): Law {
  requireOptions(name, table, ["speeds", "values"]);
  if (!isList(table.speeds) || table.speeds.length === 0) {
    refuse(`${name}.speeds`, "a list of one or more speeds", table.speeds);
  }
  const rows = [...flatVector(`${name}.speeds`, table.speeds, table.speeds.length)];
  const values = [...flatVector(`${name}.values`, table.values, rows.length)];
  const back = rows.findIndex((speed, i) => speed <= rows[i - 1]);
  if (back >= 0) refuse(`${name}.speeds[${back}]`, "above the one before", rows[back]);
  function at(speed: number): number {
    const i = rows.findLastIndex((row) => row <= speed);
    if (i < 0 || i === rows.length - 1) return values[Math.max(i, 0)];
    return values[i] + ((values[i + 1] - values[i]) * (speed - rows[i])) / (rows[i + 1] - rows[i]);
  }
  return { name, at, rows };
}

/** A checked constant, or a checked function of the speed. */
export function readCoefficient(name: string, given: RotorCoefficient): number | Law {
  if (typeof given === "function") {
    const at = (speed: number): number => requireFinite(`${name} at speed ${speed}`, given(speed));
    return { name, at, rows: [] };
  }
  return typeof given === "object" ? readTable(name, given) : requireFinite(name, given);
}

/** Warns if a speed lies outside a coefficient's table. */
export function warnBeyondTables(
  monitor: Monitor,
  varying: VaryingCoefficient[] | undefined,
  speeds: number[],
): void {
  for (const { name, rows } of varying ?? []) {
    const [first, last] = [rows[0], rows[rows.length - 1]];
    const beyond = speeds.find((speed) => speed < first || speed > last);
    if (beyond === undefined) continue;
    return monitor.warn(
      `The speed ${+beyond.toPrecision(6)} lies beyond the table of ${name}, which runs from ` +
        `${first} to ${last}. Its nearest value is used; add rows if that is wrong.`,
    );
  }
}
