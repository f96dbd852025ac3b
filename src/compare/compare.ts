/** Pairs what a cell computed with the published values or the references that it stands for. */
import { withoutValue } from "./coverage.js";
import { isUnder } from "./ids.js";
import { allowance, finiteOrNull, judgePublished, notFinite, within } from "./judge.js";
import type { Check, PaperData, Tolerance, Verdict } from "./types.js";

/** A number, a list, or an object whose keys continue the check id. */
export type Values = number | ArrayLike<number> | { [key: string]: Values };

type Leaves = Map<string, number[]>;

function leaves(id: string, values: Values, found: Leaves = new Map()): Leaves {
  if (typeof values === "number") return found.set(id, [values]);
  if (typeof values !== "object" || values === null || values instanceof Promise) {
    throw new TypeError(`${id}: expected a number, a list or an object of them; got ${values}.`);
  }
  if (Array.isArray(values) || ArrayBuffer.isView(values)) {
    const list = Array.from(values as ArrayLike<unknown>);
    const bad = list.findIndex((value) => typeof value !== "number");
    if (bad >= 0) throw new TypeError(`${id}: entry ${bad} is not a number: ${list[bad]}.`);
    return found.set(id, list as number[]);
  }
  for (const [key, inner] of Object.entries(values)) leaves(`${id}/${key}`, inner, found);
  return found;
}

export function publishedUnder(paper: PaperData, prefix: string): string[] {
  const all = [...paper.published.keys()];
  const ids = all.filter((id) => isUnder(id, prefix));
  if (ids.length > 0) return ids;
  const parent = prefix.slice(0, prefix.lastIndexOf("/") + 1);
  const siblings = all.filter((id) => id.startsWith(parent));
  const depth = siblings.length > 0 ? prefix.split("/").length : 1;
  const known = (siblings.length > 0 ? siblings : all).map((id) => id.split("/", depth).join("/"));
  throw new RangeError(
    `${paper.id} has no published value under "${prefix}". It has: ${[...new Set(known)].join(", ")}.`,
  );
}

function byCheckId(paper: PaperData, target: string, values: Values): Map<string, number> {
  const pairs = new Map<string, number>();
  for (const [prefix, list] of leaves(target, values)) {
    const ids = publishedUnder(paper, prefix);
    if (ids.length !== list.length) {
      throw new RangeError(`${prefix} has ${ids.length} published values; got ${list.length}.`);
    }
    ids.forEach((id, i) => pairs.set(id, list[i]));
  }
  return pairs;
}

/** What a plausible other method gives. A check that it would pass too is weak. */
export interface RivalOptions {
  /** In the shape of the computed values, or one number for all. */
  rival?: Values;
  /** Such as "the exact solution". */
  rivalName?: string;
}

const EVIDENCE: Verdict[] = ["reproduced", "agrees", "erratum", "verified"];

/** `rivalled` is the same check, made on the rival's value. */
export function withRival(check: Check, rivalled: Check, rivalName: string | undefined): Check {
  const weak = EVIDENCE.includes(check.verdict) && rivalled.verdict !== "failed";
  return {
    ...check,
    rival: rivalled.computed,
    ...(rivalName && { rivalName }),
    ...(weak && { weak }),
  };
}

/** A rival that is NaN, or that meets no check, would make a check look strong for nothing. */
function refuseIdleRivals(
  rivals: Map<string, number | number[]>,
  computed: Map<string, unknown>,
): void {
  for (const [id, values] of rivals) {
    if (!computed.has(id)) throw new RangeError(`${id} has a rival, but no computed value.`);
    if ([values].flat().some(Number.isNaN)) throw new RangeError(`The rival of ${id} is NaN.`);
  }
}

export function comparePublished(
  paper: PaperData,
  target: string,
  computed: Values,
  reference: Values = {},
  { rival = {}, rivalName }: RivalOptions = {},
): Check[] {
  const [ours, references] = [computed, reference].map((values) =>
    byCheckId(paper, target, values),
  );
  const rivals =
    typeof rival === "number"
      ? new Map([...ours.keys()].map((id) => [id, rival]))
      : byCheckId(paper, target, rival);
  refuseIdleRivals(rivals, ours);
  return [...ours].map(([id, value]) => {
    const judge = (x: number): Check =>
      judgePublished(paper, id, paper.published.get(id)!, x, references.get(id));
    return rivals.has(id)
      ? withRival(judge(value), judge(rivals.get(id)!), rivalName)
      : judge(value);
  });
}

/** The innermost of the keys that an id lies under. */
export function keyAbove(entries: object, id: string): string | undefined {
  const keys = Object.keys(entries).filter((key) => isUnder(id, key));
  return keys.sort((a, b) => b.length - a.length)[0];
}

/** One check for each number or list in `computed`. A list stands or falls by its worst entry. */
export function verifyAgainst(
  paper: PaperData,
  target: string,
  computed: Values,
  reference: Values,
  { rival = {}, rivalName }: RivalOptions = {},
): Check[] {
  const ours = leaves(target, computed);
  const shapedLikeOurs = (values: Values): Leaves =>
    typeof values === "number"
      ? new Map([...ours].map(([id, list]) => [id, list.map(() => values)]))
      : leaves(target, values);
  const [references, rivals] = [reference, rival].map(shapedLikeOurs);
  refuseIdleRivals(rivals, ours);
  return [...ours].map(([id, values]) => {
    const [key, withdrawn] = [paper.verified, paper.withdrawn].map((keys) => keyAbove(keys, id));
    if (withdrawn) return withoutValue(paper, id, "not comparable", paper.withdrawn[withdrawn]);
    if (key === undefined) {
      throw new RangeError(`Declare "${id}" and its tolerance under "verified" in paper.json.`);
    }
    const judge = (list: number[], name: string): Check => {
      const expected = references.get(id);
      if (list.length === 0 || expected?.length !== list.length) {
        throw new RangeError(
          `${name} has ${list.length} values, its reference ${expected?.length ?? 0}.`,
        );
      }
      return judgeWorst(id, paper.verified[key], list, expected);
    };
    const check = judge(values, id);
    if (!rivals.has(id)) return check;
    const other = judge(rivals.get(id)!, `The rival of ${id}`);
    if (other.reference === check.reference) return withRival(check, other, rivalName);
    const place = `at its own worst entry, which should be ${Number(other.reference?.toPrecision(6))}`;
    return withRival(check, other, rivalName ? `${rivalName}, ${place}` : place);
  });
}

function judgeWorst(
  id: string,
  rule: Tolerance & { statement: string },
  values: number[],
  expected: number[],
): Check {
  const largest = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const allowed = expected.map((value) => allowance(rule, value, largest));
  const excess = values.map((value, i) =>
    notFinite(value, expected[i]) ? Infinity : Math.abs(value - expected[i]) / allowed[i] || 0,
  );
  const i = excess.reduce((worst, value, k) => (value > excess[worst] ? k : worst), 0);
  const broken = notFinite(values[i], expected[i]);
  return {
    id,
    published: null,
    computed: finiteOrNull(values[i]),
    reference: finiteOrNull(expected[i]),
    tolerance: finiteOrNull(allowed[i]),
    verdict: !broken && within(values[i], expected[i], allowed[i]) ? "verified" : "failed",
    note: broken ?? rule.statement + (values.length > 1 ? ` (The worst of ${values.length}.)` : ""),
  };
}
