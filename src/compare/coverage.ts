/** What a paper's data expects a notebook to check, and what becomes of the rest. */
import { isUnder, matches, ruleFor } from "./ids.js";
import type { Check, Claim, PaperData, Results } from "./types.js";

export function withoutValue(
  paper: PaperData,
  id: string,
  verdict: Check["verdict"],
  note: string,
): Check {
  const published = paper.published.get(id)?.text ?? null;
  return { id, published, computed: null, reference: null, tolerance: null, verdict, note };
}

/** The published values that need a verdict: all but the inputs. */
function toBeJudged(paper: PaperData): string[] {
  return [...paper.published.keys(), ...paper.curves.keys()].filter(
    (id) => !ruleFor(paper.inputs, id),
  );
}

export const UNCHECKED = "No cell checked this.";

/** A failed check for every published value, verification and claim that `results` lacks. */
export function unchecked(paper: PaperData, { checks, claims }: Results): Check[] {
  const done = new Set(checks.map((check) => check.id));
  return [
    ...toBeJudged(paper).filter((id) => !done.has(id)),
    ...Object.keys(paper.verified).filter((key) => !checks.some(({ id }) => isUnder(id, key))),
    ...Object.keys(paper.claims).filter((key) => !claims.some(({ id }) => id === key)),
  ].map((id) => withoutValue(paper, id, "failed", UNCHECKED));
}

/** A notebook of an earlier edition does not fail by what the data has asked for since. */
export function excusedByEdition(paper: PaperData, edition: number, check: Check): Check {
  const [needed] =
    Object.entries(paper.since).find(
      ([later, ids]) => +later > edition && matches(ids, check.id),
    ) ?? [];
  if (check.verdict !== "failed" || needed === undefined) return check;
  const note = `Needs edition ${needed} of the notebook; this is edition ${edition}.`;
  return { ...check, tolerance: null, verdict: "not comparable", note };
}

/** Whether a value is the one that paper.json holds, whatever the order of their keys. */
function same(stored: unknown, value: unknown): boolean {
  if (typeof stored !== "object" || typeof value !== "object" || !stored || !value) {
    return stored === value;
  }
  const entries = Object.entries(stored);
  const alike = Array.isArray(stored) === Array.isArray(value);
  if (!alike || entries.length !== Object.keys(value).length) return false;
  return entries.every(([key, item]) => same(item, (value as Record<string, unknown>)[key]));
}

export type ChangeNote = (id: string) => string | undefined;

/** Says for a check which of the notebook's parameters, if any, takes it away from the paper. */
export function changedParameters(paper: PaperData, used: Record<string, unknown>): ChangeNote {
  const unknown = Object.keys(used).find((name) => !Object.hasOwn(paper.parameters, name));
  if (unknown !== undefined) {
    throw new RangeError(`Declare "${unknown}" under "parameters" in ${paper.id}'s paper.json.`);
  }
  const changed = Object.entries(paper.parameters).filter(
    ([name, { value }]) => name in used && !same(value, used[name]),
  );
  return (id) => {
    const found = changed.find(([, { affects }]) => matches(affects, id));
    if (!found) return undefined;
    const [name, { value }] = found;
    return `Needs ${name} = ${JSON.stringify(value)}; it is ${JSON.stringify(used[name])}.`;
  };
}

/** Everything that the data or changed parameters put out of reach, so that no cell has to compute it. */
export function outOfReach(paper: PaperData, noteFor: ChangeNote): Results {
  const checks = [...toBeJudged(paper), ...Object.keys(paper.verified)].flatMap((id) => {
    const note = ruleFor(paper.notComparable, id)?.reason ?? noteFor(id);
    return note ? [withoutValue(paper, id, "not comparable", note)] : [];
  });
  const claims = Object.entries(paper.claims).flatMap(([id, { statement }]): Claim[] => {
    const measured = noteFor(id);
    return measured ? [{ id, statement, verdict: "not comparable", measured }] : [];
  });
  return { checks, claims };
}

/** One entry per id, the later one winning. With `keepFailures`, nothing replaces a failure. */
export function mergeResults(all: Results[], keepFailures: boolean): Results {
  const checks = new Map<string, Check>();
  for (const check of all.flatMap((results) => results.checks)) {
    if (!keepFailures || checks.get(check.id)?.verdict !== "failed") checks.set(check.id, check);
  }
  const claims = new Map(all.flatMap((results) => results.claims).map((c) => [c.id, c]));
  return { checks: [...checks.values()], claims: [...claims.values()] };
}
