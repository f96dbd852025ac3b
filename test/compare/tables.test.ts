import { readTable } from "greenbook";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { parsePrinted } from "../../dist/compare/printed-number.js";
import { workspace } from "../support/workspace.js";

const space = workspace();
const read = (content, decimal?) =>
  readTable(space.write("t.csv", content), { decimal }).map((e) => [
    e.column,
    e.row,
    e.value,
    e.unit,
  ]);

test.each([
  ["0.138005E+6", 138005, 1],
  ["0.43693E + 7", 4369300, 100],
  ["2.40", 2.4, 0.01],
  ["−1.5", -1.5, 0.1],
  [".50", 0.5, 0.01],
  ["1.2D-3", 0.0012, 1e-4],
  ["1.2×10^-3", 0.0012, 1e-4],
  ["1.20 × 10⁻³", 0.0012, 1e-5],
  ["1.2×10−3", 0.0012, 1e-4],
  ["12\u202f345.678 9", 12345.6789, 1e-4],
  ["3.5 %", 3.5, 0.1],
  ["300", 300, 1],
])("%s keeps its value and its precision", (text, value, unit) => {
  expect(parsePrinted(text)).toEqual({ text, value, unit });
});

test.each([
  ["1.23*", 1.23, 0.01],
  ["1.23ᵃ,ᵇ", 1.23, 0.01],
  ["1.23 a", 1.23, 0.01],
  ["12(b)", 12, 1],
  ["†1.2e3 ‡", 1200, 100],
  ["(1.23)", 1.23, 0.01],
  ["1.2(-3)", 0.0012, 1e-4],
  ["1.25[+2]", 125, 1],
  ["1.234(5)", 1.234, 0.001, 0.005],
  ["−1.234 (12)×10⁻³", -0.001234, 1e-6, 1.2e-5],
  ["1.2 ± 0.3*", 1.2, 0.1, 0.3],
  ["1.2e-3 +/- 4e-4", 0.0012, 1e-4, 4e-4],
  ["(1.2±0.3)×10^5", 120000, 1e4, 3e4],
  ["(3.5 ± 0.2) %", 3.5, 0.1, 0.2],
])("%s is read through its marks", (text, value, unit, uncertainty) => {
  expect(parsePrinted(text)).toEqual({ text, value, unit, uncertainty });
});

test.each([
  "1.5k",
  "1.5i",
  "4.73²",
  "1.2 [4]",
  "1.2 (1.3)",
  "9 ± 5 %",
  "1 ± 2×10^3",
  "1±-2",
  "<0.1",
])("%j is not guessed at", (text) => expect(parsePrinted(text)).toBeUndefined());

test.each(["", ".", "NaN", "Infinity", "0x10", "1e999", "1.2.3", "1 2", "e5", "2×103", "10²"])(
  "%j is not a number",
  (text) => expect(parsePrinted(text)).toBeUndefined(),
);

const clean = "mode,é,b\nm1,-1.50,2E+3\nm2,0.25,7.125\n";
const expected = [
  ["é", "m1", -1.5, 0.01],
  ["é", "m2", 0.25, 0.01],
  ["b", "m1", 2000, 1000],
  ["b", "m2", 7.125, 0.001],
];
const european = clean.replaceAll(",", ";").replaceAll(".", ",");

test.each(
  Object.entries({
    clean,
    "a byte-order mark and CRLF": `\ufeff${clean.replaceAll("\n", "\r\n")}`,
    "UTF-16": iconv.encode(clean.replaceAll(",", "\t"), "utf16-le", { addBOM: true }),
    "big-endian UTF-16 without a mark": iconv.encode(clean, "utf16-be"),
    "Windows-1252 with an en dash": iconv.encode(clean.replace("-", "–"), "windows-1252"),
    "semicolons and decimal commas": european,
    "a sep= line": `sep=;\n${european}`,
    "quoted decimal commas": 'mode,é,b\nm1,"-1,50",2E+3\nm2,"0,25","7,125"',
    "a title": `Eigenvalues; first run, corrected\n\n${clean}`,
    "a padded title": `Table 2;;\n;;\n${european}`,
    "blank rows and columns": ",,,,\n,mode,é,,b\n\n,m1,-1.50,,2E+3\n,,,,\n,m2,0.25,,7.125,\n",
    "an empty corner": clean.replace("mode", ""),
    "columns of spaces": "Table 2 Results\nmode   é   b\n m1  −1.50  2E+3\n m2   0.25  7.125 \n",
    "comments and padding": `# copied, twice\n${clean.replaceAll(",", " , ")}`,
  }),
)("a table with %s reads the same", (_, content) => expect(read(content)).toEqual(expected));

test("blank cells and dashes are not values, and headings may be numbers", () => {
  expect(read("n,10,20\n1,,2.0\n2,—,\n")).toEqual([["20", "1", 2, 0.1]]);
});

test("1,234 needs another cell, or paper.json, to say what the comma is", () => {
  expect(() => read("n;a\nx;1,234\n")).toThrow(/t\.csv, row 2, column 2: "1,234" may have/);
  expect(() => read("n;a\nx;1.234\n")).toThrow(/"decimal"/);
  expect(read("n;a\nx;1,234\n", ",")[0][2]).toBe(1.234);
  expect(read("n;a\nx;1,234\ny;0.5\n")[0][2]).toBe(1234);
});

test.each([
  ["n,a\nx,1\ny,l.2\n", /row 3, column 2: "l.2" is not a number/],
  ["n,a\nx,1,5\n", /row 2, column 3: "5" has no heading/],
  ["n,a\nx,1\nx,2\n", /row 3, column 2: .* second value/],
  ["n,a\n,1\n", /row 2, column 2: .* no name/],
  ["n;a\nx;0,5\ny;0.25\n", /row 3, column 2: .* decimal mark ","/],
  ["n a b\nx 1 2\ny 3\n", /row 3, .* spaces alone/],
  ['n,a\nx,"1\n', /Quote Not Closed/],
  ["", /not a table/],
  [iconv.encode("n,a\n频率表,1\n", "gbk"), /line 2 is in an unknown encoding/],
  ["\x7fELF\0\0", /not a text file/],
  ["x,1\n".repeat(300_000), /the limit is 1 MB/],
])("bad table %# is refused with its place", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
