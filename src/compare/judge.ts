/** The rules that turn one computed number into a verdict. */
import { ruleFor } from "./ids.js";
import { hasBound } from "./paper-schema.js";
import { parsePrinted, printedTolerance, type PrintedNumber } from "./printed-number.js";
import type { About, Check, PaperData, Tolerance, Verdict } from "./types.js";

export function allowance(rule: Tolerance, value: number, largest = Math.abs(value)): number {
  const { absolute = 0, relative = 0, ofLargest = 0 } = rule;
  return Math.max(absolute, relative * Math.abs(value), ofLargest * largest);
}

/** The margin lets a difference of exactly one printed unit pass despite binary rounding. */
export function within(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) <= tolerance * (1 + 1e-9);
}

export function finiteOrNull(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

export function notFinite(computed: number, reference?: number): string | undefined {
  if (!Number.isFinite(computed)) return `The computed value is ${computed}.`;
  if (reference !== undefined && !Number.isFinite(reference))
    return `The reference is ${reference}.`;
  return undefined;
}

type Ruling = [verdict: Verdict, tolerance: number | null, note: string | null, about?: About];

export function judgePublished(
  paper: PaperData,
  id: string,
  printed: PrintedNumber,
  computed: number,
  reference?: number,
): Check {
  const broken = notFinite(computed, reference);
  const [verdict, tolerance, note, about]: Ruling = broken
    ? ["failed", printed.unit, broken]
    : (asNotComparable(paper, id) ??
      asErratum(paper, id, printed, computed, reference) ??
      asUnresolved(paper, id, printed, computed) ??
      asQuoted(paper, id, printed, computed) ??
      asMatch(paper, id, printed, computed));
  const values = { computed: finiteOrNull(computed), reference: finiteOrNull(reference) };
  return {
    id,
    published: printed.text,
    ...values,
    tolerance,
    verdict,
    note,
    ...(about && { about }),
  };
}

function asNotComparable(paper: PaperData, id: string): Ruling | undefined {
  const rule = ruleFor(paper.notComparable, id);
  return rule && ["not comparable", null, rule.reason];
}

/** An erratum or a pin was argued for one printed value, and says nothing about another. */
function changedSince(recorded: string, printed: PrintedNumber): Ruling | undefined {
  if (recorded === printed.text || parsePrinted(recorded)?.value === printed.value)
    return undefined;
  return ["failed", printed.unit, `paper.json records this value as ${recorded}.`];
}

function asErratum(
  paper: PaperData,
  id: string,
  printed: PrintedNumber,
  computed: number,
  reference?: number,
): Ruling | undefined {
  const erratum = paper.errata.find((entry) => Object.hasOwn(entry.printed, id));
  if (!erratum) return undefined;
  const changed = changedSince(erratum.printed[id], printed);
  if (changed) return changed;
  if (reference === undefined)
    return ["failed", null, "An erratum needs an independent reference."];
  const tolerance = hasBound(erratum) ? allowance(erratum, reference) : printed.unit;
  if (!within(computed, reference, tolerance)) {
    return ["failed", tolerance, "Listed as an erratum, but our value misses the reference."];
  }
  if (within(printed.value, reference, Math.max(tolerance, printedTolerance(printed)))) {
    return ["failed", tolerance, "Listed as an erratum, but the printed value fits the reference."];
  }
  return ["erratum", tolerance, erratum.cause, erratum.about];
}

function asUnresolved(
  paper: PaperData,
  id: string,
  printed: PrintedNumber,
  computed: number,
): Ruling | undefined {
  const entry = paper.unresolved.find(({ values }) => Object.hasOwn(values, id));
  if (!entry) return undefined;
  const { pinned, printed: recorded } = entry.values[id];
  const tolerance = allowance(hasBound(entry) ? entry : { relative: 1e-6 }, pinned);
  return (
    changedSince(recorded, printed) ??
    (within(computed, pinned, tolerance)
      ? ["unresolved", tolerance, entry.tried, entry.about]
      : ["failed", tolerance, `Our value has drifted from its pin, ${pinned}.`])
  );
}

function asQuoted(
  paper: PaperData,
  id: string,
  printed: PrintedNumber,
  computed: number,
): Ruling | undefined {
  const rule = ruleFor([...paper.inputs, ...paper.quoted], id);
  if (!rule) return undefined;
  if (!hasBound(rule)) return ["quoted", null, rule.reason];
  const tolerance = Math.max(printedTolerance(printed), allowance(rule, printed.value));
  return within(computed, printed.value, tolerance)
    ? ["quoted", tolerance, rule.reason]
    : ["failed", tolerance, "This quoted value is further from ours than paper.json allows."];
}

/** The note of a value that simply differs. */
export const DIGITS_APART = "More than one unit of the last printed digit apart.";

function asMatch(paper: PaperData, id: string, printed: PrintedNumber, computed: number): Ruling {
  const own = printedTolerance(printed);
  const isUncertain = own > printed.unit;
  if (within(computed, printed.value, own)) {
    return ["reproduced", own, isUncertain ? "Within the printed uncertainty." : null];
  }
  const rule = ruleFor(paper.tolerances, id);
  if (!rule) return ["failed", own, isUncertain ? "Beyond the printed uncertainty." : DIGITS_APART];
  const tolerance = Math.max(own, allowance(rule, printed.value));
  return within(computed, printed.value, tolerance)
    ? ["agrees", tolerance, rule.reason]
    : ["failed", tolerance, "Outside the tolerance that paper.json states."];
}
