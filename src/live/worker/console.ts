/** A worker's own console writes to the developer tools, where a reader would never look. */
import { format } from "node-inspect-extracted";
import { contentBundle, type TableContent } from "../../display/show-table.js";
import type { WriteStream } from "../../notebook/session/batch.js";

/** The methods of a console that prints under the cell. */
export function cellConsole(write: WriteStream): Partial<Console> {
  const log = (...values: unknown[]): void => write("stdout", `${format(...values)}\n`);
  const warn = (...values: unknown[]): void => write("stderr", `${format(...values)}\n`);
  const [starts, counts] = [new Map<string, number>(), new Map<string, number>()];

  function timeLog(label = "default", ...values: unknown[]): void {
    const start = starts.get(label);
    if (start === undefined) warn(`No timer is called '${label}'.`);
    else log(`${label}: ${(performance.now() - start).toFixed(1)}ms`, ...values);
  }
  return {
    ...{ log, info: log, debug: log, dir: log, group: log, warn, error: warn, trace: warn },
    table: (rows: TableContent) => log(contentBundle(rows)["text/plain"]),
    assert(holds?: boolean, ...values: unknown[]) {
      if (!holds) warn(`Assertion failed${values.length > 0 ? `: ${format(...values)}` : ""}`);
    },
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    countReset: (label = "default") => counts.delete(label),
    time: (label = "default") => starts.set(label, performance.now()),
    timeLog,
    timeEnd(label = "default") {
      timeLog(label);
      starts.delete(label);
    },
  };
}
