/** "Run all" on each page of out/, which `npm start` writes, and a top-level loop in Node and in the browser. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "playwright-core";
import { describeTally } from "../dist/compare/findings.js";
import { executeNotebook } from "../dist/notebook/execute.js";
import type { Cell } from "../dist/notebook/format.js";
import type { Report } from "../dist/notebook/report.js";
import { writeLonePages } from "../dist/site/write-site.js";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});

/** Seconds from the click until the first cell has run, and until the last has. */
async function runAll(
  path: string,
): Promise<{ page: Page; first: number; all: number; status: string }> {
  const page = await browser.newPage();
  page.setDefaultTimeout(1800_000);
  await page.goto(pathToFileURL(resolve(path)).href);
  await page.waitForFunction(`!document.querySelector("figure.plot img")`);
  const start = performance.now();
  const until = async (text: RegExp): Promise<number> => {
    await page.waitForFunction(`${text}.test(document.querySelector("[role=status]").textContent)`);
    return (performance.now() - start) / 1000;
  };
  await page.getByRole("button", { name: "Run all" }).click();
  // The first result is the summary of cell 3, which loads the paper.
  const first = await until(/cell ([4-9]|\d\d+) |Finished|Stopped/);
  const all = await until(/Finished|Stopped/);
  return { page, first, all, status: (await page.getByRole("status").textContent())! };
}

const size = (name: string): number =>
  gzipSync(readFileSync(`out/assets/live-${name}.js`)).length / 1e6;
console.log(
  `  Gzipped: the editor ${size("page").toFixed(2)} MB, the worker ${size("worker").toFixed(2)} MB`,
);

const loop = "for (let i = 0; i < count; i++) sum += (i * 0.5) / (i + scale);";
const cells = [
  "const count = 1e8, scale = 3; const ratios: number[] = [];",
  ...Array(3)
    .fill(`function inside(count: number, scale: number) { let sum = 0; ${loop} return sum; }
    let sum = 0; const t0 = performance.now(); ${loop}
    const t1 = performance.now(); inside(count, scale); ratios.push((t1 - t0) / (performance.now() - t1));`),
  "ratios.sort((a, b) => a - b)[1].toFixed(2)",
].map((source, i): Cell => ({ cell_type: "code", id: `c${i}`, metadata: {}, source }));
const { notebook } = await executeNotebook({ metadata: {}, cells }, { folder: ".", timeout: 600 });
const [{ data }] = notebook.cells.at(-1)!.outputs as { data: Record<string, string> }[];
const lone = {
  id: "loop",
  title: "",
  notebook: { metadata: {}, cells },
  folder: resolve("notebooks"),
};
const { page } = await runAll(writeLonePages("build/bench/loop", [lone])[0]);
const inBrowser = await page.locator(".output").last().textContent();
console.log(
  `  A top-level loop over the same in a function: ${data["text/plain"]} in Node, ${inBrowser} in the browser`,
);

const report: Report = JSON.parse(readFileSync("out/report.json", "utf8"));
for (const paper of report.papers) {
  const { page, first, all, status } = await runAll(`out/${paper.id}.html`);
  const same = status === `Finished: ${describeTally(paper)}`;
  console.log(
    `  ${paper.id.padEnd(24)} first result ${first.toFixed(1)} s, all ${all.toFixed(0)} s; ${same ? "the same tally as in Node" : status}`,
  );
  if (!same) process.exitCode = 1;
  await page.close();
}
await browser.close();
