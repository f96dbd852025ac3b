import { comparePublished, publishedUnder, verifyAgainst } from "../compare/compare.js";
import type { RivalOptions, Values } from "../compare/compare.js";
import { changedParameters, mergeResults, outOfReach } from "../compare/coverage.js";
import { subjectOf } from "../compare/findings.js";
import { findPaper } from "../compare/read-paper.js";
import type { TableEntry } from "../compare/read-table.js";
import type { Check, Claim, ClaimEntry, Results } from "../compare/types.js";
import { currentFolder } from "../files/disk.js";
import { InputError } from "../files/input-error.js";
import { printOnce } from "../numerics/contract.js";
import { refuse, requireChoice, requireOptions } from "../numerics/validate.js";
import { newDisplayId, RESULTS_TYPE, show, type Bundle } from "./output.js";
import { checksBundle } from "./comparison.js";
import { compareFigure, type CompareFigureOptions, type ComputedCurves } from "./figure.js";
import { plotLines } from "./plots/plot-lines.js";
import { claimBundle, summaryBundle } from "./results.js";

const RIVAL_OPTIONS = ["rival", "rivalName"];

/** A paper's published values, and the calls that check them. */
export interface Paper {
  readonly id: string;
  /** The checks and claims made so far. */
  readonly results: Results;
  /** One published value, such as "table-1/exact/mode-2". */
  number(id: string): number;
  /** The published values under an id, such as the column "table-1/exact", in order. */
  numbers(id: string): number[];
  /** The same with their rows and columns, for the values of a table. */
  entries(id: string): TableEntry[];
  /** Gives the published values under `id` their verdicts, and shows them as a table. */
  compare(id: string, computed: Values, options?: RivalOptions & { reference?: Values }): void;
  /** Gives a digitised figure its verdict, and draws its points over our curve. */
  compareFigure(
    id: string,
    computed: ComputedCurves,
    options?: CompareFigureOptions,
  ): Promise<void>;
  /** Checks results that have no printed number against an exact or independent solution. */
  verify(id: string, computed: Values, reference: Values, options?: RivalOptions): void;
  /** Gives a claim from the prose its verdict, with the measurement that decides it. */
  claim(id: string, holds: boolean, measured: string): void;
}

/**
 * Reads data/ID and shows the paper's summary, which fills in as later cells make their checks.
 * Where `parameters` differ from those in paper.json, the checks they affect are not comparable.
 */
export function loadPaper(id: string, parameters: Record<string, unknown> = {}): Paper {
  if (typeof id !== "string") refuse("id", "the name of a folder in data/", id);
  const data = findPaper(id, currentFolder());
  if (!data) throw new InputError(`There is no data/${id}/paper.json here or in a folder above.`);
  for (const message of data.warnings) printOnce(message);
  const changeNote = changedParameters(data, parameters);
  const skipped = outOfReach(data, changeNote);
  let results = skipped;

  const displayId = newDisplayId();
  const showSummary = (update: boolean): void => {
    const payload = { paper: id, summary: true, ...skipped };
    show({ ...summaryBundle(data, results), [RESULTS_TYPE]: payload }, { displayId, update });
  };
  const record = (bundle: Bundle, added: Results): void => {
    show({ ...bundle, [RESULTS_TYPE]: { paper: id, ...added } });
    results = mergeResults([results, added], false);
    showSummary(true);
  };
  const recordChecks = (target: string, judged: Check[]): void => {
    if (judged.length === 0) throw new RangeError(`${target}: there are no values to check.`);
    const checks = judged.map((check): Check => {
      const note = changeNote(check.id);
      // NaN is wrong whatever the parameters.
      if (!note || check.computed === null) return check;
      const { id, published, computed, reference } = check;
      return {
        id,
        published,
        computed,
        reference,
        tolerance: null,
        verdict: "not comparable",
        note,
      };
    });
    record(checksBundle(data, target, checks), { checks, claims: [] });
  };
  const numbers = (target: string): number[] =>
    publishedUnder(data, target).map((check) => data.published.get(check)!.value);

  showSummary(false);
  return {
    id,
    get results() {
      return results;
    },
    numbers,
    number(target) {
      const values = numbers(target);
      if (values.length > 1) throw new RangeError(`${target} has several values: use numbers().`);
      return values[0];
    },
    entries: (target) =>
      publishedUnder(data, target).map((check) => {
        const { row, column } = data.places.get(check) ?? refuse("id", "within a table", target);
        return { row, column, ...data.published.get(check)! };
      }),
    compareFigure(target, computed, options = {}) {
      const { checks, lines } = compareFigure(data, target, computed, options);
      recordChecks(target, checks);
      return plotLines(lines);
    },
    compare(target, computed, options = {}) {
      requireOptions("compare", options, ["reference", ...RIVAL_OPTIONS]);
      recordChecks(target, comparePublished(data, target, computed, options.reference, options));
    },
    verify(target, computed, reference, options = {}) {
      requireOptions("verify", options, RIVAL_OPTIONS);
      recordChecks(target, verifyAgainst(data, target, computed, reference, options));
    },
    claim(target, holds, measured) {
      const withdrawn = Object.hasOwn(data.withdrawn, target);
      if (!withdrawn) requireChoice("The claim's id", target, Object.keys(data.claims));
      requireChoice("holds", holds, [true, false]);
      // A comparison with NaN is false, and would pass for a finding.
      if (typeof measured !== "string" || measured === "" || /\bNaN\b/.test(measured)) {
        refuse(`The measurement for ${target}`, "a text without NaN", measured);
      }
      const entry: ClaimEntry = withdrawn
        ? { statement: data.withdrawn[target] }
        : data.claims[target];
      const { statement, timing } = entry;
      const aside = withdrawn || changeNote(target);
      const verdict = aside ? "not comparable" : holds ? "holds" : "does not hold";
      const about = verdict === "does not hold" ? subjectOf(entry) : entry.about;
      const claim: Claim = {
        id: target,
        statement,
        verdict,
        measured,
        ...(timing && { timing }),
        ...(about && { about }),
      };
      record(claimBundle(claim), { checks: [], claims: [claim] });
    },
  };
}
