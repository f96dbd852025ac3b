/** A notebook's checks and claims: read from its outputs, and completed from the papers' data. */
import { excusedByEdition, mergeResults, unchecked } from "../compare/coverage.js";
import { findPaper } from "../compare/read-paper.js";
import type { PaperData, Results } from "../compare/types.js";
import { editionOf, type Notebook } from "./format.js";
import { recordedResults } from "./outputs.js";

/**
 * A notebook answers for the paper that it is named after, and for any other that it loads.
 * Whatever their data lists and no cell checked becomes a failed check.
 */
export function collectResults(
  notebook: Notebook,
  named: PaperData | undefined,
  folder: string,
): { results: Results; data: PaperData | undefined } {
  const recorded = recordedResults(notebook);
  const others = new Set(recorded.map(({ paper }) => paper).filter((id) => id !== named?.id));
  const papers = [named, ...[...others].map((id) => findPaper(id, folder))].flatMap((p) => p ?? []);
  const edition = editionOf(notebook);
  const each = papers.map((paper) => {
    const own = mergeResults(
      recorded.filter((output) => output.paper === paper.id),
      true,
    );
    const checks = [...own.checks, ...unchecked(paper, own)];
    return { ...own, checks: checks.map((check) => excusedByEdition(paper, edition, check)) };
  });
  const results = { checks: each.flatMap((r) => r.checks), claims: each.flatMap((r) => r.claims) };
  return { results, data: papers[0] };
}
