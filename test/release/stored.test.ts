// What users stored with a release opens whole. The files are as that release wrote them,
// but for the two paths in kernel.json.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Dealer } from "zeromq";
import { freshConnection } from "../../dist/notebook/kernel/kernel-process.js";
import { decode, encode } from "../../dist/notebook/kernel/wire.js";
import { ROOT, start, workspace } from "../support/workspace.js";

function stored() {
  const space = workspace();
  cpSync(join(import.meta.dirname, "81c76cc/stored"), space.folder, { recursive: true });
  return space;
}

test("a notebook and its data run, and the report holds all that it held", async () => {
  const space = stored();
  const flags = [
    "--out",
    "out",
    "--force",
    "--jobs",
    "1",
    "--timeout",
    "200",
    "--set",
    "tipMass=0",
  ];
  const { code, text } = await space.greenbook("run", "lesson", ...flags);
  expect(code, text).toBe(0);
  const [old, fresh] = [space.json("report.json"), space.json("out/report.json")];
  const checks = old.papers[0].checks.map((check) => ({
    ...check,
    computed: expect.closeTo(check.computed, 12),
  }));
  expect(fresh).toMatchObject({
    format: 1,
    papers: [{ ...old.papers[0], checks, seconds: expect.any(Number) }],
  });
  expect(Object.keys(fresh.environment)).toEqual(
    expect.arrayContaining(Object.keys(old.environment)),
  );
});

test("stored outputs are exported, and survive a conversion there and back", async () => {
  const space = stored();
  const outputs = () => space.json("notebooks/lesson.ipynb").cells.map((cell) => cell.outputs);
  const before = outputs();
  await space.greenbook("convert", "notebooks/lesson.ipynb", "lesson.ts");
  expect(
    (await space.greenbook("convert", "lesson.ts", "notebooks/lesson.ipynb", "--force")).code,
  ).toBe(0);
  expect(outputs()).toEqual(before);
  expect((await space.greenbook("export", "--out", "saved", "--format", "csv,png")).code).toBe(0);
  expect(space.read("saved/lesson/table-1.csv")).toMatch(/1\.8751,1\.875104.*reproduced/);
  expect(readdirSync(space.path("saved/lesson")).filter((name) => /png$/.test(name))).toHaveLength(
    1,
  );
});

test("a student copy is graded", async () => {
  const space = stored();
  const copy = space.json("assignments/lesson.ipynb");
  space.write("in/blank.ipynb", copy);
  const answer = copy.cells.find((cell) => cell.metadata.nbgrader?.solution);
  answer.source = "function firstGap(): number { return roots[1] - roots[0]; }";
  space.write("in/solved.ipynb", copy);
  await space.greenbook(
    "grade",
    "in",
    "--against",
    "notebooks",
    "--out",
    "marks.csv",
    "--timeout",
    "200",
  );
  expect(space.read("marks.csv")).toMatch(
    /^blank\.ipynb,lesson,0,2,[^]*^solved\.ipynb,lesson,2,2,/m,
  );
});

test("a registered kernel starts", async () => {
  const space = stored();
  const connection = await freshConnection();
  const places = {
    NODE: process.execPath,
    PACKAGE: ROOT,
    "{connection_file}": space.write("connection.json", connection),
  };
  const [command, ...args] = space
    .json("kernel.json")
    .argv.map((word) => word.replace(/NODE|PACKAGE|\{.*\}/, (name) => places[name]));
  const kernel = start(command, args, { cwd: space.folder });
  const shell = new Dealer({ linger: 0 });
  try {
    shell.connect(`tcp://${connection.ip}:${connection.shell_port}`);
    await shell.send(
      encode(connection.key, "execute_request", { code: 'require("greenbook").linspace(0, 1, 2)' })
        .frames,
    );
    const died = kernel.done.then(({ text }) => Promise.reject(new Error(text)));
    const reply = decode(connection.key, await Promise.race([shell.receive(), died]));
    expect(reply.content.status).toBe("ok");
  } finally {
    shell.close();
    kernel.child.kill("SIGKILL");
  }
});
