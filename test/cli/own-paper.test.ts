import { existsSync, readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { BIN, notebook, paperFile, start, workspace } from "../support/workspace.js";

describe("a new paper, step by step from an empty folder", () => {
  const space = workspace();
  const run = (...flags) => space.greenbook("run", ...flags);
  const mine = () => space.papers().mine;

  test("it runs as written, and has no stored outputs yet", async () => {
    expect((await space.greenbook("new", "mine")).code).toBe(0);
    expect((await space.greenbook("new", "mine")).text).toMatch(/exists already/);
    expect((await space.greenbook("new", "../mine")).code).toBe(2);
    const { code, text } = await run();
    expect(code).toBe(0);
    expect(text).toMatch(/mine +ok +3 reproduced; claims: 1 holds/);
    expect(text).toMatch(/stale/);
    expect(text).toContain(space.path("out/index.html"));
    expect(mine().checks[0]).toEqual({
      id: "table-1/root/mode-1",
      published: "1.8751",
      computed: expect.closeTo(1.875104069, 8),
      reference: null,
      tolerance: 1e-4,
      verdict: "reproduced",
      note: null,
    });
  });

  test("the summary above the comparisons counts them, and a plot is one bundle", () => {
    const outputs = readNotebook(space.path("out/mine.ipynb")).cells.flatMap(
      (c) => c.outputs ?? [],
    );
    expect(outputs[0].data["text/plain"]).toBe("3 reproduced; claims: 1 holds");
    const { data, metadata } = outputs.at(-1);
    expect(data["application/vnd.vegalite.v5+json"].data.values).toHaveLength(104);
    expect(data["image/png"]).toMatch(/^iVBORw0KGgo/);
    expect(metadata["image/png"].alt).toMatch(/^The frequency equation/);
  });

  test("a second run comes from the cache, and --force gives the same numbers afresh", async () => {
    const first = mine();
    expect((await run("--update")).text).toMatch(/taken from the cache[^]*Stored the outputs/);
    expect((await run("--force")).text).not.toMatch(/cache|stale/);
    expect(mine()).toEqual({ ...first, staleCells: [], seconds: expect.any(Number) });
  });

  test("its tables and figures export", async () => {
    expect((await space.greenbook("export")).code).toBe(0);
    const plot = "plot-01-the-frequency-equation";
    expect(readdirSync(space.path("exports/mine"))).toEqual([
      `${plot}.png`,
      `${plot}.svg`,
      "table-1.csv",
      "table-1.md",
      "table-1.tex",
    ]);
    expect(space.read("exports/mine/table-1.csv")).toMatch(
      /\ntable-1\/root\/mode-2,4\.6941,4\.69409113/,
    );
    expect(space.read("exports/mine/table-1.tex")).toMatch(
      /mode-3 & 7\.8548 .*\n & \$\\surd\$ 7\.854757 /,
    );
  });

  test("under another parameter its checks are not comparable", async () => {
    expect((await run("--set", "tipMass=1")).code).toBe(0);
    const { checks, claims } = mine();
    expect(new Set([...checks, ...claims].map((one) => one.verdict))).toEqual(
      new Set(["not comparable"]),
    );
    expect(checks[0].computed).toBeCloseTo(1.2479, 4);
  });

  test("a changed digit fails, from the cache too, and --update stores no failure", async () => {
    await run();
    const stored = space.read("notebooks/mine.ipynb");
    space.edit("data/mine/table-1.csv", "4.6941", "4.6951");
    for (const cached of [false, true]) {
      const { code, text } = await run("--update");
      expect([code, mine().cached]).toEqual([1, cached]);
      expect(text).toContain("FAILED mine table-1/root/mode-2");
    }
    expect(space.read("notebooks/mine.ipynb")).toBe(stored);
  });
});

test("the cache notices any file that a cell read", async () => {
  const cell =
    'import { readFileSync } from "node:fs"; console.log(readFileSync("../in.txt", "utf8"));';
  const space = workspace({ "in.txt": "one", "notebooks/n.ipynb": notebook(cell) });
  await space.greenbook("run", "--update");
  space.write("in.txt", "two");
  expect((await space.greenbook("run")).text).toMatch(/stale in cell 1/);
});

test("notebooks that run side by side share the threads", async () => {
  const cell = notebook("console.log(process.env.GREENBOOK_THREADS)");
  const space = workspace({ "notebooks/a.ipynb": cell, "notebooks/b.ipynb": cell });
  await space.start(["run"], { GREENBOOK_THREADS: "5" }).done;
  const shares = ["a", "b"].map(
    (id) => readNotebook(space.path(`out/${id}.ipynb`)).cells[0].outputs[0].text,
  );
  expect(shares).toEqual(["3\n", "2\n"]);
});

test("text from data and results stays text in the pages", async () => {
  const markup = "</script><marquee>x</marquee>";
  const errata = [{ title: markup, cause: markup, printed: { [`t/a/${markup}`]: "1.0" } }];
  const space = workspace({
    "data/p/paper.json": paperFile({ title: markup, shortName: markup, citation: markup, errata }),
    "data/p/t.csv": `n,a\n${markup},1.0\n`,
    "notebooks/p.ipynb": notebook(
      { cell_type: "markdown", source: `${markup} $x^2$` },
      `import { loadPaper, plot, showTable } from "greenbook";
       import { display } from "tslab";
       const text = ${JSON.stringify(markup)};
       loadPaper("p").compare("t", 2, { reference: 2 });
       showTable([{ [text]: text }]);
       console.log(text);
       display.html("<b onclick='x()'>bold</b><script>x()</script>");
       void plot({ title: text, data: { values: [{ text }] }, mark: "point" });`,
    ),
  });
  expect((await space.greenbook("run")).code).toBe(0);
  for (const page of ["index", "errata", "p"]) {
    expect(space.read(`out/${page}.html`)).toContain("marquee");
    expect(space.read(`out/${page}.html`)).not.toMatch(/<marquee|<b onclick|<script>/);
  }
  expect(space.read("out/p.html")).toMatch(
    /class="katex"[^]*<b>bold<\/b>[^]*<figure class="plot">/,
  );
});

test("new joins a workspace above, but not an unrelated notebooks folder", async () => {
  const space = workspace({ "notebooks/python.ipynb": "{}", "mine/deep/.keep": "" });
  const create = (id, folder) =>
    start(process.execPath, [BIN, "new", id], { cwd: space.path(folder) }).done;
  await create("one", "mine");
  await create("two", "mine/deep");
  expect(readdirSync(space.path("mine/notebooks"))).toEqual(["one.ipynb", "two.ipynb"]);
});

test("init copies the papers, and never overwrites", async () => {
  const space = workspace({ "w/data/zhang-chen-1991/table-1.csv": "mine" });
  expect((await space.greenbook("init", "w")).text).toMatch(/Kept the existing .*table-1\.csv/);
  expect(space.read("w/data/zhang-chen-1991/table-1.csv")).toBe("mine");
  expect(existsSync(space.path("w/notebooks/zhang-chen-1991.ipynb"))).toBe(true);
  expect(space.json("w/package.json").dependencies.greenbook).toMatch(/^file:/);
});

test("without Jupyter, open falls back on the browser, doctor says how to get it, and install-kernel still works", async () => {
  const space = workspace();
  const bare = (...args) =>
    space.start(args, { PATH: space.folder, BROWSER: "", JUPYTER_DATA_DIR: space.folder }).done;
  expect(await bare("open")).toMatchObject({
    code: 0,
    text: expect.stringMatching(/jupyterlab[^]*The live page is file:/),
  });
  expect((await bare("install-kernel")).code).toBe(0);
  expect(space.json("kernels/greenbook/kernel.json").argv[0]).toBe(process.execPath);
  const { code, text } = await bare("doctor");
  expect(code).toBe(0);
  expect(text).toMatch(
    /ok +Node.*\nok .*on WebAssembly SIMD.*\nnote +Found no Jupyter[^]*ok +The kernel is registered/,
  );
});

test("--help lists the commands, and --version prints one", async () => {
  const space = workspace();
  expect((await space.greenbook("run", "--help")).text).toMatch(
    /run[^]*open[^]*install-kernel[^]*convert/,
  );
  expect(await space.greenbook("--version")).toEqual({
    code: 0,
    text: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
  });
});

describe("a paper from the user's own table", () => {
  const space = workspace({ "plate.csv": "m,n,f\n1,1,19.74\n1,2,49.53\nSource: Smith, 1990\n" });
  const edit = (from, to) => space.edit("notebooks/plate.ipynb", from, to);
  const verdicts = () => space.papers().plate.checks.map(({ id, verdict }) => `${id} ${verdict}`);

  test("table shows the ids, and what was guessed or left out", async () => {
    const { code, text } = await space.greenbook("table", "plate.csv");
    expect(code).toBe(0);
    expect(text).toMatch(/2 values[^]*plate\/f\/1\/2 +49\.53 +49\.53 +0\.01\n/);
    expect(text).toMatch(/Smith, 1990" is left out.*--rows[^]*"keyColumns": 2.*--key-columns/);
  });

  test("new --from writes nothing for a table that it can't read", async () => {
    const { code } = await space.greenbook(
      "new",
      "plate",
      "--from",
      "plate.csv",
      "--key-columns",
      "1",
    );
    expect([code, readdirSync(space.folder)]).toEqual([2, ["plate.csv"]]);
  });

  test("it keeps the flags, has no example, and fails until the values are computed", async () => {
    await space.greenbook(
      "new",
      "plate",
      "--from",
      "plate.csv",
      "--key-columns",
      "2",
      "--rows",
      "1-3",
    );
    expect((await space.greenbook("table", "data/plate/table-1.csv")).text).not.toMatch(/Warning/);
    expect((await space.greenbook("run")).code).toBe(1);
    expect(space.papers().plate.errors).toEqual([]);
    expect(verdicts()).toEqual(["table-1/f/1/1 failed", "table-1/f/1/2 failed"]);
  });

  test("a run repeats what the reader guessed", async () => {
    const { tables, ...rest } = space.json("data/plate/paper.json");
    delete tables["table-1"].rows;
    space.write("data/plate/paper.json", { ...rest, tables });
    expect((await space.greenbook("run")).text).toMatch(/Warning: .*Smith, 1990" is left out/);
  });

  test("it takes an erratum and a digitised figure", async () => {
    space.write("data/plate/figure-1.csv", "1, 19.8\n2, 49.2\n");
    space.write("data/plate/paper.json", {
      ...space.json("data/plate/paper.json"),
      errata: [
        { title: "Swapped digits", cause: "A slip.", printed: { "table-1/f/1/2": "49.53" } },
      ],
      figures: { "figure-1": { caption: "Figure 1", x: "n", y: "f", readingError: 0.3 } },
    });
    edit("return NaN;", "return Math.PI ** 2 * (1 + Number(row[2]) ** 2);");
    edit(
      "computed);",
      "computed, { reference: [19.739, 49.348] }); await paper.compareFigure('figure-1', (n) => Math.PI ** 2 * (1 + n * n));",
    );
    expect((await space.greenbook("run")).code).toBe(0);
    expect(verdicts()).toEqual([
      "table-1/f/1/1 reproduced",
      "table-1/f/1/2 erratum",
      "figure-1 agrees",
    ]);
    expect(space.read("out/plate.html")).toContain('<figure class="plot">');
  });
});
