import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { recordedResults } from "../../dist/notebook/outputs.js";
import { launchBrowser } from "../support/browser.js";
import { ownJupyterFolders, PYTHON } from "../support/workspace.js";
import { notebook, PATIENTLY, ROOT, start, workspace } from "../support/workspace.js";

test("nbformat validates the stored, new and student notebooks", async () => {
  const space = workspace();
  await space.greenbook("assign");
  await space.greenbook("new", "mine");
  const folders = [join(ROOT, "notebooks"), space.path("assignments"), space.path("notebooks")];
  const files = folders.flatMap((folder) =>
    readdirSync(folder).flatMap((name) => (name.endsWith(".ipynb") ? join(folder, name) : [])),
  );
  const script = `import json, sys, nbformat
for path in sys.argv[1:]: nbformat.validate(json.load(open(path, encoding="utf-8")))
print(len(sys.argv) - 1)`;
  const result = await start(PYTHON, ["-c", script, ...files]).done;
  expect(result).toEqual({ code: 0, text: `${2 * readdirSync(join(ROOT, "data")).length + 1}\n` });
});

test("nbconvert executes a paper on our kernel, and loses no output", async () => {
  const space = workspace({
    "lines.ipynb": notebook("for (let i = 0; i < 2000; i++) console.log(i)"),
  });
  cpSync(join(ROOT, "notebooks/zhang-chen-1991.ipynb"), space.path("paper.ipynb"));
  const env = ownJupyterFolders(space);
  await space.start(["install-kernel"], env).done;
  const args = [
    "--to=notebook",
    "--execute",
    "--inplace",
    "--ExecutePreprocessor.kernel_name=greenbook",
  ];
  const checks = () =>
    recordedResults(readNotebook(space.path("paper.ipynb"))).flatMap((r) => r.checks);
  const stored = checks();
  const result = await start("jupyter-nbconvert", [...args, "paper.ipynb", "lines.ipynb"], {
    cwd: space.folder,
    env,
  }).done;
  expect(result.code, result.text).toBe(0);
  expect(checks().map((c) => [c.id, c.verdict])).toEqual(stored.map((c) => [c.id, c.verdict]));
  const { outputs } = readNotebook(space.path("lines.ipynb")).cells[0];
  expect(
    outputs
      .map((out) => out.text)
      .join("")
      .split("\n"),
  ).toHaveLength(2001);
});

test("in Jupyter Notebook: open, run all, change a parameter, and see the plot change", async () => {
  const space = workspace();
  await space.greenbook("new", "mine");
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const server = space.start(["open", "mine", "--", ...flags], ownJupyterFolders(space));
  const browser = await launchBrowser();
  try {
    const address = /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)/;
    await vi.waitFor(() => expect(server.printed.text).toMatch(address), PATIENTLY);
    const [, origin, token] = address.exec(server.printed.text);
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENTLY.timeout);
    await page.goto(`${origin}/notebooks/mine.ipynb${token}`);
    await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.status === 'ok'");

    const runAll = async (verdict) => {
      await page.click("#celllink");
      await page.click("#run_all_cells a");
      await page.getByText(`3 ${verdict}`).waitFor();
      return page.locator(".output_png img").getAttribute("src");
    };
    const before = await runAll("reproduced");
    await page.locator(".CodeMirror", { hasText: "const tipMass" }).click();
    await page.keyboard.press("Control+A");
    await page.keyboard.type("const tipMass = 0.5;");
    expect(await runAll("not comparable")).not.toBe(before);
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
  } finally {
    await browser.close();
    server.child.kill();
    await server.done;
  }
});
