import { allowance, within } from "../compare/judge.js";
import { INSPECT } from "../numerics/readable.js";
import { seededRandom } from "../numerics/sequences.js";
import { refuse, requireOptions } from "../numerics/validate.js";
import { show } from "./output.js";
import { asPlainBlock, badge, escapeHtml, formatNumber } from "./table.js";

/** How near an answer must be, and what to say if it is not. */
export interface AnswerOptions {
  /** Default, where no tolerance is given: a relative 1e-6. */
  relative?: number;
  absolute?: number;
  /** Shown with a wrong answer. */
  hint?: string;
}

const list = (values: unknown): unknown[] =>
  typeof values === "object" && values ? Array.from(values as ArrayLike<unknown>) : [values];

/** Its own inverse. */
function scramble(text: string): string {
  const random = seededRandom(text.length);
  return [...text].map((c) => String.fromCharCode(c.charCodeAt(0) ^ (256 * random()))).join("");
}

/**
 * An answer as a text for `checkAnswer`, so that reading a check doesn't give it away. It is no
 * secret from a student who sets out to decode it: for that, use hidden tests.
 */
export function sealAnswer(answer: number | ArrayLike<number>): string {
  const values = list(answer);
  if (values.length === 0 || !values.every(Number.isFinite)) refuse("answer", "finite", answer);
  return btoa(scramble(JSON.stringify(values)));
}

function unseal(sealed: string): number[] {
  try {
    return list(JSON.parse(scramble(atob(sealed)))) as number[];
  } catch {
    return refuse("expected", "numbers, or a text from sealAnswer", sealed);
  }
}

/**
 * Checks the answer to an exercise. It says so if the answer is right, and throws if not.
 * `expected` may be a text from `sealAnswer`.
 */
export function checkAnswer(
  what: string,
  answer: number | ArrayLike<number>,
  expected: number | ArrayLike<number> | string,
  options: AnswerOptions = {},
): void {
  requireOptions("checkAnswer", options, ["relative", "absolute", "hint"]);
  const given = list(answer);
  const wanted = typeof expected === "string" ? unseal(expected) : (list(expected) as number[]);
  if (wanted.length === 0 || !wanted.every(Number.isFinite)) refuse("expected", "finite", expected);
  const tolerance =
    (options.relative ?? options.absolute) === undefined ? { relative: 1e-6 } : options;

  const wrong = (cause: string): never => {
    const error = new Error([`${what}: ${cause}.`, options.hint].filter(Boolean).join(" "));
    // A student needs the feedback, and not our call stack.
    throw Object.assign(error, { [INSPECT]: () => `Not yet. ${error.message}` });
  };
  if (given.length !== wanted.length) wrong(`${wanted.length} values are due, not ${given.length}`);
  given.forEach((value, i) => {
    const which = given.length > 1 ? `value ${i + 1}` : "the answer";
    if (typeof value !== "number" || !Number.isFinite(value)) wrong(`${which} is ${value}`);
    else if (!within(value, wanted[i], allowance(tolerance, wanted[i]))) {
      wrong(`${which}, ${formatNumber(value, 8)}, is too ${value > wanted[i] ? "large" : "small"}`);
    }
  });
  show({
    "text/html": asPlainBlock(`<p>${badge("verified", "correct")} ${escapeHtml(what)}</p>`),
    "text/plain": `Correct: ${what}`,
  });
}
