import { createHash } from "node:crypto";
import type { Cell } from "./format.js";

/** Keeps each valid id, and derives the missing ones from the source so that they are stable. */
export function withIds(cells: Cell[]): Cell[] {
  const taken = new Set<string>();
  // Equal cells try the same ids in turn, so each goes on from where the last one stopped.
  const reached = new Map<string, string>();
  return cells.map((cell) => {
    const kind = JSON.stringify([cell.id, cell.source]);
    let id = reached.get(kind) ?? cell.id;
    while (!/^[\w-]{1,64}$/.test(id) || taken.has(id)) {
      id = createHash("sha256")
        .update(id + cell.source)
        .digest("hex")
        .slice(0, 8);
    }
    taken.add(id);
    reached.set(kind, id);
    return { ...cell, id };
  });
}
