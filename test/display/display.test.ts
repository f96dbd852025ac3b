import { decode } from "fast-png";
import { checkAnswer, linesSpec, plot, plotSurface, shapesSpec } from "greenbook";
import { expect, test, vi } from "vitest";
import { pictureOf } from "../../dist/display/plots/picture.js";
import { renderSvg } from "../../dist/display/plots/render.js";
import { asLatex, asMarkdown } from "../../dist/display/table-formats.js";
import { formatNumber, tableBundle } from "../../dist/display/table.js";
import { toCsv } from "../../dist/files/csv.js";

const frame = { title: "T", x: "x", y: "y" };
const lines = (series, extra = {}) => linesSpec({ ...frame, series: [series], ...extra });
const paths = async (spec) =>
  [...(await renderSvg(spec)).matchAll(/mark-line[^>]*><path[^>]* d="([^"]+)"/g)].map(([, d]) =>
    d.match(/[\d.]+,[\d.]+/g).map((point) => point.split(",").map(Number)),
  );

test("a curve keeps its order, and a null breaks it", async () => {
  const drawn = await paths(lines({ name: "s", x: [0, 2, 1, 3, 4, 5], y: [0, 1, 2, null, 1, 2] }));
  expect(drawn.map((path) => path.length)).toEqual([3, 2]);
  expect(drawn[0][2][0]).toBeLessThan(drawn[0][1][0]);
});

test("a square is drawn square", async () => {
  const points = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const markers = [{ at: [7, 0], label: "far" }];
  const [[a, b, c]] = await paths(
    shapesSpec({ ...frame, shapes: [{ points, value: 1 }], markers }),
  );
  expect(b[0] - a[0]).toBeCloseTo(b[1] - c[1], 1);
});

test("the picture shows its text", async () => {
  const spec = {
    data: { values: [{}] },
    mark: { type: "text", text: "ω² text" },
    view: { stroke: null },
    width: 80,
  };
  const { data } = decode(Buffer.from((await pictureOf(await renderSvg(spec))).content, "base64"));
  expect(data.filter((byte) => byte < 128).length).toBeGreaterThan(100);
});

test("data that would be drawn wrongly, or not at all, is refused", async () => {
  expect(() => lines({ name: "s", x: [1], y: [NaN] })).toThrow(/y\[0\] of "s" .* NaN/);
  expect(() => lines({ name: "s", x: [1, 2], y: [1] })).toThrow(/2 values of x and 1 of y/);
  expect(() => lines({ name: "s", x: [1], y: [0] }, { y: { label: "y", log: true } })).toThrow(
    /log axis/,
  );
  expect(() => plot({ data: { values: [{ a: NaN }] }, mark: "point" })).toThrow(
    /"a" must be finite/,
  );
  await expect(plot({ data: { url: "values.csv" }, mark: "point" })).rejects.toThrow(/inline/);
});

test("numbers keep their digits and their exponent", () => {
  const shown = [1e-10, 1.5e20, 1234.5678, 100, NaN].map((value) => formatNumber(value, 6));
  expect(shown).toEqual(["1e-10", "1.5e20", "1234.57", "100", "NaN"]);
});

test("text stays text in HTML, CSV, Markdown and LaTeX", () => {
  const columns = [{ heading: "<b>", kind: "text", cells: ["<i>|\\input{x} 5% ω²"] }];
  expect(tableBundle("<u>", columns)["text/html"]).not.toMatch(/<[biu]>/);
  expect(toCsv([["=1+1", "-1.5", "-a", '@"x",y', -2]])).toBe(
    `\ufeff'=1+1,-1.5,'-a,"'@""x"",y",-2\r\n`,
  );
  expect(asMarkdown("c", columns)).toContain("| \\<i\\>\\|\\\\input{x} 5% ω² |");
  expect(asLatex("c", columns)).toContain("\\textbackslash{}input\\{x\\} 5\\% $\\omega$$^{2}$");
});

test("checkAnswer confirms a right answer, and says what is wrong with another", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  checkAnswer("π", 3.1415927, Math.PI);
  expect(log).toHaveBeenCalledWith("Correct: π");
  log.mockRestore();
  expect(() => checkAnswer("π", 3.14, Math.PI, { hint: "More." })).toThrow(/too small\. More\./);
  expect(() => checkAnswer("pair", [1], [1, 2])).toThrow(/2 values are due/);
  expect(() => checkAnswer("none", undefined, 1)).toThrow(/is undefined/);
  expect(() => checkAnswer("none", NaN, 1)).toThrow(/is NaN/);
});

test("markers and facets refuse an unknown key", () => {
  const corners = [0, 1, 2].map((k) => [0, 0, 0].with(k, 1));
  const markers = [{ at: [0, 0], lable: "A" }];
  expect(() => shapesSpec({ ...frame, shapes: [{ points: corners }], markers })).toThrow(/"lable"/);
  const facet = { corners, value: 1, face: "top", centre: [0, 0, 0], temperature: [1] };
  const facets = [facet, { ...facet, colour: 2 }];
  expect(() => plotSurface({ title: "T", facets })).toThrow(/facets\[1\] has no option "colour"/);
});
