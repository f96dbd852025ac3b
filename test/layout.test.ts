import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

test("no modules import each other in a circle, even for types", () => {
  const importsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/ from "(\.[^"]+)\.js";$/gm)]
      .map(([, path]) => join(dirname(file), `${path}.ts`))
      .filter(existsSync);
  const [done, circles] = [new Set(), []];
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) importsOf(file).forEach((next) => visit(next, [...trail, file]));
    done.add(file);
  }
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  for (const name of files) visit(join("src", name), []);
  expect(importsOf(join("src", "index.ts"))).toContain(join("src", "solvers.ts"));
  expect(circles).toEqual([]);
});
