// Bundles the two scripts of a live page into dist/static/assets. scripts/setup.js calls it.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const TSLAB = dirname(require.resolve("tslab"));
const COMPILER = dirname(
  createRequire(join(TSLAB, "main.js")).resolve("@tslab/typescript-for-tslab"),
);

/** The library's Node-only modules, and what takes their place. */
const TWINS = {
  "src/files/disk.js": "src/live/platform/disk.ts",
  "src/display/channel.js": "src/live/platform/channel.ts",
  "src/display/plots/picture.js": "src/live/platform/picture.ts",
  "src/notebook/typescript.js": "src/live/platform/typescript.ts",
  // Only the build has the WebAssembly kernel.
  "src/numerics/kernel/binary.js": "dist/numerics/kernel/binary.js",
};

/** What tslab imports. The library gets none of these. */
const FOR_TSLAB = {
  path: resolve("src/live/tslab/path.ts"),
  vm: resolve("src/live/tslab/vm.ts"),
  module: resolve("src/live/tslab/module.ts"),
  "..": resolve("src/live/tslab/public.ts"),
};

/** The declarations that cells are checked against, by their paths in the worker.
 * @returns {Record<string, string>} */
function declarations() {
  /** @type {Record<string, string>} */
  const files = {};
  /** @param {string} from @param {string} to @returns {void} */
  const add = (from, to) => void (files[to] = readFileSync(from, "utf8"));
  const libraries =
    /^lib\.(es5|es201\d|es202[0-2]|decorators|webworker)(\.(?!full)[\w.]+)?\.d\.ts$/;
  for (const name of readdirSync(COMPILER).filter((one) => libraries.test(one))) {
    // The browser's own long comments are not worth their bytes.
    const text = readFileSync(join(COMPILER, name), "utf8");
    files[`/typescript/${name}`] = name.includes("webworker")
      ? text.replace(/\/\*\*[^]*?\*\//g, "")
      : text;
  }
  files["/node_modules/@types/worker/index.d.ts"] = '/// <reference lib="webworker" />';
  const ownFolders = /^(cli|coursework|notebook|site|static)\b/;
  for (const name of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts") || ownFolders.test(name)) continue;
    add(join("dist", name), `/node_modules/greenbook/${name.split(sep).join("/")}`);
  }
  add(
    join(dirname(require.resolve("ml-matrix")), "matrix.d.ts"),
    "/node_modules/ml-matrix/index.d.ts",
  );
  add(join(TSLAB, "public.d.ts"), "/node_modules/tslab/index.d.ts");
  return files;
}

/** @type {import("esbuild").Plugin} */
const swaps = {
  name: "swaps",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^greenbook:declarations$/ }, ({ path }) => ({ path, namespace: "made" }));
    onLoad({ filter: /./, namespace: "made" }, () => ({
      contents: JSON.stringify(declarations()),
      loader: "json",
    }));
    // tslab gets the compiler as system.ts has set it up.
    onResolve({ filter: /^@tslab\/typescript-for-tslab$/ }, ({ path, resolveDir }) =>
      resolveDir === TSLAB ? { path, namespace: "compiler" } : undefined,
    );
    onLoad({ filter: /./, namespace: "compiler" }, () => ({
      contents: 'module.exports = require("./system.ts").ts;',
      resolveDir: resolve("src/live/tslab"),
    }));
    onResolve({ filter: /^(\.|path$|vm$|module$)/ }, ({ path, resolveDir }) => {
      const own = relative(".", resolve(resolveDir, path)).split(sep).join("/");
      /** @type {Record<string, string | undefined>} */
      const places = resolveDir === TSLAB ? FOR_TSLAB : TWINS;
      const found = places[resolveDir === TSLAB ? path : own];
      return found ? { path: resolve(found) } : undefined;
    });
  },
};

/** @param {string} entry @returns {Promise<string>} */
async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: "iife",
    target: "es2022",
    minify: true,
    keepNames: true, // or a Matrix would print as `r`
    legalComments: "eof",
    logLevel: "error",
    // KaTeX would come twice, once for `import` and once for `require`.
    alias: { "csv-parse/sync": "csv-parse/browser/esm/sync", katex: require.resolve("katex") },
    // The compiler asks for these only on Node.
    external: ["inspector", "perf_hooks", "source-map-support", "@microsoft/typescript-etw"],
    define: {
      "import.meta.url": '"file:///greenbook/"',
      // tslab picks the cells' language level by this, and finds its own types by that.
      "process.version": '"v20.0.0"',
      __dirname: '"/node_modules/tslab/dist"',
    },
    plugins: [swaps],
  });
  return outputFiles[0].text;
}

const [worker, page] = await Promise.all(
  ["worker", "page"].map((name) => bundle(`src/live/${name}/main.ts`)),
);
mkdirSync("dist/static/assets", { recursive: true });
// As text, since from file:// a worker can start only from a blob.
writeFileSync(
  "dist/static/assets/live-worker.js",
  `greenbookLive.worker = ${JSON.stringify(worker)};\n`,
);
writeFileSync("dist/static/assets/live-page.js", page);
