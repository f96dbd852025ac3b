import { readFileSync, utimesSync } from "node:fs";
import { seededRandom } from "greenbook";
import { expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { toIpynb } from "../../dist/notebook/format.js";
import { withParameters } from "../../dist/notebook/parameters.js";
import { fromPercent, toPercent } from "../../dist/notebook/percent.js";
import { notebook, ROOT, workspace } from "../support/workspace.js";

const essence = ({ cells }) => cells.map((cell) => [cell.cell_type, cell.source, cell.metadata]);

test("seeded notebooks of awkward lines survive the percent format", () => {
  const random = seededRandom(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const lines = [
    "",
    " ",
    "// %%",
    "%% [markdown]",
    "// // %% a",
    "  //%%",
    "// ---",
    "//",
    "x = 1",
  ];
  const metadata = [{}, { tags: ["a b=c"] }, { title: "A title" }, { "odd key": { n: [1] } }];
  for (let trial = 0; trial < 300; trial++) {
    const cells = Array.from({ length: 3 }, () => ({
      cell_type: pick(["code", "markdown", "raw"]),
      source: Array.from({ length: pick([0, 1, 2, 4]) }, () => pick(lines)).join("\n"),
      metadata: pick(metadata),
    }));
    const back = fromPercent(toPercent({ metadata: { own: [1] }, cells }), "n.ts");
    expect(essence(back)).toEqual(essence({ cells }));
    expect(back.metadata.own).toEqual([1]);
  }
});

test("convert goes there and back, and unchanged cells keep their outputs", async () => {
  const original = readFileSync(`${ROOT}/notebooks/zhang-chen-1991.ipynb`, "utf8");
  const space = workspace({ "n.ipynb": original });
  expect((await space.greenbook("convert", "n.ipynb")).code).toBe(0);
  expect(space.read("n.ts")).toContain('// %% tags=["parameters"]\nconst coarse = 6;');
  await space.greenbook("convert", "n.ts");
  expect(space.read("n.ipynb")).toBe(original);

  space.edit("n.ts", "coarse = 6", "coarse = 7");
  utimesSync(space.path("n.ipynb"), 1, 1);
  const refusal = await space.greenbook("convert", "n.ipynb");
  expect(refusal).toMatchObject({ code: 2, text: expect.stringMatching(/n\.ts is newer/) });
  await space.greenbook("convert", "n.ts");
  const { cells } = readNotebook(space.path("n.ipynb"));
  expect(cells[1].source).toContain("coarse = 7");
  expect(cells[2].outputs).toHaveLength(1);
});

test("an nbformat 4.0 notebook is written as 4.5, with ids", () => {
  const old = {
    ...notebook({ id: undefined, source: ["a\n", "b"] }, { id: undefined, source: "a\nb" }),
    nbformat_minor: 0,
  };
  const { cells, nbformat_minor } = JSON.parse(
    toIpynb(readNotebook(workspace().write("n.ipynb", old))),
  );
  expect(nbformat_minor).toBe(5);
  expect(new Set(cells.map((cell) => cell.id)).size).toBe(2);
});

const source =
  'const n = 6, on: boolean = false; // n = 1\nlet name = "a";\nconst list = [\n  1, 2,\n];';
const set = (name, text) =>
  withParameters(notebook({ source, metadata: { tags: ["parameters"] } }), new Map([[name, text]]))
    .cells[0].source;

test("a setting takes the type of its default, and its text never becomes code", () => {
  expect(set("n", "-1e3")).toContain("const n = -1000 as any, on: boolean = false; // n = 1");
  expect(set("on", "true")).toContain("on: boolean = true as boolean;");
  expect(set("list", "3,4")).toContain("const list = [3,4];");
  expect(set("name", '"; process.exit(); "$&')).toContain(
    'name = "\\"; process.exit(); \\"$&" as any;',
  );
});

test.each([
  ["n", "1+1"],
  ["n", ""],
  ["n", "1e999"],
  ["on", "yes"],
  ["list", '["a"]'],
  ["list", "[f()]"],
])("--set %s=%s is refused", (name, text) => {
  expect(() => set(name, text)).toThrow(`--set ${name} takes`);
});
