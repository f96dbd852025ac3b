// Installs and builds whatever is out of date. It runs on a fresh clone, before any package
// exists, so it is plain JavaScript and uses Node's own modules only.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { cpSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const STATIC = join("dist", "static");

/** Less dist/static, which a later step adds to. @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .filter((name) => join(path, name) !== STATIC)
    .flatMap((name) => filesUnder(join(path, name)));
}

/** @param {string[]} paths @returns {string} */
function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/**
 * Runs `step` unless the files under `paths` are as its last success left them.
 * @param {string} stamp @param {string[]} paths @param {() => void} step @returns {void}
 */
function whenChanged(stamp, paths, step) {
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(paths)) return;
  step();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint(paths));
}

/** @param {string} what @param {string[]} args @returns {void} */
function runNode(what, args) {
  console.error(`${what} …`);
  const { status } = spawnSync(process.execPath, args, { stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`${what} failed.`);
  process.exit(1);
}

/** @returns {void} */
function requireNodeVersion() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if ((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22) return;
  console.error(`greenbook needs Node 20.19+ or 22.12+; this is ${process.versions.node}.`);
  process.exit(2);
}

/** Whether npm's own record of node_modules has every locked version. @returns {boolean} */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(record)) return false;
  const [locked, installed] = ["package-lock.json", record].map(
    (path) => JSON.parse(readFileSync(path, "utf8")).packages,
  );
  return Object.entries(locked).every(
    ([path, { version, optional, devOptional }]) =>
      path === "" ||
      (path in installed ? installed[path].version === version : optional || devOptional),
  );
}

/** @returns {void} */
function install() {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("The packages are not installed. Run `npm run build`.");
  // No package needs its install script: the native ones ship their binaries.
  const flags = ["--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run"];
  runNode("Installing", [npm, "ci", ...flags]);
}

/** @returns {void} */
function compileKernel() {
  const output = ["--outFile", "build/kernel/kernel.wasm"];
  const flags = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub", "--importMemory"];
  // Warning 112 is about vectors in exported functions; ours are exported only between files.
  flags.push("--disableWarning", "112");
  // With --debug the functions keep their names, and so show in profiles.
  flags.push("--debug");
  const compiler = "node_modules/assemblyscript/bin/asc.js";
  runNode("Compiling the SIMD kernel", [compiler, "assembly/index.ts", ...output, ...flags]);
}

/**
 * The kernel goes into a module as text, so that loading it needs no file system and no await.
 * @returns {void}
 */
function embedKernel() {
  const text = readFileSync("build/kernel/kernel.wasm").toString("base64");
  writeFileSync("dist/numerics/kernel/binary.js", `export const base64 = "${text}";\n`);
}

/** @returns {void} */
function compile() {
  // tsc leaves the output of a deleted source behind, and doesn't notice a deleted output.
  rmSync("dist", { recursive: true, force: true });
  // tslab brings an older TypeScript that takes over the name `tsc`.
  runNode("Building", ["node_modules/typescript/bin/tsc"]);
  embedKernel();
}

/** What every site gets a copy of: the API reference, the manual and the live page's scripts. @returns {void} */
function makeStaticFiles() {
  rmSync(STATIC, { recursive: true, force: true });
  const declarations = filesUnder("dist").filter((path) => path.endsWith(".d.ts"));
  whenChanged("build/api-made", [...declarations, "build/api", "typedoc.json", ...tools], () =>
    runNode("Writing the API reference", ["node_modules/typedoc/bin/typedoc"]),
  );
  cpSync("build/api", join(STATIC, "api"), { recursive: true });
  runNode("Bundling the live page", ["scripts/bundle-live.js"]);
  const manual = `import("./dist/site/manual.js").then((m) => m.writeManual("dist/static/manual"))`;
  runNode("Writing the manual", ["--eval", manual]);
}

requireNodeVersion();
// A packed copy is built already, and has no source.
if (!existsSync("src")) process.exit(0);
// As the `prepare` script, this runs within an installation whose record isn't written yet.
const preparing = process.env.npm_lifecycle_event === "prepare";
if (preparing ? !existsSync("node_modules/assemblyscript") : !isInstalled()) install();
const tools = ["scripts/setup.js", "package-lock.json"];
whenChanged("build/kernel-compiled", ["assembly", "build/kernel", ...tools], compileKernel);
whenChanged("build/compiled", ["src", "dist", "build/kernel", "tsconfig.json", ...tools], compile);
const texts = ["docs", "README.md", "environment.md", "typedoc.json", "scripts/bundle-live.js"];
whenChanged("build/static-made", ["build/compiled", STATIC, ...texts], makeStaticFiles);
