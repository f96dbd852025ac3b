import { existsSync, readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";

test("every export has a doc comment, and a page in the API reference", () => {
  const program = ts.createProgram(["dist/index.d.ts"], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  });
  const checker = program.getTypeChecker();
  const all = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile("dist/index.d.ts")),
  );
  const own = all.filter(({ name }) => name !== "Matrix");
  const resolved = (one) =>
    one.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(one) : one;
  const bare = own.filter((one) => resolved(one).getDocumentationComment(checker).length === 0);
  expect(own.length).toBeGreaterThan(100);
  expect(bare.map(({ name }) => name)).toEqual([]);
  const index = readFileSync("dist/static/api/index.html", "utf8");
  expect(own.map(({ name }) => name).filter((name) => !index.includes(`/${name}.html`))).toEqual(
    [],
  );
});

test("each link within the manual leads to a page and a heading", () => {
  const read = (name) => readFileSync(`dist/static/manual/${name}`, "utf8");
  const broken = readdirSync("dist/static/manual")
    .filter((name) => name.endsWith(".html"))
    .flatMap((name) =>
      [...read(name).matchAll(/<a href="([\w-]+\.html)?(?:#([^"]+))?"/g)].flatMap(
        ([link, page = name, anchor]) => {
          const found =
            existsSync(`dist/static/manual/${page}`) &&
            (!anchor || read(page).includes(`id="${decodeURI(anchor)}"`));
          return found ? [] : `${name}: ${link}`;
        },
      ),
    );
  expect(broken).toEqual([]);
});
