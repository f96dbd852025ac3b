/** Counts verdicts and lists findings, keeping apart what is and is not held against a paper. */
import { CLAIM_VERDICTS, SUBJECTS, VERDICTS } from "./types.js";
import type { About, Argument, Check, Claim, PaperData, Results } from "./types.js";

export interface Finding extends Argument {
  verdict: "erratum" | "unresolved" | "does not hold";
  about: About;
  title: string;
  /** The cause, what was tried, or what was measured. */
  detail: string;
  /** Of its checks, or of its claim. */
  ids: string[];
  printed?: string;
  cause?: string;
}

/** How each subject reads after "about". */
export const SUBJECT_NAMES: Record<About, string> = {
  paper: "the paper",
  copy: "our copy",
  reconstruction: "our reconstruction",
  implementation: "our implementation",
};

/** Where the data doesn't say, a time measures our code, and anything else the paper. */
export function subjectOf({ about, timing }: { about?: About; timing?: boolean }): About {
  return about ?? (timing ? "implementation" : "paper");
}

export type Counts = [name: string, count: number][];

export interface Tally {
  checks: Counts;
  claims: Counts;
  /** How many of the checks a rival passes too. */
  weak: number;
  /** Errata and refuted claims that are not about the paper, and so not among the counts above. */
  aside: Counts;
}

export function tally({ checks, claims }: Results): Tally {
  const count = (names: readonly string[], found: string[]): Counts =>
    names
      .map((name): Counts[number] => [name, found.filter((one) => one === name).length])
      .filter(([, number]) => number > 0);
  const isAside = (item: Check | Claim): boolean =>
    (item.verdict === "erratum" || item.verdict === "does not hold") && subjectOf(item) !== "paper";
  const verdicts = (items: (Check | Claim)[]): string[] =>
    items.filter((item) => !isAside(item)).map((item) => item.verdict);
  // A time of our code says nothing for or against a paper, and must not change the tally from run to run.
  const untimed = claims.filter((claim) => !claim.timing || subjectOf(claim) !== "implementation");
  const timed: Counts =
    untimed.length < claims.length ? [["timed", claims.length - untimed.length]] : [];
  const subjects = [...checks, ...untimed].filter(isAside).map(subjectOf);
  return {
    checks: count(VERDICTS, verdicts(checks)),
    claims: [...count(CLAIM_VERDICTS, verdicts(untimed)), ...timed],
    weak: checks.filter((check) => check.weak).length,
    aside: count(SUBJECTS, subjects).map(([name, n]) => [
      `about ${SUBJECT_NAMES[name as About]}`,
      n,
    ]),
  };
}

export function describeTally(results: Results): string {
  const { checks, claims, weak, aside } = tally(results);
  const list = (counts: Counts): string => counts.map(([name, n]) => `${n} ${name}`).join(", ");
  return [
    (list(checks) || "no checks") + (weak > 0 ? ` (${weak} weak)` : ""),
    ...(claims.length > 0 ? [`claims: ${list(claims)}`] : []),
    ...(aside.length > 0 ? [`not held against the paper: ${list(aside)}`] : []),
  ].join("; ");
}

/** The errata, open differences and refuted claims that this run showed. */
export function findings(paper: PaperData | undefined, { checks, claims }: Results): Finding[] {
  const shown = (listed: object, verdict: string): string[] =>
    checks.filter((c) => Object.hasOwn(listed, c.id) && c.verdict === verdict).map(({ id }) => id);
  const errata = (paper?.errata ?? []).map(({ printed, cause, ...entry }): Finding => {
    const ids = shown(printed, "erratum");
    return { ...entry, verdict: "erratum", about: subjectOf(entry), detail: cause, ids };
  });
  const unresolved = (paper?.unresolved ?? []).map(({ values, tried, ...entry }): Finding => {
    const ids = shown(values, "unresolved");
    return { ...entry, verdict: "unresolved", about: subjectOf(entry), detail: tried, ids };
  });
  const refuted = claims
    .filter((claim) => claim.verdict === "does not hold")
    .map((claim): Finding => ({
      ...paper?.claims[claim.id],
      verdict: "does not hold",
      about: subjectOf(claim),
      title: claim.statement,
      detail: claim.measured,
      ids: [claim.id],
    }));
  return [...errata, ...refuted, ...unresolved].filter(({ ids }) => ids.length > 0);
}
