/** Early checks of what users pass in. Each message names the option and what is allowed. */

/** A value as it should appear in a message: NaN stays NaN, and text gets quotes. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) {
    return value.length > 6
      ? `a list of ${value.length}`
      : `[${value.map((item) => (Array.isArray(item) ? "[…]" : describeValue(item))).join(", ")}]`;
  }
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function refuse(name: string, allowed: string, value: unknown): never {
  throw new RangeError(`${name} must be ${allowed}; got ${describeValue(value)}.`);
}

export function requireFinite(name: string, value: unknown): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  return refuse(name, "a finite number", value);
}

export function requirePositive(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  return refuse(name, "a positive, finite number", value);
}

export function requireNonNegative(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  return refuse(name, "a finite number, zero or more", value);
}

export function requireBetween(name: string, value: unknown, low: number, high: number): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  return refuse(name, `a number from ${low} to ${high}`, value);
}

export function requireInteger(name: string, value: unknown, low = 1, high = Infinity): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= low && value <= high) {
    return value;
  }
  const range = high === Infinity ? `, ${low} or more` : ` from ${low} to ${high}`;
  return refuse(name, `a whole number${range}`, value);
}

export function requireChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  return refuse(name, `one of ${choices.map(describeValue).join(", ")}`, value);
}

/** Refuses unknown keys, so that a misspelt option can't silently take its default. */
export function requireOptions(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    refuse(name, `an object with the options ${known.join(", ")}`, value);
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new RangeError(`${name} has no option "${unknown}"; it takes ${known.join(", ")}.`);
  }
}

/** Reads each item under its own name, such as `discs[2]`. A list that is left out is empty. */
export function readList<Given, Read>(
  name: string,
  list: readonly Given[] | undefined,
  read: (name: string, item: Given) => Read,
): Read[] {
  if (list !== undefined && !Array.isArray(list)) refuse(name, "a list", list);
  return Array.from(list ?? [], (item: Given, k) => read(`${name}[${k}]`, item));
}

export function requireCallback<T>(name: string, callback: T): T {
  if (callback === undefined || typeof callback === "function") return callback;
  return refuse(name, "a function", callback);
}
