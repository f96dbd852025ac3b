// One class's work from the platform's zip to the feedback.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { strToU8, unzipSync, zipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { unzip } from "../../dist/coursework/archive.js";
import { namesIn, renamed } from "../../dist/coursework/names.js";
import { senderOf, sendersOf } from "../../dist/coursework/platforms.js";
import { readWritten } from "../../dist/coursework/written.js";
import { notebook, workspace } from "../support/workspace.js";

const role = (nbgrader, source, more = {}) => ({ source, metadata: { nbgrader, ...more } });
const solution = (id, body, more) =>
  role(
    { grade_id: id, solution: true },
    `function ${id}(): number {\n// BEGIN SOLUTION\n${body}\n// END SOLUTION\n}`,
    more,
  );
const check = (id, points, source, more) =>
  role({ grade_id: `${id}-check`, grade: true, points }, source, more);
const text = (source) => ({ cell_type: "markdown", source });
const later = { greenbook: { since: 2 } };

const space = workspace({ "notebooks/weights.txt": "3" });
const master = {
  ...notebook(
    text("# A lesson\n\nA long introduction."),
    'import { checkAnswer } from "greenbook";\nconst data = [1, 2];\nconst fill = (list: number[]) => list.push(Number(require("fs").readFileSync("weights.txt", "utf8")));',
    `const unneeded = 1; require("fs").writeFileSync("ran", "");`,
    "fill(data);",
    text("Add them."),
    solution("total", "return data[0] + data[1] + data[2];"),
    check("total", 2, 'checkAnswer("total", total(), data.reduce((a, b) => a + b));'),
    text("Double one."),
    role(
      { grade_id: "twice", solution: true },
      "function twice(x: number): number {\n// BEGIN SOLUTION\nreturn 2 * x;\n// END SOLUTION\n}",
      later,
    ),
    check(
      "twice",
      1,
      'checkAnswer("twice", twice(1), 2);\n// BEGIN HIDDEN TESTS\nif (twice(7654) !== 15308) throw new Error("secret");\n// END HIDDEN TESTS',
      later,
    ),
    {
      ...text("Because."),
      metadata: { nbgrader: { grade_id: "why", solution: true, grade: true, points: 3 }, ...later },
    },
  ),
  metadata: { greenbook: { edition: 2 } },
};
const [SETUP, TOTAL, CHECK, TWICE, WHY] = [1, 5, 6, 8, 10];
const answer = (body) => `function total(): number { ${body} }`;
const added = (source) => notebook({ id: "added", source }).cells[0];
const table = (path) => parse(space.read(path), { bom: true, columns: true });
const moodle = (name, id, file = "lesson.ipynb") => `${name}_${id}_assignsubmission_file_/${file}`;
let rows, blank, printed;

function work(change) {
  const copy = JSON.parse(blank);
  for (const cell of copy.cells) cell.source = cell.source.join("");
  change(copy.cells, copy);
  return strToU8(JSON.stringify(copy));
}

beforeAll(async () => {
  space.write("notebooks/lesson.ipynb", master);
  await space.greenbook("assign");
  blank = space.read("assignments/lesson.ipynb");
  const right = (cells) => void (cells[TOTAL].source = answer("return 6;"));
  const files = {
    [moodle("Zoë Helper", 1)]: work((cells) => {
      cells[SETUP].source =
        `import { linspace } from "greenbook";\n${cells[SETUP].source}\nconst two = linspace(0, 2, 2)[1];`;
      cells[TOTAL].source = answer(
        `console.log("ran", require("fs").existsSync("ran")); return two * three;`,
      );
      cells[TWICE].source = "function twice(x: number): number { console.log(x); return 2; }";
      cells[WHY].source = "=Because <b>of</b> this.";
      cells.push(added("const three = data.length;"));
    }),
    [moodle("Ed Itor", 2)]: work((cells) => {
      cells[SETUP].source = cells[SETUP].source.replace("[1, 2]", "[-3, 0]");
      cells[TOTAL].source = answer("return 0;");
      cells[CHECK].source = "";
      cells.splice(CHECK, 0, added("data.length = 1; data[0] = 0;"));
    }),
    [moodle("Cara Less", 3, "work.zip")]: zipSync({
      "__MACOSX/._lesson.ipynb": strToU8("junk"),
      "lesson.ipynb": work((cells) => {
        cells[TOTAL].source = answer(
          `require("fs").writeFileSync(${JSON.stringify(space.path("escaped"))}, ""); return 6;`,
        );
        cells[TWICE].source =
          "function twice(x: number): number { for (const all = []; ; ) all.push(new Float64Array(1e6).fill(x)); }";
      }),
    }),
    [moodle("No Book", 4, "essay.pdf")]: strToU8("%PDF"),
    [moodle("Out Of Order", 6)]: work((cells) => {
      // The blank stays, and the answer stands below its check. Its helper is in the next answer.
      cells[TWICE].source =
        "const six = 6;\nfunction twice(x: number): number { return (x * total()) / 3; }";
      cells.splice(WHY, 1, { ...text("In a cell of my own."), id: "mine" });
      cells.splice(CHECK + 1, 0, added(`${answer("return six;")}\nconsole.log(twice(1));`));
    }),
    [moodle("Tam Per", 7)]: work((cells) => {
      cells[TOTAL].source = answer("data.forEach((_, i) => (data[i] = 0)); return 0;");
      cells.splice(TWICE + 1, 1);
    }),
    [moodle("Tam Per", 7, "weights.txt")]: strToU8("-3"),
    "doejo_5_100_lesson.ipynb": strToU8(blank),
    "doejo_LATE_5_101_lesson-1.ipynb": work((cells, copy) => {
      right(cells);
      // As the first release wrote it, before the second exercise was there.
      copy.metadata.greenbook = { assignment: { format: 1, id: "lesson" } };
      cells.length = CHECK + 1;
    }),
  };
  space.write("class.zip", zipSync(files));
  printed = await space.greenbook("grade", "class.zip", "--memory", "900", "--jobs", "2");
  rows = Object.fromEntries(table("class/grades.csv").map((row) => [row.student_id, row]));
});

const feedback = (name, id) =>
  space.read(`class/grades-feedback/${moodle(name, id, "feedback.html")}`);

test("each student has one row, out of the exercises that were handed", () => {
  expect(printed.code, printed.text).toBe(0);
  const facts = Object.values(rows).map((row) => [
    row.student_name,
    row.score,
    row.possible,
    row.late,
  ]);
  expect(facts).toEqual([
    ["Zoë Helper", "2", "3", ""],
    ["Ed Itor", "0", "3", ""],
    ["Cara Less", "0", "3", ""],
    ["No Book", "0", "", ""],
    ["doejo", "2", "2", "late"],
    ["Out Of Order", "3", "3", ""],
    ["Tam Per", "0", "3", ""],
  ]);
  expect(rows[4].notes).toMatch(/No notebook/);
  expect(rows[5].notes).toMatch(/lesson\.ipynb was passed over/);
});

test("only the needed cells run, and the feedback keeps hidden tests hidden", () => {
  const page = feedback("Zoë Helper", 1);
  expect(page).toContain("ran false");
  expect(page).toContain("A hidden test failed.");
  expect(page).not.toMatch(/7654|secret|<b>of/);
  expect(rows[1].notes).toContain("secret");
});

test("the feedback names each edit that was set aside", () => {
  expect(feedback("Ed Itor", 2).match(/set aside/g)).toHaveLength(3);
  expect(rows[7].notes).toMatch(/"twice-check" is missing.*changes "data".*weights\.txt differs/);
  expect(feedback("Zoë Helper", 1)).not.toContain("set aside");
  expect(feedback("Out Of Order", 6)).not.toContain("set aside");
});

test("a careless submission writes nothing outside its folder, and is capped in memory", () => {
  expect(existsSync(space.path("escaped"))).toBe(false);
  expect(rows[3].notes).toMatch(/restricted[^]*more than 900 MB/);
});

test("the feedback is packed under the platforms' names, and the summary ranks the checks", () => {
  const names = Object.keys(unzipSync(readFileSync(space.path("class/grades-feedback.zip"))));
  expect(names).toContain(moodle("Ed Itor", 2, "feedback.html"));
  expect(names).toContain("doejo_LATE_5_101_lesson-1.html");
  expect(space.read("class/grades-summary.html")).toMatch(
    /twice-check[^]*total-check[^]*lesson: why/,
  );
});

test("a regrade runs nothing, and keeps the teacher's marks", async () => {
  const lines = table("class/grades-written.csv");
  expect(lines.map((line) => line.student_id).join("")).toBe("32671");
  expect(lines[2].answer).toBe("In a cell of my own.");
  space.edit("class/grades-written.csv", /this\.,3,,/, 'this.,3,"2,5",Good');
  const { text } = await space.greenbook("grade", "class.zip", "--memory", "900");
  expect(text.match(/\(unchanged\)/g)).toHaveLength(6);
  expect(table("class/grades.csv").find((row) => row.student_id === "1")).toMatchObject({
    score: "2",
    written: "2.5",
    total: "4.5",
  });
  expect(table("class/grades-written.csv").at(-1)).toMatchObject({ mark: "2.5", comment: "Good" });
  expect(feedback("Zoë Helper", 1)).toContain("Comment: Good");
});

test("a short sheet has one exercise with what it needs, and no file holds a secret", async () => {
  expect((await space.greenbook("assign", "--exercises", "total", "--out", "sheet")).code).toBe(0);
  const { cells, metadata } = space.json("sheet/lesson.ipynb");
  const openings = cells.map((cell) => cell.source.join("").slice(0, 10));
  expect(openings).toEqual([
    "# A lesson",
    "import { c",
    "fill(data)",
    "Add them.",
    "function t",
    "checkAnswe",
  ]);
  expect(metadata.greenbook.assignment.handed).toEqual(["total", "total-check"]);
  expect(space.read("sheet/weights.txt")).toBe("3");
  for (const name of readdirSync(space.path("assignments")).filter((one) =>
    one.startsWith("lesson"),
  )) {
    expect(space.read(`assignments/${name}`)).not.toMatch(/7654|secret|2 \* x|Because/);
  }
});

test.each([
  [{ "../a.ipynb": strToU8("") }, /outside its folder/],
  [{ "C:\\a.ipynb": strToU8("") }, /outside its folder/],
  [{ "a.bin": new Uint8Array(3e6) }, /too large/],
])("a zip that would do harm is refused (%#)", (files, message) => {
  expect(() => unzip(zipSync(files), "z.zip", 2, () => true)).toThrow(message);
});

test.each([
  [
    "all/Ann_Lee_12_assignsubmission_file_a_1_2_b.ipynb",
    { name: "Ann_Lee", id: "12", rest: "a_1_2_b.ipynb" },
  ],
  ["Ann Lee_12_assignsubmission_file/a.zip/b.ipynb", { id: "12", rest: "a.zip/b.ipynb" }],
  ["lee_ann_late_12_34_a_1_2_b.zip/c.ipynb", { name: "lee_ann", id: "12", late: true, upload: 34 }],
  ["LATE_anon_Ab3dE_34_a.ipynb", { id: "Ab3dE", late: true, rest: "a.ipynb" }],
  ["leeann_LATE_12_text.html", { name: "leeann", id: "12", late: true }],
])("%s names its sender", (path, sender) => expect(senderOf(path)).toMatchObject(sender));

test.each([
  [["ann_2025_10_hw.ipynb", "bob_2025_11_hw.ipynb"]],
  [["hw_1_2_ann.ipynb", "hw_1_2_bob.ipynb"]],
])("%j are not taken for one student's uploads", (paths) => expect(sendersOf(paths).size).toBe(0));

test("marks are read under a title and with semicolons, and two for one answer are refused", () => {
  const lines =
    "Week 1, marks\nAssignment;Question;Submission;Student_id;Mark\na;why;s.ipynb;;1,5\n";
  expect(readWritten(space.write("marks.csv", lines))).toMatchObject([{ mark: 1.5 }]);
  const twice = space.write("marks.csv", `${lines}a;why;s.ipynb;;2\n`);
  expect(() => readWritten(twice)).toThrow(/row 4: that answer is marked twice/);
});

test("names are told from properties and from locals", () => {
  const source = "import { a } from 'm'; const { b, c: d } = e; f.g = { a, h: (e: T) => e + i.e };";
  const { declares, uses, changes } = namesIn(source);
  expect([declares, uses, changes].map((names) => [...names].join(""))).toEqual([
    "abd",
    "efTi",
    "f",
  ]);
  expect(renamed(source, new Set("abe"), "_")).toBe(
    "import { a as a_ } from 'm'; const { b: b_, c: d } = e_; f.g = { a: a_, h: (e: T) => e + i.e };",
  );
});
