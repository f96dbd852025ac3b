// One kernel, while the user's own modules appear and change.
import { rmSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { KernelClient } from "../../dist/notebook/kernel/client.js";
import { workspace } from "../support/workspace.js";

const space = workspace({ "outer.ts": 'export { size } from "./inner";' });
let client;
beforeAll(async () => void (client = await KernelClient.start(space.folder)));
afterAll(() => client?.close());

async function run(code) {
  let text = "";
  await client.execute(code, 120, ({ content }) => {
    text += content.data?.["text/plain"] ?? content.traceback?.join("\n") ?? "";
  });
  return text;
}
const size = () => run('import { size } from "./outer"; size');

test("a module that was missing is found once it is written", async () => {
  expect(await size()).toMatch(/Cannot find module '\.\/inner'[^]*outer\.ts/);
  space.write("inner.ts", "export const size = 1;");
  expect(await size()).toBe("1");
});

test("an edited module is checked and run anew", async () => {
  const own = () => run('import { size } from "./inner"; size');
  space.write("inner.ts", 'export const size: number = "two";');
  expect(await own()).toMatch(/not assignable/);
  for (const value of ["5", "4", "3"]) {
    rmSync(space.path("inner.ts"));
    space.write("inner.ts", `export const size = ${value};`);
    expect(await own()).toBe(value);
  }
});

test("an edit reaches the modules that import it, however deep, and reruns no others", async () => {
  space.write("apart.ts", "export const drawn = Math.random();");
  space.write("top.ts", 'import { size } from "./outer"; export const twice = 2 * size;');
  const twice = () => run('import { twice } from "./top"; twice');
  const drawn = () => run('import { drawn } from "./apart"; drawn');
  const before = await drawn();
  expect(await twice()).toBe("6");
  space.write("inner.ts", "export const size = 50;");
  expect(await twice()).toBe("100");
  expect(await drawn()).toBe(before);
});

test("files that end with an expression can be imported again and again", async () => {
  space.write("data.json", '{ "count": 2 }');
  space.write("plain.js", "exports.step = 7;");
  space.write("filled.ts", "#!/usr/bin/env node\nexport const list = [1];\nlist.push(2);");
  const imports = `import data from "./data.json"; import { step } from "./plain";
    import { list } from "./filled"; data.count + step + list.length`;
  for (let i = 0; i < 2; i++) expect(await run(imports)).toBe("11");
  expect(await run("misspelt")).toMatch(/Cannot find name 'misspelt'/);
});

test("a package that is installed later can be imported", async () => {
  const late = () => run('import { depth } from "late"; depth');
  expect(await late()).toMatch(/Cannot find module 'late'/);
  space.write("node_modules/late/index.js", "exports.depth = 4;");
  space.write("node_modules/late/index.d.ts", "export const depth: number;");
  expect(await late()).toBe("4");
});

test("a cell may be a module, and may be run again with another body", async () => {
  for (const value of ["5", "6"]) {
    await run(`/** @module shared */\nexport const value = ${value};`);
    expect(await run('import { value } from "./shared"; value')).toBe(value);
  }
});

test("the same cell run again and again keeps the earlier cells' names", async () => {
  await run("const [first, second] = [7, 8];");
  for (let i = 0; i < 3; i++) await run("const first = 9;");
  expect(await run("first + second")).toBe("17");
});
