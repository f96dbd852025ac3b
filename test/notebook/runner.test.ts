import { beforeAll, describe, expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { withSettings } from "../../dist/notebook/parameters.js";
import { fromPercent, toPercent } from "../../dist/notebook/percent.js";
import { notebook, workspace } from "../support/workspace.js";

describe("one notebook's run", () => {
  const tagged = (tag, source) => ({ source, metadata: { tags: [tag] } });
  const cells = {
    parameters: tagged("parameters", 'const mass = 0, kind = "a";\nconst end: "x" | "y" = "x";'),
    widened: `const only = (k: "a" | "b") => k;
      [mass === 0 ? "bare" : "loaded", only(kind), end === "x"].join()`,
    raises: tagged("raises-exception", 'throw new Error("boom")'),
    looks: 'require("fs").existsSync("extra.csv")',
    declares: "let sum = 0, seen = 0; const n = 4; function count(): void { seen++; }",
    reads: "function twice(): number { return 2 * sum; }",
    loops: `const all: number[] = []; let own = 0;
      outer: for (let i = 0; i < n; i++) for (const j of [1, 2]) {
        if (j > 1) continue outer;
        sum += i; own++; count(); all.push(twice(), seen);
      }
      all.join()`,
    broken: tagged("raises-exception", 'while (true) if (++own > 9) throw "enough";'),
    kept: "await (async () => [sum, own, seen].join())()",
    object: "const point = { x: 1 };",
    unpacked: "const { x: across } = point; ({ across, n }).across",
    closes: "export let k = 1; const read = () => k, bump = () => ++k;",
    assigns:
      "let got = ''; for (const _ of [1, 2]) { k += 10; bump(); got += `${read()} ${k},`; } got",
    redeclares: "const k = 0; bump(); [read(), k].join()",
    casts: `function size() { return (
        [1, 2].slice() as number[]).length; }
      function* items() { yield (
        // A remark.
        size() as number) + 1; }
      let total = 0;
      for await (const item of items()) total += item;
      total`,
    chain: tagged("raises-exception", "[1]\n  .map((x) => x)\n  .map((x: any) => x.y.z)"),
    matrix: 'import { Matrix } from "greenbook"; Matrix.eye(2)',
  };
  const space = workspace({ "notebooks/n.ipynb": notebook(...Object.values(cells)) });
  const run = () =>
    space.greenbook("run", "--set", "mass=0.5", "--set", "kind=b", "--set", "end=y");
  const output = (name) =>
    readNotebook(space.path("out/n.ipynb")).cells[Object.keys(cells).indexOf(name)].outputs[0];
  const value = (name) => output(name).data["text/plain"];
  let result;
  beforeAll(async () => void (result = await run()));

  test("goes on after a cell tagged raises-exception, and keeps its error", () => {
    expect(result.code, result.text).toBe(0);
    expect(output("raises")).toMatchObject({ output_type: "error", evalue: "boom" });
  });

  test("does not narrow a setting", () => expect(value("widened")).toBe("loaded,b,false"));

  test("keeps loops and functions on the same variables", () => {
    expect(value("loops")).toBe("0,1,2,2,6,3,12,4");
    expect(value("kept")).toBe("6,10,4");
  });

  test("lets a function see a later cell assign its variable, but not declare it", () => {
    expect([value("assigns"), value("redeclares")]).toEqual(["12 12,23 23,", "24,0"]);
  });

  test("returns a cast from the next line, and awaits in a loop's head", () => {
    expect(value("casts")).toBe("3");
  });

  test("finds the line within a chain", () => {
    expect(output("chain").traceback[1]).toMatch(/at line 3: \.map/);
  });

  test("unpacks an object of an earlier cell", () => expect(value("unpacked")).toBe("1"));

  test("shows a matrix as a table", () => {
    expect(output("matrix").data["text/html"]).toContain("<table>");
  });

  test("comes from the cache until a file that it looked for appears", async () => {
    expect(value("looks")).toBe("false");
    expect((await run()).text).toContain("taken from the cache");
    space.write("notebooks/extra.csv", "");
    await run();
    expect(value("looks")).toBe("true");
  });
});

test.each([
  ["const p: string[] = [];", '["a"]', 'const p: string[] = ["a"];'],
  ["const p: string = String(1);", "12", 'const p: string = "12";'],
  ["const p: number | null = null;", "2", "const p: number | null = 2 as number | null;"],
  ["const p: 1 | 2 = 1;", "3", /takes 1 or 2/],
  ['const p = "a" as "a" | "b";', "c", /takes "a" or "b"/],
  ["const p: [number, number] = [0, 1];", "1,2,3", /a JSON list of 2/],
  ["const p = { a: 1 };", "1", /it is an object/],
])("%s set to %s", (source, text, expected) => {
  const set = () => withSettings(source, new Map([["p", text]]));
  if (typeof expected === "string") expect(set()).toBe(expected);
  else expect(set).toThrow(expected);
});

const deep = "[".repeat(5000) + "]".repeat(5000);
test.each(
  Object.entries({
    setting: () => withSettings("const p = null;", new Map([["p", deep]])),
    marker: () => fromPercent(`// %% a=${deep}`, "n.ts"),
    header: () => fromPercent(`// ---\n// jupyter: ${deep}\n// ---`, "n.ts"),
    alias: () => fromPercent("// ---\n// jupyter: &a\n//   b: *a\n// ---", "n.ts"),
  }),
)("a %s that is nested too deeply is refused in one line", (_, read) => {
  expect(read).toThrow(/^.*(500 deep|header can't be read).*$/);
});

// The expected cells are those that jupytext 1.19 reads.
test.each([
  [
    '// %% active="ipynb"\n// f();\n//\n// // why',
    [["code", "f();\n\n// why", { active: "ipynb" }]],
  ],
  ['// %% tags=["active-ts"]\nf(); // why', [["raw", "f(); // why", { tags: ["active-ts"] }]]],
  ['// %% active="py"\n// f()', [["raw", "f()", { active: "py" }]]],
  [
    "// %%% Part\nf();\n// %%%% Step [markdown]\n// text",
    [
      ["code", "f();", { title: "Part", cell_depth: 1 }],
      ["markdown", "text", { title: "Step", cell_depth: 2 }],
    ],
  ],
  [
    "// ---\n// title: Hello\n// jupyter:\n//   a: 1\n// by: [A, B]\n// ---\n\n// %%\nf();",
    [
      ["raw", "---\ntitle: Hello\nby: [A, B]\n---", {}],
      ["code", "f();", {}],
    ],
  ],
  [
    `// %% tags=['a b=c', "it's"] on=True none = None flag\nf();`,
    [["code", "f();", { tags: ["a b=c", "it's"], on: true, none: null, flag: null }]],
  ],
])("the percent file %j is read, and written back", (text, expected) => {
  const essence = ({ cells }) => cells.map((cell) => [cell.cell_type, cell.source, cell.metadata]);
  const read = fromPercent(text, "n.ts");
  expect(essence(read)).toEqual(expected);
  expect(essence(fromPercent(toPercent(read), "n.ts"))).toEqual(expected);
});
