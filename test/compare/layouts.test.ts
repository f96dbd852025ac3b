import { readTable } from "greenbook";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/workspace.js";

const space = workspace();
/** "column/row=value" for each entry, and the warnings. */
function read(content, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const entries = readTable(space.write("t.txt", content), { ...options, onWarning });
  return [entries.map((e) => `${e.column}/${e.row}=${e.value}`).join("; "), warnings.join("\n")];
}
/** Each case is the content, its entries, and then the warning if there is one, and options. */
const readEach = (cases) =>
  test.each(Object.entries(cases))("%s", (_, [content, entries, warning, options]) => {
    expect(read(content, options)).toEqual([
      entries,
      warning ? expect.stringMatching(warning) : "",
    ]);
  });

const PLAIN = "FEM/1=3.52; FEM/2=22.1; Exact/1=3.51; Exact/2=22";
const GROUPED = "C/FEM/1=1.1; C/Exact/1=1.2; P/FEM/1=1.3; P/Exact/1=1.4";
const SECTIONS = "f/Clamped/1=22.4; f/Clamped/2=61.7; f/Simply supported/1=9.9";

describe("headers", () =>
  readEach({
    "two rows": [",C,,P,\nMode,FEM,Exact,FEM,Exact\n1,1.1,1.2,1.3,1.4", GROUPED],
    "the corner above": ["Mode,C,C,P,P\n,FEM,Exact,FEM,Exact\n1,1.1,1.2,1.3,1.4", GROUPED],
    "a line break": [',C,,P,\n"Mode\nno.",FEM,Exact,FEM,Exact\n1,1.1,1.2,1.3,1.4', GROUPED],
    "groups on the right": ["Title\nMode,,C,,P\n,FEM,Exact,FEM,Exact\n1,1.1,1.2,1.3,1.4", GROUPED],
    "numbers below": [
      "n,C,,P,\n,10,20,10,20\n1,1.1,1.2,1.3,1.4",
      "C/10/1=1.1; C/20/1=1.2; P/10/1=1.3; P/20/1=1.4",
    ],
    "numbers above": [
      ",10,,20,\nn,a,b,a,b\n1,1.1,1.2,1.3,1.4",
      "10/a/1=1.1; 10/b/1=1.2; 20/a/1=1.3; 20/b/1=1.4",
    ],
    "a column outside the groups": [
      "n,FEM,,Exact\n,10,20,\n1,1.1,1.2,1.3",
      "FEM/10/1=1.1; FEM/20/1=1.2; Exact/1=1.3",
    ],
    "a group that isn't needed": [",Frequency,\nMode,FEM,Exact\n1,3.52,3.51\n2,22.1,22.0", PLAIN],
    units: ["Mode,FEM,Exact\n(-),Hz,(Hz)\n1,3.52,3.51\n2,22.1,22.0", PLAIN],
    "a power of ten": ["Mode,FEM,Exact\n,×10^-3,×10²\n1,3.52,3.51\n2,22.1,22.0", PLAIN],
    "of a second table": ["n,f\n1,3.5\n\nN,10\ne,0.5", "f/1=3.5; f/N=10; f/e=0.5", /another table/],
    "over no names": ["f1,f2\n3.516,22.03", "f2/3.516=22.03", /taken to name the rows/],
    "behind #": ["# made today, twice, too\n# n,FEM,Exact\n1,3.52,3.51\n2,22.1,22.0", PLAIN],
    "behind # and spaces": ["# n FEM Exact\n1 3.52 3.51\n2 22.1 22.0", PLAIN],
    "named #": ["#,FEM,Exact\n1,3.52,3.51\n2,22.1,22.0", PLAIN],
    "repeated on a new page": ["n,FEM,Exact\n1,3.52,3.51\nn,FEM,Exact\n2,22.1,22.0", PLAIN],
    "in two halves": ["n,FEM,Exact,n,FEM,Exact\n1,3.52,3.51,2,22.1,22.0", PLAIN],
    "a title with a number": [
      "Smith, 1990\nn,FEM,Exact\n1,3.52,3.51\n2,22.1,22.0",
      PLAIN,
      /1990.*"rows"/,
    ],
    none: ["0.1, 1.5\n0.2, 1.7", "2/0.1=1.5; 2/0.2=1.7", /no header.*"headerRows"/],
    "none, as stated": ["a,1.5\nb,1.7", "2/a=1.5; 2/b=1.7", "", { headerRows: 0 }],
    "in doubt": ["a,1.5\nb,1.7", "1.5/b=1.7", /taken as the header.*"headerRows"/],
    given: ["1,3.52,3.51\n2,22.1,22.0", PLAIN, "", { headings: ["n", "FEM", "Exact"] }],
  }));

describe("rows", () =>
  readEach({
    "named #1": ["n,f\n#1,9.9\n#2,8.8\nmean,9.3", "f/#1=9.9; f/#2=8.8; f/mean=9.3"],
    "commented out": ["n,f\n1,9.9\n#2,8.8", "f/1=9.9", /"#2, 8.8" is left out.*"comments"/],
    "no comments": ["n,f\n1,9.9\n#2,8.8", "f/1=9.9; f/#2=8.8", "", { comments: false }],
    "two keys": [
      "m,n,f\n1,1,19.7\n1,2,49.3\n2,1,49.3",
      "f/1/1=19.7; f/1/2=49.3; f/2/1=49.3",
      /"keyColumns": 2/,
    ],
    "keys as stated": [
      "m,n,f\n1,1,19.7\n2,1,49.3",
      "f/1/1=19.7; f/2/1=49.3",
      "",
      { keyColumns: 2 },
    ],
    "keys left blank": ["bc,kind,f\nC,a,1.1\n,b,1.2\nP,a,1.3", "f/C/a=1.1; f/C/b=1.2; f/P/a=1.3"],
    "a text column": ["n,type,f\n1,bending,3.5\n2,torsion,22.1", "f/1=3.5; f/2=22.1"],
    "labels with digits": [
      "n,f,type\n1,3.5,1B\n2,22.1,1T",
      "f/1=3.5; f/2=22.1",
      /"textColumns": \["type"\]/,
    ],
    "words for no value": ["n,f\n1,3.5\n2,diverged", "f/1=3.5", "", { missing: ["diverged"] }],
    subheadings: ["n,f\nClamped,\n1,22.4\n2,61.7\n\nSimply supported\n1,9.9", SECTIONS],
    "subheadings that aren't needed": ["n,f\nLow,\n1,22.4\nHigh,\n2,61.7", "f/1=22.4; f/2=61.7"],
    "a source": ["n,f\n1,3.5\nSource: Smith, 1990", "f/1=3.5", /row 3: .* as a note.*"rows"/],
    "a source outside the rows": ["n,f\n1,3.5\nSmith, 1990", "f/1=3.5", "", { rows: [1, 2] }],
    "perhaps a source": ["n,f\n1,3.5\nSmith, 1990", "f/1=3.5; f/Smith=1990", /may cite a source/],
    "notes of several lines": [
      "n,f\n1,3.5*\n2,4.5¹\n* Coarse mesh, no damping\n¹ Measured.\nAll in Hz",
      "f/1=3.5; f/2=4.5",
    ],
    "a name like a note": ["n,f\nsource,3.5\n*Ritz et al.,4.5", "f/source=3.5; f/*Ritz et al.=4.5"],
    "a value in parentheses": ["n,f\n1,(1.2)", "f/1=1.2", /"bracketed"/],
    "a negative in parentheses": ["n,f\n1,(1.2)", "f/1=-1.2", "", { bracketed: "negative" }],
    "names on the right": ["f,g,n\n3.52,3.51,a", "g/3.52=3.51", /first column.*"keyColumns"/],
    "a marked source": ["n,f\n1,3.5\n(a) Leissa, 1969", "f/1=3.5", /1969" is left out/],
    "a header under each subheading": [
      "Clamped\nn,f\n1,22.4\n2,61.7\n\nSimply supported\nn,f\n1,9.9",
      SECTIONS,
    ],
    "powers in parentheses": [
      "n,f\n1,1.2(-3)\n2,1.2(2)",
      "f/1=0.0012; f/2=120",
      "",
      { parentheses: "exponent" },
    ],
  }));

describe("LaTeX", () =>
  readEach({
    "a first rule under values": [
      String.raw`\begin{tabular}{lrr} n & FEM & Exact \\ 1 & 3.52 & 3.51 \\ \midrule 2 & 22.1 & 22.0 \end{tabular}`,
      PLAIN,
    ],
    "a first rule under exact values": [
      String.raw`\begin{tabular}{lr} By & f \\ Exact & 3.51 \\ \midrule FEM & 3.52 \end{tabular}`,
      "f/Exact=3.51; f/FEM=3.52",
      /taken as values.*"headerRows"/,
    ],
    booktabs: [
      String.raw`\begin{table}\caption{In 1990, 5 \& 6}\begin{tabular}{@{}l*{2}{r}@{}} \toprule
        Mode & \textbf{FEM} & {Exact} \\ \midrule % 9 & 9 & 9 \\
        1 & $\mathbf{3.52}^{a}$ & \phantom{0}3.51\tnote{1} \\[2pt]
        2 & $2.21 \times 10^{1}$ & \num{22.0 \pm 0.2} \\ \bottomrule
        \multicolumn{3}{l}{$^a$ With 10 elements, 1990.} \end{tabular}\end{table}`,
      PLAIN,
    ],
    multicolumn: [
      String.raw`\begin{tabular*}{\textwidth}{lcccc}\hline \multirow{2}{*}{Mode} & \multicolumn{2}{c}{C} & \multicolumn{2}{|c|}{P} \\
        \cmidrule(lr){2-3} \cline{4-5} & FEM & Exact & FEM & Exact \\ \hline 1 & 1.1 & 1.2 & 1.3 & 1.4 \end{tabular*}`,
      GROUPED,
    ],
    subheadings: [
      String.raw`$n$ & $f$ \\
        \multicolumn{2}{l}{\emph{Clamped}} \\ 1 & 22.4 \\ 2 & 61.7 \\ 3 & --- \\
        \multicolumn{2}{c}{Simply supported} \\ 1 & 9.9 \\`,
      SECTIONS,
    ],
    maths: [
      String.raw`\begin{tabular}{lr@{.}lr} & \multicolumn{2}{c}{$\omega_{1}$} & err.\ (\%) \\
        $\lambda=2$ & $-$1\,234 & 5 & $1{.}5\cdot10^{-3}$ \end{tabular}`,
      "ω_1/λ=2=-1234.5; err. (%)/λ=2=0.0015",
    ],
  }));

describe("Markdown", () =>
  readEach({
    aligned: [
      "# Results\n\nIn 1990, 2 runs.\n\n| n | **FEM** | Exact |\n|:--|--:|:-:|\n| 1 | **3.52** | 3.51[^1] |\n| 2 | 2.21×10<sup>1</sup> | $22.0$ |\n\nText, 3.",
      PLAIN,
    ],
    "without outer bars": [
      "n | FEM | Exact\n--|--|--\n1 | 3.52\\* | 3.51\n2 | 22.1 | `22.0`",
      PLAIN,
    ],
    "one of two": ["|n|a|\n|-|-|\n|1|2|\n\n|n|b|\n|-|-|\n|1|3|", "b/1=3", "", { rows: [5, 7] }],
  }));

describe("text from a PDF", () =>
  readEach({
    "an author's year": [
      "Method f g\nPresent 3.5 22.1\nLiew et al. 1993 3.6 22.2",
      "f/Present=3.5; f/Liew et al. 1993=3.6; g/Present=22.1; g/Liew et al. 1993=22.2",
    ],
    "a caption and a note": [
      "Table 2\nFrequencies of the beam with 10 elements\nMode FEM Exact\n1 3.52a 3.51\n2 22.1 22.0\na From the coarse mesh.",
      PLAIN,
    ],
    "names of several words": [
      "Method Mode 1 Mode 2\nPresent method 3.5 22.1\nRef. [3] 3.6 22.2\nLi et al. (1990) 3.7 –",
      "Mode 1/Present method=3.5; Mode 1/Ref. [3]=3.6; Mode 1/Li et al. (1990)=3.7; Mode 2/Present method=22.1; Mode 2/Ref. [3]=22.2",
    ],
    "headings of several words": [
      "Mode Present method Error (%)\nMode 1 3.5 0.1",
      "Present method/Mode 1=3.5; Error (%)/Mode 1=0.1",
    ],
    "spaces in numbers": ["n FEM Exact\n1 3.52 ± 0.02 0.351E + 1\n2 221 × 10−1 22.0 %", PLAIN],
    "decimal commas": ["n FEM Exact\n1 3,52 3,51\n2 22,1 22,0", PLAIN],
    "a sign apart": ["n a b\n1 3.5 3.6\n2 4.5 − 4.6", "a/1=3.5; a/2=4.5; b/1=3.6; b/2=-4.6"],
    "numbers as headings": ["Mode 10 20\n1 3.5 3.6", "10/1=3.5; 20/1=3.6"],
    "a text column": ["n type f\n1 bending 3.5\n2 torsion 22.1", "f/1=3.5; f/2=22.1"],
    "two header rows": ["Mode C P\nFEM Exact FEM Exact\n1 1.1 1.2 1.3 1.4", GROUPED],
    subheadings: ["n f\nClamped\n1 22.4\n2 61.7\nSimply supported\n1 9.9", SECTIONS],
    "aligned, with a gap": [
      "n    My FEM   Exact\n-------------------\n1             3.51\n2    22.1     22.0",
      "My FEM/2=22.1; Exact/1=3.51; Exact/2=22",
    ],
    "no corner": ["FEM Exact\n1 3.52 3.51\n2 22.1 22.0", PLAIN, /one heading too few/],
    "given headings": [
      "Mode Our FEM Exact Value\n1 3.52 3.51\n2 22.1 22.0",
      PLAIN,
      "",
      { headings: ["n", "FEM", "Exact"] },
    ],
  }));

test.each([
  ["n,a,b\n1,3.5,4.5\n1,3.6,4.6", /row 3.* second value.*"keyColumns"/],
  ["n,a\nx,unknown\ny,1.5", /row 2.* "unknown" is not a number.*"missing"/],
  ["n,a,b\n1,l.2,-\n2,1.5,2.5", /row 2.* "l.2" is not a number/],
  ["n,a,b\n1,3.5 Hz,1\n2,4.5 Hz,2", /"3.5 Hz" is not a number/],
  ["n,a\n1,1.5\n2,diverged", /"diverged" is not a number/],
  ["n,a,b\n1,1.5,2.5\n2 1.6 2.6\n3,1.7,2.7", /row 3: .* not split as the other rows/],
  ["n,a\n1,1.2(-3)\n2,4.5(2)", /"4.5\(2\)" may have .*"parentheses"/],
  ["n,a\n1,1.2 (0.3)", /two numbers.*"parentheses"/],
  ["n,a\n1,1.5\n\nn,b\n1,2.5", /"rows"|"keyColumns"/],
  ["Mode Our FEM Exact Value\n1 3.52 3.51", /"headings"/],
  ["n a b\n1 1.5 2.5\n2 1.6\n3 1.7 2.7", /row 3.* spaces alone/],
  ["|n|a|\n|-|-|\n|1|2|\n\n|n|b|\n|-|-|\n|1|3|", /2 tables.*"rows": \[1, 3\] or \[5, 7\]/],
  ["\\begin{tabular}{ll} n & a \\\\ 1 & $\\sqrt{2}$ \\\\ 2 & 1.5 \\end{tabular}", /"sqrt2" is not/],
  ["\\begin{tabular}{ll} n & a \\\\ 1 & 2", /has no \\end/],
  ['n,a\n1,1.5\n2,"352\n351"', /is not a number/],
  ["|n|a|\n|-|-|\n|1|1.5|\n|2|352<br>351|", /"352 \/ 351" is not/],
  ["n & a \\\\\n1 & 1.5 \\\\\n2 & \\makecell{$352$\\\\$351$}", /"352 \/ 351" is not/],
  ["%PDF-1.7", /it is a PDF/],
])("%j is refused, with the way out", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("a misspelt option is refused", () => {
  expect(() => read("n,a\n1,2", { keycolumns: 1 })).toThrow(/keycolumns/);
});
