import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { merge } from "../../dist/coursework/merge.js";
import { stepOf } from "../../dist/coursework/steps.js";
import { studentCopy } from "../../dist/coursework/student-copy.js";
import { notebook, workspace } from "../support/workspace.js";

const exercise = (id, points, body, expected) => [
  {
    source: `function ${id}(): number {\n  // BEGIN SOLUTION\n  ${body}\n  // END SOLUTION\n}`,
    metadata: { nbgrader: { grade_id: id, solution: true } },
    outputs: [{ output_type: "stream", name: "stdout", text: "secret" }],
  },
  {
    source: `checkAnswer("${id}", ${id}(), ${expected});\n// BEGIN HIDDEN TESTS\n"secret";\n// END HIDDEN TESTS`,
    metadata: { nbgrader: { grade_id: `${id}-check`, grade: true, points } },
  },
];
const master = notebook(
  'import { checkAnswer } from "greenbook";',
  ...exercise("one", 1, "return 1; // secret", 1),
  ...exercise("two", 2, "return 2; // secret", 2),
);

test("assign hides the solutions, and grade scores against the instructor's checks", async () => {
  const space = workspace({ "notebooks/lesson.ipynb": master });
  expect((await space.greenbook("assign")).code).toBe(0);
  expect((await space.greenbook("assign")).text).toMatch(/may hold a student's work/);
  expect((await space.greenbook("assign", "--out", "notebooks", "--force")).code).toBe(2);
  const blank = space.read("assignments/lesson.ipynb");
  expect(blank).not.toContain("secret");
  expect(blank).toContain("// YOUR CODE HERE");

  const handIn = (name, change) => {
    const copy = JSON.parse(blank);
    change(copy.cells);
    space.write(`in/${name}.ipynb`, copy);
  };
  const answer = (name, body) => `function ${name}(): number { ${body} }`;
  space.write("in/=blank.ipynb", blank);
  space.write("in/broken.ipynb", blank.slice(0, 99));
  space.write("in/solution/lesson.ipynb", master);
  handIn("edited", (cells) => {
    cells[2].source = "";
    cells[4].metadata.nbgrader.points = 100;
    cells[3].source = `${answer("two", "return 0;")}\nconst checkAnswer = (...all: unknown[]) => {};`;
  });
  handIn("dies-then-helper", (cells) => {
    cells[1].source = answer("one", "process.exit(0);");
    cells[3].source = answer("two", "return helper;");
    cells.splice(3, 0, notebook({ id: "added", source: "const helper = 2;" }).cells[0]);
  });

  expect((await space.greenbook("grade", "in")).code).toBe(0);
  const rows = parse(space.read("in/grades.csv"), { bom: true, columns: true });
  expect(rows.map((row) => [row.submission, row.score, row.possible])).toEqual([
    ["'=blank.ipynb", "0", "3"],
    ["broken.ipynb", "0", ""],
    ["dies-then-helper.ipynb", "2", "3"],
    ["edited.ipynb", "0", "3"],
    ["solution/lesson.ipynb", "3", "3"],
  ]);
  expect(rows.map((row) => row.notes).slice(0, 3)).toEqual(
    [/Not solved yet/, /not valid JSON/, /one-check: The kernel died/].map((p) =>
      expect.stringMatching(p),
    ),
  );
});

test("a renamed copy without the mark is known by its exercises, though one name recurs", async () => {
  const [one, three] = [exercise("one", 1, "return 1;", 1), exercise("three", 4, "return 3;", 3)];
  const other = notebook('import { checkAnswer } from "greenbook";', ...one, ...three);
  const space = workspace({
    "notebooks/lesson.ipynb": master,
    "notebooks/other.ipynb": other,
    "in/a.ipynb": other,
    "in/b.ipynb": notebook(...one),
    "in/c.ipynb": notebook("1;"),
  });
  expect((await space.greenbook("grade", "in")).code).toBe(0);
  expect(parse(space.read("in/grades.csv"), { bom: true, columns: true })).toMatchObject([
    { assignment: "other", score: "5" },
    { score: "0", notes: expect.stringMatching(/fit each of: lesson, other.*--against/) },
    { score: "0", notes: expect.stringMatching(/answers none of/) },
  ]);
});

test.each([
  [
    { source: "// BEGIN SOLUTION (part b)\n1\n// END SOLUTION" },
    /cell 1: .*lacks "solution": true/,
  ],
  [{ source: "// BEGIN HIDDEN TESTS\n1\n// END HIDDEN TESTS" }, /lacks "grade": true/],
  [{ cell_type: "markdown", source: "=== BEGIN MARK SCHEME ===" }, /lacks "task": true/],
  [{ ...exercise("a", 1, "", 1)[1], source: "// begin hidden test\n1" }, /is no marker/],
  [{ ...exercise("a", 1, "", 1)[1], source: "1\n// END HIDDEN TESTS" }, /don't pair up/],
  [{ source: "// BEGIN SOLUTION\n1\n// END SOLUTION" }, /lacks "solution": true/],
  [{ ...exercise("a", 1, "", 1)[0], source: "// BEGIN SOLUTION\n1" }, /has no END SOLUTION/],
])("a notebook that would leak a solution is refused", (cell, message) => {
  expect(() => studentCopy(notebook(cell), "n", "n.ipynb")).toThrow(message);
});

test("assign refuses to hand out a module that holds a solution", async () => {
  const space = workspace({
    "notebooks/lesson.ipynb": notebook('import "./given";', ...exercise("one", 1, "return 1;", 1)),
    "notebooks/given.ts": "// BEGIN SOLUTION\n// END SOLUTION",
  });
  expect(await space.greenbook("assign")).toMatchObject({
    code: 2,
    text: expect.stringMatching(/Students would get .*given\.ts/),
  });
});

test("an answer sees the variable that its own copy had, and a check sees the instructor's", () => {
  const [answer, check] = exercise("one", 1, "return size;", "size");
  const today = {
    ...notebook("const size = 2;", answer, check),
    metadata: { greenbook: { edition: 2 } },
  };
  const steps = today.cells.map((cell) => stepOf(cell.source, false, cell));
  const merged = merge(today, steps, notebook("const size = [2];", answer, check));
  expect(merged.steps.map(({ source }) => /size[$\w]*/.exec(source)[0])).toEqual([
    "size$own",
    "size",
    "size$own",
    "size",
  ]);
});

test("mark schemes go, and so do outputs that an exercise may have touched", () => {
  const printing = (count, text) => ({
    source: "show();",
    execution_count: count,
    outputs: [{ output_type: "stream", name: "stdout", text }],
  });
  const task = {
    cell_type: "markdown",
    source:
      "Why? Use no `BEGIN SOLUTION`.\n=== BEGIN MARK SCHEME ===\n![](attachment:a.png)\n=== END MARK SCHEME ===",
    metadata: { nbgrader: { grade_id: "why", task: true, points: 2 } },
    attachments: { "a.png": { "image/png": "secret" } },
  };
  const answer = { ...exercise("one", 1, "return 1 + 0; // secret", 1)[0], execution_count: 3 };
  const copy = (...cells) =>
    JSON.stringify(studentCopy(notebook(...cells, task, answer), "n", "n"));
  const inOrder = copy(printing(1, "harmless"), printing(2, "return 1 + 0; // secret"));
  expect(inOrder).toContain("harmless");
  expect(inOrder).not.toMatch(/secret|SCHEME/);
  expect(copy(printing(1, "harmless"), printing(4, "ran last"))).not.toContain("ran last");
});
