import { strToU8, zipSync } from "fflate";
import { readTable } from "greenbook";
import { expect, test } from "vitest";
import { workspace } from "../support/workspace.js";

const space = workspace();
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="#,##0.000&quot; Hz&quot;;(0.0)"/></numFmts>
  <cellXfs>${[0, 2, 164, 11, 10, 14].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;
const STRINGS = `<sst><si><t>A &amp; B</t></si>
  <si><r><t>1.5×10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>3</t></r></si></sst>`;

/** A cell is text, [number, style], its own XML, or null. */
function sheet(rows, after = "") {
  const cell = (content, at) =>
    Array.isArray(content)
      ? `<c r="${at}" s="${content[1]}"><v>${content[0]}</v></c>`
      : content?.startsWith("<c")
        ? content.replace("<c", `<c r="${at}"`)
        : `<c r="${at}" t="inlineStr"><is><t>${content ?? ""}</t></is></c>`;
  const row = (cells, i) =>
    `<row r="${i + 2}">${cells.map((one, k) => cell(one, "BCDEF"[k] + (i + 2))).join("")}</row>`;
  return `<worksheet><sheetData>${rows.map(row).join("")}</sheetData>${after}</worksheet>`;
}

function workbook(sheets, styles = STYLES) {
  const names = Object.keys(sheets);
  const link = (id, type) => `<Relationship Id="${id}" Type="x/${type}" Target="${id}.xml"/>`;
  const links = [
    link("s", "styles"),
    link("t", "sharedStrings"),
    ...names.map((name) => link(name, "worksheet")),
  ];
  const parts = {
    workbook: `<workbook>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("")}</workbook>`,
    s: styles,
    t: STRINGS,
    ...sheets,
  };
  return zipSync({
    "xl/_rels/workbook.xml.rels": strToU8(`<Relationships>${links.join("")}</Relationships>`),
    ...Object.fromEntries(
      Object.entries(parts).map(([name, xml]) => [`xl/${name}.xml`, strToU8(xml)]),
    ),
  });
}
const read = (bytes, options?) => readTable(space.write("t.xlsx", bytes), options);
const column = (...cells) => sheet([["n", "f"], ...cells.map((cell, i) => [[i + 1, 0], cell])]);

test("numbers have the digits that the sheet displays", () => {
  const cells = [
    [0.1 + 0.2, 0],
    [2.4, 1],
    [1234.56789, 2],
    [-1.26, 2],
    [0.001234, 3],
    [0.035, 4],
  ];
  const entries = read(workbook({ one: column(...cells, '<c t="s"><v>1</v></c>') }));
  expect(entries.map(({ value, unit }) => [value, unit])).toEqual([
    [0.3, 0.1],
    [2.4, 0.01],
    [1234.568, 0.001],
    [-1.3, 0.1],
    [0.00123, 1e-5],
    [3.5, 0.01],
    [1500, 100],
  ]);
});

test.each([
  ["[$-407]0.00", "1234.57"],
  ["#\\ ##0.000\\ 0", "1234.5678"],
  ["&quot;N2 = &quot;0.0", "1234.6"],
  ["0.0&quot; ± 0.5&quot;", "1234.6 ± 0.5"],
])("the format %s shows %s", (code, text) => {
  const styles = STYLES.replace(/formatCode="[^"]*"/, () => `formatCode="${code}"`);
  expect(read(workbook({ one: column([1234.5678, 2]) }, styles))[0].text).toBe(text);
});

test("a merged heading covers its own columns, and no more", () => {
  const rows = [
    ["n", '<c t="s"><v>0</v></c>'],
    [null, "x", "y", "x"],
    ["a", [1, 1], [2, 1], [3, 1]],
  ];
  const one = sheet(rows, '<mergeCells><mergeCell ref="C2:D2"/></mergeCells>');
  expect(read(workbook({ one })).map((e) => e.column)).toEqual(["A & B/x", "A & B/y", "x"]);
});

test("among several sheets with numbers, one must be named", () => {
  const bytes = workbook({ about: sheet([["Words"]]), one: column([1, 0]), two: column([2, 0]) });
  expect(() => read(bytes)).toThrow(/"sheet": "one" or "two"/);
  expect([read(bytes, { sheet: "two" }), read(bytes, { sheet: 2 })].map(([e]) => e.value)).toEqual([
    2, 1,
  ]);
  expect(() => read(bytes, { sheet: "three" })).toThrow(/no sheet "three"/);
});

test.each([
  [() => workbook({ one: column([1, 0], "<c><f>1+1</f></c>") }), /row 4, column 3: its formula/],
  [
    () => workbook({ one: column([1, 0], [45000, 5]) }),
    /row 4, column 3: "15-Mar" is not a number/,
  ],
  [() => workbook({ one: column([1, 0]) + " ".repeat(21e6) }), /unpacks to more than 20 MB/],
  [() => workbook({ one: column([1, 0]) }).subarray(0, 300), /damaged/],
  [() => zipSync({ "content.xml": strToU8("<a/>") }), /no .xlsx workbook/],
])("bad workbook %# is refused", (bytes, message) => expect(() => read(bytes())).toThrow(message));
