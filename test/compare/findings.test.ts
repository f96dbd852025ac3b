// Subjects, rivals and the printed shape, from a cell to the report, the pages and the exports.
import { beforeAll, expect, test } from "vitest";
import { notebook, paperFile, workspace } from "../support/workspace.js";

const argument = { where: "p. 3", right: "2.5", evidence: "A series.", assumed: "Unit length." };
const space = workspace({
  "data/p/t.csv": "n,a,b,size\nx,1.50,3.0,10\ny,5.2,4.0,20\n",
  "data/p/paper.json": paperFile({
    summary: "One <sentence>.",
    tables: {
      t: { caption: "Table 1", rowHeading: "Mode", labels: { a: ["Both", "A"], b: ["Both", "B"] } },
    },
    inputs: [{ checks: ["t/size"], reason: "The mesh." }],
    tolerances: [{ checks: ["t/b"], absolute: 0.5, reason: "A coarse mesh." }],
    errata: [
      {
        title: "Swapped digits.",
        cause: "A misprint.",
        printed: { "t/a/y": "5.2" },
        about: "paper",
        ...argument,
      },
    ],
    claims: {
      formula: {
        statement: "Eq. 1 holds.",
        about: "copy",
        printed: "a + b",
        cause: "A lost sign.",
        ...argument,
      },
      quick: { statement: "It is quick.", timing: true },
    },
    verified: { newer: { statement: "A later check.", absolute: 1 } },
    withdrawn: { gone: "It was unfair." },
    since: { 2: ["newer"] },
  }),
  "notebooks/p.ipynb": notebook(
    'import { loadPaper } from "greenbook"; const paper = loadPaper("p");',
    `paper.compare("t/a", [1.5, 2.5], { reference: [1.5, 2.5] });
     paper.compare("t/b", [3.3, 4.3], { rival: [3.4, 9], rivalName: "exact" });`,
    'paper.claim("formula", false, "Off by 2."); paper.claim("quick", false, "3 s."); paper.claim("gone", false, "No.");',
  ),
});
let printed;
beforeAll(async () => void (printed = await space.greenbook("run")));

test("a check is weak if its rival passes too, and inputs get no verdict", () => {
  const checks = space.papers().p.checks.map(({ id, verdict, weak }) => [id, verdict, weak]);
  expect(checks).toEqual([
    ["t/a/x", "reproduced", undefined],
    ["t/a/y", "erratum", undefined],
    ["t/b/x", "agrees", true],
    ["t/b/y", "agrees", undefined],
    ["newer", "not comparable", undefined],
  ]);
});

test("the tally holds against the paper only what is about the paper", () => {
  expect(printed.code).toBe(0);
  expect(printed.text).toContain(
    "1 reproduced, 2 agrees, 1 erratum, 1 not comparable (1 weak); claims: 1 not comparable, 1 timed; not held against the paper: 1 about our copy",
  );
  expect(space.papers().p.claims.map((claim) => claim.about)).toEqual([
    "copy",
    "implementation",
    undefined,
  ]);
  expect(space.read("out/index.html")).toContain("One &#60;sentence&#62;.");
});

test("the errata page argues each finding under its subject, and links to its cell", () => {
  const [, paper, copy, ours] = space.read("out/errata.html").split("<h3");
  for (const fact of [...Object.values(argument), "5.2", "A misprint.", "p.html#cell-2"]) {
    expect(paper).toContain(fact);
  }
  for (const fact of ["About our copy", "a + b", "A lost sign.", "p.html#cell-3"])
    expect(copy).toContain(fact);
  expect(ours).toContain("It is quick.");
});

test("LaTeX gets the table in its printed shape", async () => {
  await space.greenbook("export", "out/p.ipynb", "--format", "tex");
  expect(space.read("exports/p/t.tex")).toMatch(
    /multicolumn\{2\}\{c\}\{Both\}[^]*Mode & A & B[^]*x & 1\.50 & 3\.0/,
  );
});
