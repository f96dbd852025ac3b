/** Makes a result print as a few lines, in place of pages of nested lists and closures. */
import { AbstractMatrix } from "ml-matrix";

/** What Node's `console.log`, and so a notebook's cell, asks an object for. */
export const INSPECT: symbol = Symbol.for("nodejs.util.inspect.custom");

const MOST_SHOWN = 6;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** What kind of thing a value is, such as "5 × 61 numbers". */
function kindOf(value: unknown): string {
  if (value instanceof AbstractMatrix) return `${value.rows} × ${value.columns} matrix`;
  if (typeof value !== "object" || value === null) return typeof value;
  if (!isList(value)) return `{ ${Object.keys(value).join(", ")} }`;
  if (value.length === 0) return "empty list";
  const inner = kindOf(value[0]);
  return /^\w+$/.test(inner) ? `${value.length} ${inner}s` : `${value.length} × ${inner}`;
}

function briefly(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(7)));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (!isList(value) || /object|function/.test(typeof value[0])) return kindOf(value);
  const first = Array.from({ length: Math.min(value.length, MOST_SHOWN) }, (_, i) => value[i]);
  const rest = value.length > MOST_SHOWN ? `, … (${value.length} in all)` : "";
  return first.map(briefly).join(", ") + rest || "none";
}

/** Gives `result` a summary of one line for each field. Its content is as it was. */
export function readable<Result extends object>(call: string, result: Result): Result {
  function summary(this: object): string {
    const fields = Object.entries(Object.getOwnPropertyDescriptors(this)).filter(
      ([, field]) => field.enumerable,
    );
    const width = Math.max(...fields.map(([name]) => name.length));
    // A getter may start a long computation, which printing must not.
    const lines = fields.map(
      ([name, { get, value }]) =>
        `  ${name.padEnd(width)}  ${get ? "computed when read" : briefly(value)}`,
    );
    return [`The result of ${call}`, ...lines].join("\n");
  }
  return Object.defineProperty(result, INSPECT, { value: summary, configurable: true });
}
