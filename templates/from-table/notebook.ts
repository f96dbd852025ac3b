// %% [markdown]
// # PAPER_ID
//
// The paper's table is in `data/PAPER_ID/`, beside `paper.json`, which takes the citation.
// Compute its values in `compute` below. Until you do, each of them fails.

// %%
import { loadPaper } from "greenbook";

const paper = loadPaper("PAPER_ID");

// %% [markdown]
// ## Table 1

// %%
// Rows: ROW_NAMES
// Columns: COLUMN_NAMES
function compute(row: string, column: string): number {
  return NaN;
}

// %%
const computed = paper.entries("table-1").map(({ row, column }) => compute(row, column));
paper.compare("table-1", computed);
