// A live page in Chromium, offline and from file://.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { describeTally } from "../../dist/compare/findings.js";
import { readNotebook } from "../../dist/notebook/files.js";
import { recordedResults } from "../../dist/notebook/outputs.js";
import { launchBrowser } from "../support/browser.js";
import { notebook, PATIENTLY, ROOT, workspace } from "../support/workspace.js";

const lesson = (last = "console.log(`double: ${double(n)}`);") =>
  notebook(
    { source: "const n = 2; // a count", metadata: { tags: ["parameters"] } },
    'import { checkAnswer, linesSpec, plotSliders, readTable } from "greenbook";\nimport { double } from "./helpers";',
    last,
    `await plotSliders({ a: { min: 0, max: 9, value: 1, step: 1 } }, ({ a }) =>
      linesSpec({ title: "Line", x: "x", y: "y", series: [{ name: "", x: [0, 1], y: [0, a] }] }));`,
    {
      source: "function one(): number {\n// BEGIN SOLUTION\nreturn 1;\n// END SOLUTION\n}",
      metadata: { nbgrader: { grade_id: "one", solution: true } },
    },
    {
      source: 'checkAnswer("one", one(), 1);',
      metadata: { nbgrader: { grade_id: "check", grade: true, points: 2 } },
    },
  );
const space = workspace({
  "notebooks/lesson.ipynb": lesson(),
  "notebooks/helpers.ts": "export const double = (x: number): number => 2 * x;",
  "measured.csv": "n,a\nx,1.25\n",
});
let browser;
beforeAll(async () => {
  browser = await launchBrowser();
  expect((await space.greenbook("run")).code).toBe(0);
});
afterAll(() => browser?.close());

async function open(address) {
  const offline = !address.startsWith("http");
  const page = await (await browser.newContext({ offline })).newPage();
  page.setDefaultTimeout(PATIENTLY.timeout);
  const [errors, loaded] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => loaded.push(request.url()));
  await page.goto(offline ? pathToFileURL(address).href : address);
  const cell = (number) => page.locator(`#cell-${number}`);
  const press = (name, within = page.locator(".toolbar")) =>
    within.getByRole("button", { name, exact: true }).click();
  const status = (text) => page.getByRole("status").filter({ hasText: text }).textContent();
  async function type(number, code) {
    await cell(number).locator(".cm-content").click();
    await page.keyboard.press("Control+A");
    await page.keyboard.insertText(code);
  }
  async function run(number, code) {
    await type(number, code);
    await page.keyboard.press("Shift+Enter");
  }
  async function download(name) {
    const [file] = await Promise.all([page.waitForEvent("download"), press("Download")]);
    await file.saveAs(space.path(name));
    return space.path(name);
  }
  return { page, errors, loaded, cell, press, status, type, run, download };
}

test("a reader edits, runs, stops, reloads, and keeps the edits through a rebuild", async () => {
  const { page, errors, loaded, cell, press, status, type, run } = await open(
    space.path("out/lesson.html"),
  );
  expect(loaded.filter((url) => url.includes("live"))).toEqual([]);
  await press("Edit and run");
  await page.getByRole("textbox", { name: /a count/ }).fill("21");
  await cell(3).locator(".cm-content").click();
  await cell(3).getByText("Out of date").waitFor();
  await page.keyboard.press("Shift+Enter");
  await cell(3).getByText("double: 42").waitFor();
  expect(await cell(3).getByText("Out of date").count()).toBe(0);

  await type(3, 'double("2");\n');
  await cell(3).locator(".cm-lintRange-error").waitFor();
  await page.keyboard.type("readT");
  await page.getByRole("option", { name: "readTable" }).waitFor();
  await page.keyboard.type("able(");
  await page.locator(".help", { hasText: "path: string" }).waitFor();

  await run(3, 'console.log("busy"); await 0; for (;;);');
  await cell(3).locator(".outputs", { hasText: "busy" }).waitFor();
  await press("Stop");
  await status("Stopped");
  await page.getByLabel("Add a file").setInputFiles(space.path("measured.csv"));
  await run(3, 'n + readTable("measured.csv")[0].value');
  await cell(3).getByText("22.25").waitFor();

  await press("Run", cell(4));
  await cell(4).getByRole("slider").fill("7");
  await cell(4)
    .locator(`img[src*="${encodeURIComponent("a = 7")}"]`)
    .waitFor();

  space.write("notebooks/lesson.ipynb", lesson("console.log(3);"));
  await space.greenbook("run");
  await page.reload();
  await cell(3).getByText("The page has a new version").waitFor();
  expect(await cell(3).locator(".cm-content").textContent()).toContain("measured.csv");
  expect(await page.getByRole("status").textContent()).toMatch(/^Ready/);
  await press("Reset", cell(3));
  expect(await cell(3).locator(".cm-content").textContent()).toBe("console.log(3);");
  await press("Delete", cell(3));
  await press("Reset all");
  expect(await page.evaluate("localStorage.length")).toBe(0);
  expect(await page.locator(".cells > section").count()).toBe(6);
  expect(errors).toEqual([]);
});

test("a student solves an exercise over plain http, and the download is graded and opened", async () => {
  await space.greenbook("assign");
  const server = createServer((request, response) => {
    try {
      response.end(readFileSync(join(space.path("assignments"), request.url)));
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    const { page, cell, press, status, type, download } = await open(
      `http://127.0.0.1:${server.address().port}/lesson.html`,
    );
    await press("Run all");
    expect(await status("Finished")).toMatch(/did not pass: 6/);
    await press("Add a cell", cell(4));
    await type(5, "const unit = 1;");
    await type(6, "function one(): number { return unit; }");
    await press("Run", cell(7));
    await cell(7).getByText("correct").waitFor();
    const file = await download("in/mine.ipynb");
    expect(readNotebook(file).cells[6].outputs[0].data["text/plain"]).toBe("Correct: one");
    expect((await space.greenbook("grade", "in")).text).toContain("mine.ipynb: 2 of 2");

    await press("Reset all");
    await page.getByLabel("Open").setInputFiles(file);
    await cell(7).getByText("correct").waitFor();
  } finally {
    server.closeAllConnections();
    server.close();
  }
});

test("outputs come from the cells above as they stand, or are marked", async () => {
  const { page, errors, cell, press, run, download } = await open(space.path("out/lesson.html"));
  const shows = (number, text) => cell(number).locator(".outputs", { hasText: text }).waitFor();
  const give = (value) =>
    page
      .getByLabel("Add a file")
      .setInputFiles({ name: "a.csv", mimeType: "", buffer: Buffer.from(`n,a\nx,${value}\n`) });
  await press("Edit and run");
  await press("Add a cell", cell(3));
  await run(4, 'const n = 100; console.assert(n < 0, "taken");');
  await shows(4, "Assertion failed: taken");
  await press("Delete", cell(4));
  await give(5);
  await page.getByText("cells can read a.csv").waitFor();
  await run(3, 'const a = readTable("a.csv")[0].value; `n is ${n}`');
  await shows(3, "n is");
  expect(await cell(3).locator(".outputs").textContent()).toContain("n is 2");

  await give(7);
  await cell(3).getByText("Out of date").waitFor();
  await run(4, "`a is ${a}`");
  await shows(4, "a is 7");

  await page.getByLabel("Open").setInputFiles(await download("stale.ipynb"));
  await page.getByText("stale.ipynb is open").waitFor();
  const stale = await page.locator("section.stale .number").allTextContents();
  expect(stale).toEqual(["6"]);
  expect(errors).toEqual([]);
});

test("Reset keeps an exercise's solution folded, and can be undone", async () => {
  const { cell, press, type } = await open(space.path("out/lesson.html"));
  await press("Edit and run");
  await press("Try it yourself", cell(5));
  await type(5, "// my attempt");
  await press("Reset", cell(5));
  expect(await cell(5).innerText()).not.toMatch(/return 1|my attempt/);
  await press("Undo");
  expect(await cell(5).innerText()).toContain("my attempt");
});

test("what a cell displays runs no script in the page", async () => {
  const { page, cell, press, run, status } = await open(space.path("out/lesson.html"));
  await press("Edit and run");
  await run(
    3,
    `import { display } from "tslab"; import { plot } from "greenbook";
    const script = "window.ran = true";
    display.html(\`<img src=x onerror="\${script}"><script>\${script}</script><b>shown</b>\`);
    display.svg(\`<svg xmlns="http://www.w3.org/2000/svg" onload="\${script}"/>\`);
    display.javascript(script);
    const bind = { input: "text", onfocus: script };
    await plot({ data: { values: [{}] }, mark: "point", params: [{ name: "p", bind }] });`,
  );
  await status("is done");
  await cell(3).locator(".plot input").focus();
  expect(await cell(3).locator(".outputs b").textContent()).toBe("shown");
  expect(await page.evaluate("window.ran")).toBeUndefined();
});

// These open the site that `npm start` wrote. ALL_PAPERS=1 runs the heavier ones too.
const report = () => JSON.parse(readFileSync(join(ROOT, "out/report.json"), "utf8"));
const heavier = ["elfelsoufi-azrar-2005", "guo-2013", "li-2021", "zhou-chen-2019"];

test.each(["zhang-chen-1991", "holl-1999", ...(process.env.ALL_PAPERS ? heavier : [])])(
  "%s gives the same verdicts as in Node",
  async (id) => {
    const { page, errors, press, download } = await open(join(ROOT, "out", `${id}.html`));
    await press("Run all");
    const ended = page.getByRole("status").filter({ hasText: /Finished|Stopped/ });
    const inNode = report().papers.find((paper) => paper.id === id);
    expect(await ended.textContent({ timeout: 280_000 })).toBe(
      `Finished: ${describeTally(inNode)}`,
    );
    const results = recordedResults(readNotebook(await download(`${id}.ipynb`)));
    const verdicts = (checks) => Object.fromEntries(checks.map((one) => [one.id, one.verdict]));
    expect(verdicts(results.flatMap(({ checks }) => checks))).toEqual(verdicts(inNode.checks));
    expect(errors).toEqual([]);
    await page.context().close();
  },
);

test("the editor and the worker take at most 2.5 MB gzipped", () => {
  const sizeOf = (name) => gzipSync(readFileSync(space.path(`out/assets/live-${name}.js`))).length;
  expect(sizeOf("page") + sizeOf("worker")).toBeLessThan(2.5e6);
});

test("open --browser writes the page, and hands its address to the browser", async () => {
  const { code, text } = await space.start(["open", "lesson", "--browser"], { BROWSER: "true" })
    .done;
  expect([code, text]).toEqual([
    0,
    `The live page is ${pathToFileURL(space.path("out/open/lesson.html"))}\n`,
  ]);
  expect(space.read("out/open/lesson.html")).toContain("Run all");
});
