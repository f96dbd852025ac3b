import { expect, test } from "vitest";
import { findPaper } from "../../dist/compare/read-paper.js";
import { withIds } from "../../dist/notebook/cell-ids.js";
import { readNotebook } from "../../dist/notebook/files.js";
import { notebook, paperFile, workspace } from "../support/workspace.js";

const nested = (file, depth) =>
  JSON.stringify(file).replace('"DEEP"', "[".repeat(depth) + "]".repeat(depth));

test("JSON nested 5,000 deep is refused in one line, and brackets in text don't count", () => {
  const book = { ...notebook(`"\\"${"[".repeat(5000)}`), metadata: { deep: "DEEP" } };
  const paper = paperFile({ tables: {}, parameters: { p: { value: "DEEP", affects: [] } } });
  const space = workspace();
  const readers = [
    (depth) => readNotebook(space.write("n.ipynb", nested(book, depth))),
    (depth) =>
      space.write("data/p/paper.json", nested(paper, depth)) && findPaper("p", space.folder),
  ];
  for (const read of readers) {
    expect(read(490)).toBeDefined();
    expect(() => read(5000)).toThrow(/^Can't read .*nested more than 500 deep\.$/);
  }
});

test("identical cells get ids of their own, with the same work for each", () => {
  let reads = 0;
  const cell = { cell_type: "code", id: "", metadata: {} };
  Object.defineProperty(cell, "source", { get: () => (reads++, "1") });
  const cells = withIds(Array(2000).fill(cell));
  expect(new Set(cells.map(({ id }) => id)).size).toBe(2000);
  expect(reads).toBeLessThan(3 * 2000);
  expect(cells[0].id).toBe("6b86b273");
});
