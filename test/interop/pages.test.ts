// Opens the site that `npm start` wrote.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readNotebook } from "../../dist/notebook/files.js";
import { launchBrowser } from "../support/browser.js";
import { ROOT } from "../support/workspace.js";

const ids = readdirSync(join(ROOT, "data"));
let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());

async function open(name, options = {}) {
  const page = await (await browser.newContext({ offline: true, ...options })).newPage();
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("requestfailed", (request) => problems.push(request.url()));
  await page.goto(pathToFileURL(join(ROOT, "out", name)).href);
  return { page, problems };
}

test.each(["index.html", "errata.html"])("%s links to every paper", async (name) => {
  const { page, problems } = await open(name);
  for (const id of ids) expect(await page.locator(`h2 a[href="${id}.html"]`).count()).toBe(1);
  expect(problems).toEqual([]);
});

test.each(ids)("%s has every plot drawn, its maths typeset, and no error", async (id) => {
  const { page, problems } = await open(`${id}.html`);
  await page.waitForFunction(`!document.querySelector("figure.plot img")`);
  const stored = readNotebook(join(ROOT, "notebooks", `${id}.ipynb`)).cells;
  const plots = stored
    .flatMap((cell) => cell.outputs ?? [])
    .filter((out) => out.data?.["image/png"]);
  const figures = await page.locator("figure.plot").all();
  expect(figures).toHaveLength(plots.length);
  for (const figure of figures) {
    expect(await figure.locator("svg .role-mark > *").count()).toBeGreaterThan(0);
  }
  expect(await page.locator(".katex").count()).toBeGreaterThan(5);
  expect(await page.locator(".katex-error").count()).toBe(0);
  expect(await page.locator("section.markdown", { hasText: "$" }).count()).toBe(0);
  expect(await page.locator("pre.typescript .tok-keyword").count()).toBeGreaterThan(100);
  expect(problems).toEqual([]);
  await page.context().close();
});

const pagesIn = (folder) =>
  readdirSync(join(ROOT, "out", folder))
    .filter((name) => name.endsWith(".html"))
    .map((name) => join(folder, name));

test("no page scrolls sideways on a phone, even with its folds open", async () => {
  const { page } = await open("index.html", { viewport: { width: 390, height: 800 } });
  const tooWide = [];
  for (const name of [...pagesIn(""), ...pagesIn("manual"), "api/index.html"]) {
    await page.goto(pathToFileURL(join(ROOT, "out", name)).href);
    await page.waitForFunction(`!document.querySelector("figure.plot img")`);
    await page.evaluate(`document.querySelectorAll("details").forEach((one) => one.open = true)`);
    if ((await page.evaluate("document.documentElement.scrollWidth")) > 390) tooWide.push(name);
  }
  expect(tooWide).toEqual([]);
  await page.context().close();
});

test("a point on a plot shows a tooltip", async () => {
  const { page } = await open("zhang-chen-1991.html");
  const figure = page.locator("figure.plot", { hasText: "Convergence of mode 5" });
  await figure.locator(".mark-symbol.role-mark path").last().hover({ force: true });
  const tooltip = page.locator("#vg-tooltip-element.visible");
  expect(await tooltip.textContent()).toMatch(/perturbation.*96/);
});
