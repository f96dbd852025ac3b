import { readCurve } from "greenbook";
import { describe, expect, test } from "vitest";
import { comparePublished } from "../../dist/compare/compare.js";
import { unchecked } from "../../dist/compare/coverage.js";
import { findPaper } from "../../dist/compare/read-paper.js";
import { compareFigure } from "../../dist/display/figure.js";
import { paperFile, workspace } from "../support/workspace.js";

const space = workspace();
const read = (content, options?) => readCurve(space.write("c.csv", content), options);
const data = [
  { x: 310, y: 88, value: [0.2, 1.5] },
  { x: 205, y: 60, value: [0.1, -0.002] },
];
const project = JSON.stringify({
  datasetColl: [
    { name: "Empty", data: [] },
    { name: "A", data },
  ],
});
const several = "A,,B,\nX,Y,X,Y\n5,6,0.2,1.5\n,,0.1,-2e-3\n";

function archive(name, text) {
  const bytes = Buffer.alloc(2048);
  [
    [name, 0],
    [text.length.toString(8), 124],
    ["ustar", 257],
    [text, 512],
  ].forEach(([part, at]) => bytes.write(part, at));
  return bytes;
}

test.each(
  Object.entries({
    "no header": "0.2, 1.5\n0.1, -2e-3\n",
    "decimal commas": "0,2; 1,5\n0,1; -0,002\n",
    "decimal commas and commas": "0,2, 1,5\n0,1, -0,002\n",
    "a header and a note": "Run 3\ntime,load\n0.2,1.5\n0.1,-0.002\nAll in SI units",
    "spaces and comments": "# t  load\n 0.2   1.5\n# again\n 0.1  -2.0D-3\n",
    "one dataset": "Default Dataset,\nX,Y\n0.2,1.5\n0.1,-0.002",
    "a project": project,
    "an old project": JSON.stringify({ wpd: { dataSeries: [{ name: "A", data }] } }),
    "a project's archive": archive("p/wpd.json", project),
  }),
)("a curve with %s", (_, content) => {
  expect(read(content)).toEqual({ x: [0.2, 0.1], y: [1.5, -0.002] });
});

test("whole numbers may stand among decimal commas", () => {
  expect(read("1, 2,5\n3,5, 4")).toEqual({ x: [1, 3.5], y: [2.5, 4] });
});

test("a dataset's name may hold a comma", () => {
  const text = "FEM, 10,,FEM, 20,\nX,Y,X,Y\n1,2,3,4";
  expect(read(text, { dataset: "FEM, 20" })).toEqual({ x: [3], y: [4] });
});

test("polar axes are pointed out", () => {
  const axesColl = [{ name: "P", type: "PolarAxes" }];
  const polar = JSON.stringify({ axesColl, datasetColl: [{ name: "A", axesName: "P", data }] });
  const heard = [];
  read(polar, { onWarning: (message) => heard.push(message) });
  expect(heard).toEqual([expect.stringMatching(/"A" has polar axes/)]);
});

test("among several curves, one must be named", () => {
  expect(() => read(several)).toThrow(/"dataset": "A" or "B"/);
  expect(read(several, { dataset: "B" })).toEqual({ x: [0.2, 0.1], y: [1.5, -0.002] });
  expect(read("t,u,v\n0,1,2\n1,3,4", { dataset: "v" })).toEqual({ x: [0, 1], y: [2, 4] });
});

test.each([
  ["0,1\n1,NaN\n2,3", /row 2, column 2: "NaN" is not a number/],
  ["0,NaN\n1,2\n2,3", /row 1, column 2: "NaN" is not a number/],
  ["0,1\n1,\n2,3", /row 2, column 2: a point lacks/],
  ["Bar0, 1.5\nBar1, 2.5", /no rows of numbers/],
  [project.replace(/,"value":[^}]*/, ""), /point 1 of "A" has no x and y/],
  ["{}", /no project of WebPlotDigitizer/],
])("bad curve %# is refused", (content, message) => expect(() => read(content)).toThrow(message));

describe("a digitised figure", () => {
  function paper(points, figure = {}, extra = {}) {
    const figures = { f: { caption: "Figure 1", readingError: 0.05, ...figure } };
    const files = {
      "data/p/paper.json": paperFile({ tables: {}, figures, ...extra }),
      "data/p/f.csv": points,
    };
    return findPaper("p", workspace(files).folder);
  }
  const check = (data, curve, options = {}) => compareFigure(data, "f", curve, options).checks[0];
  const parabola = "0,0.01\n1,0.97\n2,4.04";
  const square = (x) => x * x;

  test("stands or falls by its worst point, and is drawn over our curve", () => {
    const { checks, lines } = compareFigure(paper(parabola), "f", square, {});
    expect(checks).toMatchObject([
      { id: "f", verdict: "agrees", published: "4.04", computed: 4, tolerance: 0.05 },
    ]);
    expect(lines.series[1]).toMatchObject({ x: [0, 1, 2], y: [0.01, 0.97, 4.04], style: "points" });
    expect(check(paper(parabola), (x) => x * x + 0.03)).toMatchObject({
      verdict: "failed",
      note: "1 beyond the reading error; the worst of 3 points, at x = 1.",
    });
  });

  test("fails where our curve has no value, or no cell checks it", () => {
    for (const curve of [(x) => (x === 1 ? NaN : x * x), { x: [0, 1], y: [0, 1] }]) {
      expect(check(paper(parabola), curve)).toMatchObject({ verdict: "failed", computed: null });
    }
    expect(unchecked(paper(parabola), { checks: [], claims: [] })).toMatchObject([{ id: "f" }]);
  });

  test("an error in x counts where the curve is steep", () => {
    const verdict = (x) =>
      check(paper("1.01,100", { readingError: { x, y: 0.1 } }), (at) => 100 * at).verdict;
    expect([0.0095, 0.0085].map(verdict)).toEqual(["agrees", "failed"]);
  });

  test("our curve may fold back, and is straight on logarithmic axes", () => {
    expect(check(paper("0.5,0.5\n0.5,1.5"), { x: [0, 1, 0], y: [0, 1, 2] }).verdict).toBe("agrees");
    const log = { label: "x", log: true };
    const decay = paper("10,0.0101", { x: log, y: log, readingError: { relative: 0.02 } });
    expect(check(decay, { x: [1, 100], y: [1, 1e-4] }).verdict).toBe("agrees");
    expect(check(decay, () => 0).verdict).toBe("failed");
  });

  test("a rival that passes makes it weak", () => {
    const weak = (rival) => check(paper(parabola), square, { rival }).weak;
    expect([weak((x) => x * x + 0.01), weak((x) => x)]).toEqual([true, undefined]);
    expect(check(paper(parabola), square, { rival: (x) => 10 - 3 * x }).rival).toBe(4);
  });

  test("an erratum needs a reference that our whole curve follows", () => {
    const data = paper(
      parabola,
      {},
      { errata: [{ title: "t", cause: "c", printed: { f: "4.04" } }] },
    );
    const verdict = (reference) => check(data, (x) => x, { reference }).verdict;
    expect([(x) => x, undefined, (x) => 2 * x - 2].map(verdict)).toEqual([
      "erratum",
      "failed",
      "failed",
    ]);
  });

  test("each dataset has a verdict of its own", () => {
    const { checks } = compareFigure(paper(several), "f", { A: () => 6, B: () => 6 }, {});
    expect(checks.map(({ id, verdict }) => [id, verdict])).toEqual([
      ["f/A", "agrees"],
      ["f/B", "failed"],
    ]);
    expect(() => check(paper(several), { C: square })).toThrow(
      /no digitised curve "f\/C". It has: f\/A/,
    );
  });

  test("its reading error must be stated", () => {
    expect(() => paper(parabola, { readingError: undefined })).toThrow(
      /readingError: give how far/,
    );
  });
});

test("a printed uncertainty sets the tolerance", () => {
  const files = {
    "data/p/paper.json": paperFile(),
    "data/p/t.csv": "n,a\nx,1.234(5)\ny,1.2 ± 0.3",
  };
  const data = findPaper("p", workspace(files).folder);
  const judged = (values) =>
    comparePublished(data, "t/a", values).map((c) => [c.verdict, c.tolerance]);
  expect(judged([1.239, 0.9])).toEqual([
    ["reproduced", 0.005],
    ["reproduced", 0.3],
  ]);
  expect(judged([1.2395, 0.89])).toEqual([
    ["failed", 0.005],
    ["failed", 0.3],
  ]);
});
