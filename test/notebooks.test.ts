import { readdirSync, readFileSync } from "node:fs";
import { check, resolveConfig } from "prettier";
import { describe, expect, test } from "vitest";
import { mergeResults } from "../dist/compare/coverage.js";
import { findings, tally } from "../dist/compare/findings.js";
import { findPaper } from "../dist/compare/read-paper.js";
import { isCheck } from "../dist/coursework/nbgrader.js";
import { studentCopy } from "../dist/coursework/student-copy.js";
import { readNotebook } from "../dist/notebook/files.js";
import { hasTag } from "../dist/notebook/format.js";
import { recordedResults } from "../dist/notebook/outputs.js";
import { parameterNames } from "../dist/notebook/parameters.js";

const names = readdirSync("notebooks").filter((name) => name.endsWith(".ipynb"));

test("every paper in data/ has its notebook", () => {
  expect(names).toEqual(readdirSync("data").map((id) => `${id}.ipynb`));
});

describe.each(names)("the stored %s", (name) => {
  const text = readFileSync(`notebooks/${name}`, "utf8");
  const notebook = readNotebook(`notebooks/${name}`);
  const code = notebook.cells.filter((cell) => cell.cell_type === "code");
  const [id, results] = [name.replace(".ipynb", ""), mergeResults(recordedResults(notebook), true)];

  test("is nbformat 4.5, under 2 MB, with a parameters cell", () => {
    expect(JSON.parse(text)).toMatchObject({ nbformat: 4, nbformat_minor: 5 });
    expect(Buffer.byteLength(text)).toBeLessThan(2e6);
    expect(code.filter((cell) => cell.metadata.tags?.includes("parameters"))).toHaveLength(1);
  });

  test("takes --set full, and has five exercises that a student copy hides", () => {
    expect(parameterNames(notebook)).toContain("full");
    const { cells } = studentCopy(notebook, "id", name);
    const checks = cells.filter(isCheck);
    expect(checks.length).toBeGreaterThanOrEqual(5);
    expect(checks.filter((cell) => !cell.source.includes("hint"))).toEqual([]);
    const blanks = cells.filter((cell) => cell.source.includes("YOUR CODE HERE"));
    expect(blanks.length).toBeGreaterThanOrEqual(5);
  });

  test("builds the method in short cells, and has a sketch, sliders and a cover", () => {
    const lines = (cell) => cell.source.split("\n").length;
    const method = code.filter((cell) => hasTag(cell, "method"));
    expect(method.reduce((sum, cell) => sum + lines(cell), 0)).toBeLessThanOrEqual(160);
    expect(method.at(-1).source).toContain("paper.verify(");
    expect(code.filter((cell) => lines(cell) > 25).length).toBeLessThanOrEqual(3);
    expect(code.filter((cell) => hasTag(cell, "cover"))).toHaveLength(1);
    for (const call of [/plotSketch|sketchSpec/, /plotSliders/]) {
      expect(code.some(({ source }) => RegExp(`(${call.source})\\(`).test(source))).toBe(true);
    }
  });

  test("gives each `agrees` a rival, and argues each finding", () => {
    const rivalless = results.checks.filter((c) => c.verdict === "agrees" && !("rival" in c));
    expect(rivalless.map(({ id }) => id)).toEqual([]);
    const paper = findPaper(id, ".");
    for (const finding of findings(paper, results).filter((f) => f.verdict !== "unresolved")) {
      const ofClaim = finding.verdict === "erratum" ? [] : ["printed", "cause"];
      const missing = ["where", "right", "evidence", "assumed", ...ofClaim].filter(
        (key) => !finding[key],
      );
      expect(missing, finding.title).toEqual([]);
    }
  });

  test("has slips to plant, each at one place of the library", () => {
    const slips = JSON.parse(readFileSync(`scripts/slips/${id}.json`, "utf8"));
    expect(slips.length).toBeGreaterThanOrEqual(4);
    for (const { name, file, find } of slips) {
      expect(readFileSync(file, "utf8").split(find).length - 1, name).toBe(1);
    }
  });

  test("has the tally that the README gives", () => {
    const { checks, claims, aside } = tally(results);
    const count = (counts, name) => counts.find(([one]) => one === name)?.[1] ?? 0;
    const counts = [
      ...["reproduced", "agrees", "verified", "unresolved", "erratum"].map((v) => count(checks, v)),
      count(claims, "does not hold"),
      aside.reduce((sum, [, n]) => sum + n, 0),
    ];
    const row = readFileSync("README.md", "utf8")
      .split("\n")
      .find((line) => line.startsWith("|") && line.includes(name));
    expect(row.match(/(?<=\| +)\d+(?= +\|)/g).map(Number)).toEqual(counts);
  });

  test("holds the outputs of one clean run", () => {
    expect(code.map((cell) => cell.execution_count)).toEqual(code.map((_, i) => i + 1));
    const outputs = code.flatMap((cell) => cell.outputs);
    expect(outputs.filter((out) => out.output_type === "error" || out.name === "stderr")).toEqual(
      [],
    );
    const checks = recordedResults(notebook).flatMap((results) => results.checks);
    expect(checks.length).toBeGreaterThan(0);
    expect(checks.filter((one) => one.verdict === "failed")).toEqual([]);
  });

  test("has code cells in Prettier's format", async () => {
    const options = { ...(await resolveConfig("src/index.ts")), parser: "typescript" };
    for (const { source } of code) expect(await check(`${source}\n`, options), source).toBe(true);
  });
});
