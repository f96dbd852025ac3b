import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { notebookCells } from "./scripts/notebook-cells.js";
import typescript from "typescript-eslint";

const methods = ["torsion", "beam", "dynamics", "rotor", "potential", "axisymmetric", "heat"];

/** What each folder of src/ may import from, so that imports point one way. */
const layers = {
  numerics: [],
  geometry: ["numerics"],
  reference: ["numerics"],
  ...Object.fromEntries(methods.map((method) => [method, ["geometry", "numerics"]])),
  rotor: ["dynamics", "numerics"],
  files: ["geometry", "numerics"],
  compare: ["files", "numerics"],
  display: ["compare", "files", "numerics"],
  notebook: ["display", "compare", "files", "numerics"],
  coursework: ["notebook", "display", "compare", "files"],
  live: ["site", "coursework", "notebook", "display", "compare", "files"],
  site: ["coursework", "notebook", "display", "compare", "files"],
  cli: ["site", "coursework", "notebook", "display", "compare", "files"],
};

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const others = Object.keys(layers).filter((name) => name !== folder && !allowed.includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(methods/)?(${others.join("|")})/`,
      message: `src/${folder} imports only from: ${[folder, ...allowed].join(", ")}.`,
    },
  ];
  if (["numerics", "geometry", "reference", ...methods].includes(folder)) {
    patterns.push({ regex: "^node:", message: "Solvers must load in a browser." });
  }
  return {
    files: [`src/${methods.includes(folder) ? "methods/" : ""}${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

export default defineConfig(
  { ignores: ["dist", "build", "out"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  layerRules,
  // The function that the user is to fill in.
  { files: ["templates/from-table/*"], rules: { "@typescript-eslint/no-unused-vars": "off" } },
  { files: ["**/*.ipynb"], processor: notebookCells },
  // Code with a planted slip is there for a student to try out.
  {
    files: ["**/*.ipynb/*.ts"],
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { varsIgnorePattern: "^(suspect|slipped)" }],
    },
  },
);
