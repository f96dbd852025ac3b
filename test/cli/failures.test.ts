import { cpSync, symlinkSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { isAlive, notebook, paperFile, ROOT, start, workspace } from "../support/workspace.js";

describe("one run of notebooks that go wrong in different ways", () => {
  const checking = (id, call) => ({
    [`data/${id}/paper.json`]: paperFile(),
    [`data/${id}/t.csv`]: "n,a\nx,1.5\ny,2.5\n",
    [`notebooks/${id}.ipynb`]: notebook(
      `import { loadPaper } from "greenbook"; loadPaper("${id}").${call}`,
    ),
  });
  const space = workspace({
    "notebooks/a-throws.ipynb": notebook("1", 'throw new Error("boom")', 'console.log("after")'),
    "notebooks/b-dies.ipynb": notebook("process.exit(3)"),
    "notebooks/c-rejects.ipynb": notebook('void Promise.reject(new Error("unheeded"))'),
    "notebooks/d-mistyped.ipynb": notebook(
      'import { linspace } from "greenbook"; linspace("0", 1, 2)',
    ),
    ...checking("e-nan", 'compare("t/a", [NaN, 2.5])'),
    ...checking("f-dropped", 'compare("t/a/x", 1.5)'),
    "notebooks/g-prints.ipynb": notebook(
      "const n = 5000",
      "for (let i = 0; i < { n }.n; i++) console.log(i)",
    ),
  });
  let result;
  beforeAll(async () => void (result = await space.greenbook("run")));

  test("exits with 1", () => expect(result.code).toBe(1));

  test.each([
    /FAILED a-throws, cell 2 .*\n {2}Error: boom/,
    /FAILED b-dies, cell 1 .*\n {2}The kernel died \(exit code 3/,
    /FAILED c-rejects, cell 1 .*\n.*unheeded/,
    /FAILED d-mistyped, cell 1 .*\n.*'string' is not assignable to parameter of type 'number'/,
    /FAILED e-nan t\/a\/x: The computed value is NaN/,
    /FAILED f-dropped t\/a\/y: No cell checked this/,
    /g-prints +ok/,
  ])("prints %s", (pattern) => expect(result.text).toMatch(pattern));

  test("stops a notebook at its first error", () => {
    expect(readNotebook(space.path("out/a-throws.ipynb")).cells[2].outputs).toEqual([]);
    expect(space.read("out/index.html")).toContain("a-throws.html#cell-2");
  });

  test("loses none of 5,000 lines", () => {
    const [{ text }] = readNotebook(space.path("out/g-prints.ipynb")).cells[1].outputs;
    expect(text).toBe(Array.from({ length: 5000 }, (_, i) => `${i}\n`).join(""));
  });
});

test("a cell that hangs is named, its kernel ended, and the next notebook run", async () => {
  const hang = `require("fs").writeFileSync("../pid", String(process.pid)); await 0; for (;;);`;
  const space = workspace({
    "notebooks/a.ipynb": notebook(hang),
    "notebooks/b.ipynb": notebook("1"),
  });
  const { code, text } = await space.greenbook("run", "--timeout", "8", "--jobs", "1");
  expect(code).toBe(1);
  expect(text).toMatch(/FAILED a, cell 1 .*\n {2}It timed out after 8 s/);
  expect(text).toMatch(/b +ok/);
  expect(isAlive(Number(space.read("pid")))).toBe(false);
});

test("with the real paper, a changed digit and a broken solver each fail by name", async () => {
  // A copy of the package, so that its solver can be broken.
  const space = workspace();
  for (const name of ["package.json", "bin", "dist", "assets", "data"]) {
    cpSync(`${ROOT}/${name}`, space.path(name), { recursive: true });
  }
  symlinkSync(`${ROOT}/node_modules`, space.path("node_modules"), "junction");
  space.write("notebooks/node_modules/.keep", "");
  symlinkSync(space.folder, space.path("notebooks/node_modules/greenbook"), "junction");
  cpSync(`${ROOT}/notebooks/zhang-chen-1991.ipynb`, space.path("notebooks/zhang-chen-1991.ipynb"));
  space.edit("data/zhang-chen-1991/table-1.csv", "0.567104E+6", "0.567124E+6");
  space.edit("dist/methods/torsion/perturbation.js", "lambda - lambda * own", "lambda / (1 + own)");

  const { code, text } = await start(process.execPath, ["bin/greenbook.js", "run"], {
    cwd: space.folder,
  }).done;
  expect(code).toBe(1);
  expect(text).toContain("FAILED zhang-chen-1991 table-1/static-10/mode-2:");
  expect(text).toContain("FAILED zhang-chen-1991 table-1/dynamic-6/mode-5:");
  expect(text).not.toContain("FAILED zhang-chen-1991 table-1/static-6");
  expect(text).toMatch(/stored outputs are stale in cells .*\b29\b/);
});

test.each([
  [["run", "cut.ipynb"], /cut\.ipynb is not valid JSON: .* line 2/],
  [["run", "shape.ipynb"], /shape\.ipynb is not a valid notebook: cells\[0\]\.source/],
  [["run", "old.ipynb"], /only nbformat 4/],
  [["run", "bad-data"], /t\.csv, row 2, column 2/],
  [["run", "nothing"], /"nothing" is neither a file nor an id. The ids are: bad-data, fine/],
  [["run", "fine", "--out", "notebooks"], /would overwrite/],
  [["run", "fine", "--set", "m=1"], /"m" is not a parameter. The parameters are: n/],
  [["run", "fine", "--set", "n=2", "--update"], /takes no --set/],
  [["run", "fine", "--timeout", "soon"], /--timeout takes a positive number/],
  [["run", "--fast"], /Unknown option '--fast'/],
  [["walk"], /"walk" is not a command/],
  [[], /Usage: greenbook/],
])("greenbook %j exits with 2 and the cause", async (args, message) => {
  const { code, text } = await workspace({
    "cut.ipynb": '{\n"cells": [] "nbformat"',
    "shape.ipynb": notebook({ source: 3 }),
    "old.ipynb": { nbformat: 3, worksheets: [] },
    "notebooks/fine.ipynb": notebook({
      source: "const n = 1;",
      metadata: { tags: ["parameters"] },
    }),
    "notebooks/bad-data.ipynb": notebook("1"),
    "data/bad-data/paper.json": paperFile(),
    "data/bad-data/t.csv": "n,a\nx,one\n",
  }).greenbook(...args);
  expect(text).toMatch(message);
  expect(text).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
});
