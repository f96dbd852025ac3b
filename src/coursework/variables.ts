/** What the grader's own lines call from within a kernel. */
import { createHash } from "node:crypto";
import { RUNTIME } from "../notebook/session/marks.js";

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const prints = new Map<string, string>();
const identities = new Map<unknown, number>();

/** Of all that a value holds. Getters are not asked, and a function is known by its identity. */
function fingerprint(root: unknown): string {
  const hash = createHash("sha1");
  const seen = new Set<unknown>();
  for (const due = [root]; due.length > 0;) {
    const value = due.pop();
    if (typeof value === "function") {
      if (!identities.has(value)) identities.set(value, identities.size);
      hash.update(`f${identities.get(value)}`);
    } else if (!isObject(value)) hash.update(`${String(value)},`);
    else if (seen.size === seen.add(value).size) continue;
    else if (ArrayBuffer.isView(value)) {
      hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    } else if (Array.isArray(value) && value.every((item) => typeof item === "number")) {
      hash.update(new Float64Array([value.length])).update(Float64Array.from(value));
    } else if (value instanceof Date) due.push(value.getTime());
    else if (value instanceof Map || value instanceof Set) due.push([...value]);
    else {
      for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
        due.push(key, field.value);
      }
    }
  }
  return hash.digest("hex");
}

/** Those of the named variables that differ from when they were last named, as JSON. */
export function changedVariables(names: string[]): string {
  const { variables } = (
    globalThis as unknown as Record<string, { variables: Record<string, unknown> }>
  )[RUNTIME];
  const changed = names.filter((name) => {
    const [before, now] = [prints.get(name), fingerprint(variables[name])];
    prints.set(name, now);
    return before !== undefined && before !== now;
  });
  return JSON.stringify(changed);
}

/** A copy that shares nothing that can change, and keeps its class. */
export function copyOf<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (!isObject(value)) return value;
  if (copies.has(value)) return copies.get(value) as T;
  if (ArrayBuffer.isView(value) || value instanceof Date) return structuredClone(value);
  if (value instanceof Map) return new Map(copyOf([...value], copies)) as T;
  if (value instanceof Set) return new Set(copyOf([...value], copies)) as T;
  const copy = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  copies.set(value, copy);
  for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
    Object.defineProperty(
      copy,
      key,
      "value" in field ? { ...field, value: copyOf(field.value, copies) } : field,
    );
  }
  return copy;
}
