/** The three kinds of region that students don't get, by nbgrader's markers. */
import { InputError } from "../files/input-error.js";
import type { Cell } from "../notebook/format.js";
import { isSolution, isWritten, roleOf } from "./nbgrader.js";

const CODE_STUB = ["// YOUR CODE HERE", 'throw new Error("Not solved yet.");'];
const TEXT_STUB = ["YOUR ANSWER HERE"];

/** Whether a text still holds the blank that students get. */
export const isBlank = (text: string): boolean => /Not solved yet|YOUR ANSWER HERE/.test(text);

/** Where each may stand, and the metadata that a cell needs for it. */
const REGIONS: Record<string, [allowed: (cell: Cell) => boolean, needs: string]> = {
  SOLUTION: [isSolution, "solution"],
  "HIDDEN TESTS": [(cell) => roleOf(cell).grade === true, "grade"],
  "MARK SCHEME": [isWritten, "task"],
};

const MARKER = /\b(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)/g;
/** A line that was meant as a marker. */
const MISSPELT =
  /^[\W_]*(begin|end)[\s_-]*(solutions?|hidden[\s_-]*tests?|mark(ing)?[\s_-]*schemes?)[\W_]*$/i;

/** A cell's text as students get it, and the lines that they don't. `place` is for errors. */
export function splitSecrets(cell: Cell, place: string): { shown: string; secret: string[] } {
  const refuse = (cause: string): never => {
    throw new InputError(`${place}: ${cause}.`);
  };
  const stub = cell.cell_type === "code" ? CODE_STUB : TEXT_STUB;
  const [shown, secret, open] = [[], [], []] as string[][];
  let hasSolution = false;
  for (const line of cell.source.split("\n")) {
    // Prose may name a marker in backticks, within a sentence.
    const speaks = cell.cell_type !== "code" && /[a-z]/.test(line.replace(/`[^`]*`/g, ""));
    const markers = [...(speaks ? line.replace(/`[^`]*`/g, "") : line).matchAll(MARKER)];
    if (markers.length === 0) {
      if (MISSPELT.test(line))
        refuse(`"${line.trim()}" is no marker. Write it as in BEGIN HIDDEN TESTS`);
      (open.length > 0 ? secret : shown).push(line);
    }
    for (const [, word, name] of markers) {
      const [allowed, needs] = REGIONS[name];
      if (!allowed(cell))
        refuse(`it holds ${word} ${name}, but its nbgrader metadata lacks "${needs}": true`);
      const paired = word === "BEGIN" ? !open.includes(name) : open.pop() === name;
      if (!paired) refuse(`its ${name} markers don't pair up`);
      if (word === "END") continue;
      if (name === "SOLUTION" && open.length === 0) {
        shown.push(...stub.map((text) => /^\s*/.exec(line)![0] + text));
        hasSolution = true;
      }
      open.push(name);
    }
  }
  if (open.length > 0) refuse(`BEGIN ${open.at(-1)} has no END ${open.at(-1)}`);
  // As in nbgrader, a solution cell without markers is a solution throughout.
  if (isSolution(cell) && !hasSolution)
    return { shown: stub.join("\n"), secret: [...shown, ...secret] };
  return { shown: shown.join("\n"), secret };
}

/** A cell's text as students get it. Only `assign` refuses bad markers; elsewhere they hide it all. */
export function shownOf(cell: Cell): string {
  try {
    return splitSecrets(cell, "").shown;
  } catch {
    return "";
  }
}

/** Whether a file's text has a region that students must not get. */
export const hasSecrets = (text: string): boolean => text.search(MARKER) >= 0;
