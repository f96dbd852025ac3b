import type { ZodType } from "zod";
import { InputError, messageOf } from "./input-error.js";
import { readText } from "./read-text.js";

/** What walks a value by recursion, as a schema does, overflows the stack some way beyond this. */
const DEEPEST = 500;

/** Refuses JSON that is nested too deeply to work with. `path` is for the message. */
export function requireShallow(text: string, path: string): void {
  let [depth, inString] = [0, false];
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === '"') inString = !inString;
    else if (inString) i += char === "\\" ? 1 : 0;
    else if (char === "]" || char === "}") depth--;
    else if ((char === "[" || char === "{") && ++depth > DEEPEST) {
      throw new InputError(`Can't read ${path}: its JSON is nested more than ${DEEPEST} deep.`);
    }
  }
}

/** A JSON file's value, or an error that names the line. */
export function readJson(path: string, mostMegabytes: number): unknown {
  return parseJson(readText(path, mostMegabytes), path);
}

/** The same, from a file's text. */
export function parseJson(text: string, path: string): unknown {
  requireShallow(text, path);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(
      /at position (\d+).*/,
      (_, position) => `at line ${text.slice(0, Number(position)).split("\n").length}`,
    );
    throw new InputError(`${path} is not valid JSON: ${cause.replace(/\s+/g, " ")}.`);
  }
}

/** `value` as the schema reads it, or an error that says where in `source` it does not fit. */
export function conform<T>(schema: ZodType<T>, value: unknown, source: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, 3).map(({ path, message }) => {
    const place = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
    return `${place.join("").replace(/^\./, "") || "top level"}: ${message}`;
  });
  throw new InputError(`${source}: ${problems.join("; ")}.`);
}
