// A program written against a release keeps working. Each folder here holds what one release gave.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as greenbook from "greenbook";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT, start, workspace } from "../support/workspace.js";

const RELEASE = join(import.meta.dirname, "81c76cc");
const space = workspace({ "package.json": { type: "module" } });
mkdirSync(space.path("node_modules"));
symlinkSync(ROOT, space.path("node_modules/greenbook"), "junction");
for (const name of ["@types", "ml-matrix"])
  symlinkSync(join(ROOT, "node_modules", name), space.path(`node_modules/${name}`), "junction");
cpSync(RELEASE, space.folder, { recursive: true });
cpSync(join(RELEASE, "stored/data"), space.path("data"), { recursive: true });

const entries = [space.path("api.d.ts"), join(ROOT, "dist/index.d.ts")];
const options = { strict: true, skipLibCheck: true, types: ["node"] };
const compile = (files) =>
  ts.createProgram(files, { ...options, module: ts.ModuleKind.NodeNext, target: 9 /* ES2022 */ });
const faults = (program) =>
  ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const line = file?.text.slice(start).split("\n")[0];
    return `${line}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });

const api = compile(entries);
const checker = api.getTypeChecker();
const [released, current] = entries.map((path) => {
  const module = checker.getSymbolAtLocation(api.getSourceFile(path));
  const named = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return new Map(checker.getExportsOfModule(module).map((one) => [one.name, named(one)]));
});
const isValue = (symbol) => (symbol.flags & ts.SymbolFlags.Value) !== 0;
const typeOf = (symbol) =>
  isValue(symbol) ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);

test("all 206 names are still exported", () => {
  expect(released.size).toBe(206);
  const lost = [...released].filter(([name, symbol]) =>
    isValue(symbol) ? typeof greenbook[name] !== "function" : !current.has(name),
  );
  expect(lost.map(([name]) => name)).toEqual([]);
});

test("every function and type stands in for the released one", () => {
  const ARGUMENTS = { Complex: "<1>", LinearFactors: "<1, 2>" };
  Object.assign(ARGUMENTS, { MeshPiece: "<{ a: 1 }>", MeshPieceOptions: "<{ a: 1 }>" });
  const lines = [...released].map(([name, symbol]) => {
    if (isValue(symbol)) return `export const ${name}: typeof then.${name} = now.${name};`;
    const type = name + (ARGUMENTS[name] ?? "");
    // A listener may be told more than before; the functions' own lines check that it is accepted.
    const old = name === "HeatProblem" ? `Omit<then.${type}, "onProgress">` : `then.${type}`;
    return `export const ${name} = (value: now.${type}): ${old} => value;`;
  });
  const imports = ['import * as now from "greenbook";', 'import type * as then from "./api.js";'];
  expect(faults(compile([space.write("uses.ts", [...imports, ...lines].join("\n"))]))).toEqual([]);
});

/** The compiler lets an optional key vanish unnoticed, so this follows every key by name. */
function lostKeys(old, candidates, path, seen) {
  if (old.isUnion()) return old.types.flatMap((one) => lostKeys(one, candidates, path, seen));
  const now = candidates.flatMap((type) => (type.isUnion() ? type.types : [type]));
  if (checker.isArrayType(old) || old.symbol?.name === "Promise") {
    const contents = (type) => (type.target ? checker.getTypeArguments(type) : []);
    return lostKeys(contents(old)[0], now.flatMap(contents), `${path}[]`, seen);
  }
  const ours = (symbol) => symbol?.declarations?.[0]?.getSourceFile().fileName.endsWith("api.d.ts");
  if (seen.includes(old) || !(old.isIntersection() || ours(old.symbol))) return [];
  const follow = (type, others, step) => lostKeys(type, others, path + step, [...seen, old]);
  const calls = now.flatMap((type) => type.getCallSignatures());
  const returned = (call) => call.getReturnType();
  const argument = (i) => calls.flatMap(({ parameters }) => parameters[i] ?? []).map(typeOf);
  return [
    ...old
      .getCallSignatures()
      .flatMap((call) => [
        ...follow(returned(call), calls.map(returned), "()"),
        ...call.parameters.flatMap((one, i) => follow(typeOf(one), argument(i), `(${one.name})`)),
      ]),
    ...old
      .getProperties()
      .filter(ours)
      .flatMap((key) => {
        const kept = now.flatMap((type) => type.getProperty(key.name) ?? []);
        return kept.length
          ? follow(typeOf(key), kept.map(typeOf), `.${key.name}`)
          : `${path}.${key.name}`;
      }),
  ];
}

test("no option and no field is lost", () => {
  const lost = (name, heir) =>
    lostKeys(typeOf(released.get(name)), [typeOf(current.get(heir))], name, []);
  expect([...released.keys()].flatMap((name) => lost(name, name))).toEqual([]);
  expect(lost("beamModes", "beamBuckling")).toContain("beamModes(options).load");
});

/** Numbers may move by rounding and by the iterations' tolerances. */
const near = (value) => {
  if (typeof value === "number")
    return expect.toSatisfy(
      (got) => Math.abs(got - value) <= 1e-8 * Math.abs(value) + 1e-18,
      `${value}`,
    );
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(near);
  return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, near(one)]));
};

test("a program that calls everything compiles, and gets the released results", async () => {
  const source = space.read("program.ts");
  const values = [...released.keys()].filter((name) => isValue(released.get(name)));
  expect(values.filter((name) => !new RegExp(`\\bg\\s*\\.${name}\\b`).test(source))).toEqual([]);
  const program = compile([space.path("program.ts")]);
  expect(faults(program)).toEqual([]);
  program.emit();
  const { code, text } = await start(process.execPath, ["program.js"], { cwd: space.folder }).done;
  expect(code, text).toBe(0);
  const results = JSON.parse(readFileSync(join(RELEASE, "results.json"), "utf8"));
  expect(JSON.parse(text.match(/^\{"sequences.*/m)[0])).toEqual(near(results));
});
