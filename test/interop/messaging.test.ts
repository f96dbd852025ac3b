// The kernel against Jupyter's messaging specification, as jupyter_client sees it.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { notebook, ownJupyterFolders, PYTHON, start, workspace } from "../support/workspace.js";

const space = workspace();
const options = { cwd: space.folder, env: { ...ownJupyterFolders(space), GREENBOOK_THREADS: "2" } };
let seen;
beforeAll(async () => {
  await space.start(["install-kernel"], options.env).done;
  const { code, text } = await start(PYTHON, [join(import.meta.dirname, "client.py")], options)
    .done;
  expect(code, text).toBe(0);
  seen = JSON.parse(/\{"value".*/.exec(text)[0]);
});

test("a cell's input and value are published, unless it is silent", () => {
  expect(seen.value).toMatchObject({
    status: "ok",
    execution_count: 1,
    user_expressions: { a: { data: { "text/plain": "6" } }, b: { status: "error" } },
    published: [
      { type: "execute_input", code: "const kept = 6;\nkept * 7", execution_count: 1 },
      { type: "execute_result", data: { "text/plain": "42" }, execution_count: 1 },
    ],
  });
  expect(seen.silent).toMatchObject({ status: "ok", execution_count: 1, published: [] });
});

test("an error has its message first, then the cells' own lines and nothing else", () => {
  const error = {
    ename: "RangeError",
    evalue: "boom",
    traceback: [
      "RangeError: boom",
      "    at line 6 of an earlier cell: throw new RangeError('boom');",
      "    at line 6: fails(),",
    ],
  };
  expect(seen.thrown).toMatchObject({ status: "error", ...error });
  expect(seen.thrown.published.slice(1)).toEqual([{ type: "error", ...error }]);
  expect(seen.mistyped.traceback).toEqual([
    "CompileError: Type 'number' is not assignable to type 'string'.",
    "    at line 2, column 7: const text: string = kept;",
  ]);
});

test("stop_on_error aborts the requests that wait, and no others", () => {
  expect(seen["queue True"]).toEqual(["error", "aborted", "aborted", "ok"]);
  expect(seen["queue False"]).toEqual(["error", "ok", "ok", "ok"]);
});

test("the history can be read in its three ways", () => {
  expect(seen.tail.history).toEqual([[1, 10, ["3", "3"]]]);
  expect(seen.range.history).toEqual([[1, 1, "const kept = 6;\nkept * 7"]]);
  expect(seen.search.history).toEqual([[1, 7, 'throw "text"']]);
});

test("positions count code points, and help within a call lists its options", () => {
  expect(seen.complete).toMatchObject({ cursor_start: 6, cursor_end: 8 });
  expect(seen.complete.matches[0]).toBe("kept");
  expect(seen.help.data["text/plain"]).toMatch(
    /torsionModes\([^]*Options:[^]* {2}warpingRigidity\??: number/,
  );
});

test("every reply has its own type and a status", () => {
  expect(seen.others.map(({ type, status }) => [type, status])).toEqual([
    ["kernel_info_reply", "ok"],
    ["comm_info_reply", "ok"],
    ["is_complete_reply", "incomplete"],
  ]);
  expect(seen.shutdown).toEqual({ status: "ok", restart: true });
});

test.each([
  "loop",
  "loop after await",
  "loop in a function",
  "loop in a timer",
  "loop that catches",
  "polling",
  "solve",
])("an interrupt ends a %s for good, and keeps the variables", (name) => {
  const expected = { ename: "Interrupted", kept: 6, busy: false, again: false };
  expect(seen.interrupts[name]).toEqual(expected);
});

test("nbconvert's --allow-errors runs every cell", async () => {
  space.write("n.ipynb", notebook('throw new Error("boom")', "console.log(2)", "console.log(3)"));
  const flags = ["--to=notebook", "--execute", "--inplace", "--allow-errors"];
  const args = [...flags, "--ExecutePreprocessor.kernel_name=greenbook", "n.ipynb"];
  expect((await start("jupyter-nbconvert", args, options).done).code).toBe(0);
  const outputs = readNotebook(space.path("n.ipynb")).cells.flatMap((cell) => cell.outputs);
  expect(outputs.map((out) => out.evalue ?? out.text)).toEqual(["boom", "2\n", "3\n"]);
});
