/** Reads what users prescribe on a body: numbers or functions of position, and boundary conditions. */
import { refuse, requireFinite, requireNonNegative, requireOptions } from "../numerics/validate.js";
import { describePoint } from "./plane/curves.js";

/** A checked value at a point. The user's function gets the normal's components after the point's. */
export interface Datum {
  (point: readonly number[], normal?: readonly number[]): number;
  /** The value, if it is the same everywhere. */
  constant?: number;
  /** The function's argument that is named like a time, though it will get a coordinate or nothing. */
  ofTime?: string;
}

/** A function's parameters, each with its default, from its own text. */
export function parametersOf(f: object): string[] {
  const head = /^[^(=]*\(([^)]*)\)|^([\w$]+)\s*=>/.exec(Function.prototype.toString.call(f));
  return (head?.[1] ?? head?.[2] ?? "").split(",").map((name) => name.trim());
}

/** Nothing but its name tells `(t) => …` from `(x) => …`. */
function timeArgument(given: object): string | undefined {
  const names = parametersOf(given).map((name) => name.split("=")[0].trim());
  return names.find((name) => /^(t|time)$/.test(name));
}

/** A number or a function of position, as a function whose values are checked. */
export function readDatum(name: string, given: unknown, check = requireFinite): Datum {
  if (typeof given === "number")
    return Object.assign(() => given, { constant: check(name, given) });
  if (typeof given !== "function") refuse(name, "a finite number or a function of position", given);
  const datum: Datum = (point, normal = []) => {
    // Spreading two lists is slow, and plane solvers come here millions of times.
    const value =
      point.length === 2 && normal.length === 2
        ? given(point[0], point[1], normal[0], normal[1])
        : given(...point, ...normal);
    // Every check passes these, and wording the place for each would be slow.
    if (Number.isFinite(value) && (value >= 0 || check === requireFinite)) return value;
    return check(`${name} at ${describePoint(point)}`, value);
  };
  return Object.assign(datum, { ofTime: timeArgument(given) });
}

/** The field is fixed at `value`, or the flux is `value`, or it is −coefficient·(field − value). */
export interface Condition<Value = Datum> {
  kind: "fixed" | "flux" | "convection";
  value: Value;
  /** Zero, but for convection. */
  coefficient: Datum;
}

const ZERO = readDatum("zero", 0);

/** Reads the one condition in `given`, which calls its field `field`, and may have `others` keys. */
export function readCondition<Value>(
  name: string,
  given: object,
  field: "potential" | "temperature",
  readValue: (name: string, value: never) => Value,
  others: readonly string[] = [],
): Condition<Value> {
  const kinds = [field, "flux", "convection"];
  requireOptions(name, given, [...others, ...kinds]);
  const entries = given as Record<string, never>;
  const found = kinds.filter((kind) => entries[kind] !== undefined);
  if (found.length !== 1) {
    throw new RangeError(
      `${name} needs exactly one of ${field}, flux and convection; it has ${found.join(" and ") || "none"}.`,
    );
  }
  const [label, entry] = [`${name}.${found[0]}`, entries[found[0]]];
  if (found[0] !== "convection") {
    const kind = found[0] === field ? "fixed" : "flux";
    return { kind, value: readValue(label, entry), coefficient: ZERO };
  }
  requireOptions(label, entry, ["coefficient", "ambient"]);
  const coefficient = readDatum(`${label}.coefficient`, entry["coefficient"], requireNonNegative);
  return {
    kind: "convection",
    coefficient,
    value: readValue(`${label}.ambient`, entry["ambient"]),
  };
}
