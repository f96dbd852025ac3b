/** A reader's edits, as the browser keeps them from visit to visit. */
import type { Cell, Notebook } from "../../notebook/format.js";

/** The reader's notebook without its outputs, and the cells that the page had at the time. */
export interface Saved {
  format: 1;
  notebook: Notebook;
  shipped: [id: string, source: string][];
}

const sources = (cells: Cell[]): Saved["shipped"] => cells.map(({ id, source }) => [id, source]);
const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Undefined if the reader has changed nothing. */
export function toSaved(own: Notebook, shipped: Notebook): Saved | undefined {
  if (same(sources(own.cells), sources(shipped.cells))) return undefined;
  const cells = own.cells.map((cell) =>
    cell.cell_type === "code" ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  return { format: 1, notebook: { ...own, cells }, shipped: sources(shipped.cells) };
}

/** The reader's notebook again, and a remark by cell id wherever the page has changed under an edit. */
export interface Restored {
  notebook: Notebook;
  remarks: Map<string, string>;
  rebuilt: boolean;
}

/** On a page that was rebuilt, the reader's edits go into its new cells. None is dropped. */
export function fromSaved(saved: Saved, shipped: Notebook): Restored {
  const remarks = new Map<string, string>();
  const now = new Map(shipped.cells.map((cell) => [cell.id, cell]));
  if (same(saved.shipped, sources(shipped.cells))) {
    // The page has the outputs of the cells that are as they were.
    const cells = saved.notebook.cells.map((cell) => {
      const original = now.get(cell.id);
      return original?.source === cell.source ? original : cell;
    });
    return { notebook: { ...saved.notebook, cells }, remarks, rebuilt: false };
  }
  const then = new Map(saved.shipped);
  const kept = new Set(saved.notebook.cells.map(({ id }) => id));
  const cells = shipped.cells.filter(({ id, source }) => kept.has(id) || then.get(id) !== source);
  const roleOf = (cell: Cell): unknown => Object(cell.metadata.nbgrader).grade_id;
  let place = 0;
  for (const cell of saved.notebook.cells) {
    const twin = cells.findIndex(
      (other) => other.id === cell.id || (roleOf(cell) && roleOf(other) === roleOf(cell)),
    );
    if (twin >= 0) place = twin + 1;
    if (then.get(cell.id) === cell.source) continue;
    if (twin < 0) {
      if (then.has(cell.id)) {
        remarks.set(cell.id, "Your version of a cell that the page has since changed or dropped.");
      }
      cells.splice(place++, 0, cell);
      continue;
    }
    const original = cells[twin];
    if (then.get(cell.id) !== original.source) {
      remarks.set(original.id, 'The page has a new version of this cell. "Reset" shows it.');
    }
    cells[twin] = { ...original, source: cell.source, outputs: cell.outputs };
  }
  return { notebook: { ...shipped, cells }, remarks, rebuilt: true };
}
