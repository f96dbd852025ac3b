/** What the page can ask of the worker. */
import { format } from "node-inspect-extracted";
import { describeTally } from "../../compare/findings.js";
import { findPaper } from "../../compare/read-paper.js";
import { liveFigures, type Redraw } from "../../display/plots/plot-sliders.js";
import type { Notebook } from "../../notebook/format.js";
import { parametersIn, withSettings } from "../../notebook/parameters.js";
import { collectResults } from "../../notebook/results.js";
import { helpAt } from "../../notebook/session/help.js";
import { Session } from "../../notebook/session/session.js";
import { fromBase64 } from "../base64.js";
import { absolute, disk } from "../platform/disk.js";

let session: Session;
const figures: Redraw[] = [];
liveFigures.keep = (redraw) => figures.push(redraw) - 1;

/** By a cell's place: its source, and the declarations up to it. */
const declared: { source: string; declarations: string }[] = [];

/** The editor knows the names of the cells above, whether they have run or not. */
function declarationsOf(before: string[]): string {
  let declarations = "";
  for (const [i, source] of before.entries()) {
    if (declared[i]?.source !== source) {
      declared.length = i;
      declared[i] = { source, declarations: session.check(declarations, source).declarations };
    }
    declarations = declared[i].declarations;
  }
  return declarations;
}

/** Fails the running cell with an error that nobody caught. Says whether a cell was running. */
export const failCell = (error: unknown): boolean => session.fail(error);

/** Each is called by a message, and answers with one. */
export const calls = {
  start(folder: string, files: Record<string, string>): void {
    disk.folder = folder;
    calls.addFiles(files);
    session = new Session({ folder, format });
  },
  addFiles(files: Record<string, string>): void {
    for (const [path, text] of Object.entries(files))
      disk.files.set(absolute(path), fromBase64(text));
  },
  /** Also says which variables the cell changed. */
  async execute(source: string) {
    const { variables } = session;
    const before = { ...variables };
    const ending = await session.execute(source);
    const changed = Object.keys(variables).filter((key) => !Object.is(variables[key], before[key]));
    return { ...ending, changed };
  },
  check: (before: string[], source: string) =>
    session.check(declarationsOf(before), source).diagnostics,
  complete: (before: string[], source: string, position: number) => {
    const language = session.language(declarationsOf(before));
    const { start, candidates } = language.complete(source, position);
    return { start, candidates };
  },
  help: (before: string[], source: string, position: number) =>
    helpAt(source, position, session.language(declarationsOf(before))),
  parameters: parametersIn,
  setParameter: (source: string, name: string, text: string) =>
    withSettings(source, new Map([[name, text]])),
  redraw: (figure: number, values: Record<string, number>) => figures[figure](values),
  tally: (id: string, notebook: Notebook) =>
    describeTally(collectResults(notebook, findPaper(id, disk.folder), disk.folder).results),
};
