/**
 * Grades a class for each notebook, and a few of its submissions again with all cells, to compare
 * the marks. `--students N` (default 100), `--compare N` (default 2), `--only ID`.
 */
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { parseArgs } from "node:util";
import { seededRandom } from "greenbook";
import { isSolution } from "../dist/coursework/nbgrader.js";
import { studentCopy } from "../dist/coursework/student-copy.js";
import { writeWhole } from "../dist/files/write-whole.js";
import { readNotebook } from "../dist/notebook/files.js";
import { toIpynb } from "../dist/notebook/format.js";

const { values } = parseArgs({
  strict: false,
  options: {
    students: { type: "string", default: "100" },
    compare: { type: "string", default: "2" },
    only: { type: "string", default: "" },
  },
});
const FOLDER = "build/bench/class";

/** The seconds that it took, and the points in each row. */
function grade(folder: string, ...flags: string[]): { seconds: number; marks: string[] } {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["bin/greenbook.js", "grade", folder, ...flags], {
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(run.stderr);
  const rows = readFileSync(`${folder}/grades.csv`, "utf8").trim().split("\r\n").slice(1);
  return {
    seconds: (performance.now() - start) / 1000,
    marks: rows.map((row) => /^[^,]*,[^,]*(,[\d.]+)*/.exec(row)![0]),
  };
}

for (const name of readdirSync("notebooks").filter((file) => file.endsWith(".ipynb"))) {
  if (!name.includes(String(values.only))) continue;
  const master = readNotebook(`notebooks/${name}`);
  const blank = studentCopy(master, name.replace(".ipynb", ""), name);
  const random = seededRandom(1);
  rmSync(FOLDER, { recursive: true, force: true });
  for (let student = 0; student < Number(values.students); student++) {
    // Each solves about two exercises in three, and the remark makes every submission differ.
    const cells = blank.cells.map((cell, i) => {
      if (!isSolution(cell) || cell.cell_type !== "code") return cell;
      return {
        ...cell,
        source: `// Student ${student}\n${(random() < 2 / 3 ? master.cells[i] : cell).source}`,
      };
    });
    for (const folder of student < Number(values.compare) ? ["all", "few"] : ["all"]) {
      writeWhole(`${FOLDER}/${folder}/${1000 + student}.ipynb`, toIpynb({ ...blank, cells }));
    }
  }
  const [first, again] = [grade(`${FOLDER}/all`), grade(`${FOLDER}/all`)];
  const full = Number(values.compare) > 0 ? grade(`${FOLDER}/few`, "--all-cells").marks : [];
  const same = full.filter((row, i) => row === first.marks[i]).length;
  console.log(
    `  ${name.padEnd(28)} ${values.students} in ${first.seconds.toFixed(0)} s, again in ${again.seconds.toFixed(0)} s; ` +
      `${same} of ${full.length} full runs give the same marks`,
  );
  if (same < full.length) process.exitCode = 1;
}
