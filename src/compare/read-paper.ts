import { dirname, findNear, join } from "../files/disk.js";
import { InputError } from "../files/input-error.js";
import { conform, readJson } from "../files/read-json.js";
import { matches } from "./ids.js";
import { paperSchema } from "./paper-schema.js";
import { parsePrinted, type PrintedNumber } from "./printed-number.js";
import { readTable } from "./read-table.js";
import type { PaperData, Place } from "./types.js";

/** The paper in data/ID of `folder` or a folder above it, or else the one that greenbook ships. */
export function findPaper(id: string, folder: string): PaperData | undefined {
  if (/[/\\]/.test(id)) return undefined;
  const path = findNear(folder, join("data", id, "paper.json"));
  return path === undefined ? undefined : readPaper(id, path);
}

function readPaper(id: string, path: string): PaperData {
  const file = conform(paperSchema, readJson(path, 5), path);
  const published = new Map<string, PrintedNumber>();
  const places = new Map<string, Place>();
  const add = (check: string, number: PrintedNumber): void => {
    if (published.has(check)) throw new InputError(`${path}: two values have the id "${check}".`);
    published.set(check, number);
  };
  for (const [table, { file: name = `${table}.csv`, decimal }] of Object.entries(file.tables)) {
    for (const { row, column, ...number } of readTable(join(dirname(path), name), decimal)) {
      add(`${table}/${column}/${row}`, number);
      places.set(`${table}/${column}/${row}`, { table, row, column });
    }
  }
  for (const [check, { printed }] of Object.entries(file.values)) {
    const number = parsePrinted(printed);
    if (!number || printed.includes(",")) {
      const cause = number
        ? "has a comma: use a decimal point, and group by spaces"
        : "is no number";
      throw new InputError(`${path}: values.${check}: "${printed}" ${cause}.`);
    }
    add(check, number);
  }
  const paper = { ...file, id, folder: dirname(path), published, places };
  refuseIdleRules(paper, path);
  return paper;
}

/** A rule that applies to nothing is a misspelling, or the trace of a lost row. */
function refuseIdleRules(paper: PaperData, path: string): void {
  const published = [...paper.published.keys()];
  const all = [...published, ...Object.keys(paper.verified), ...Object.keys(paper.claims)];
  const idle = (ids: string[]) => (pattern: string) => !ids.some((id) => matches([pattern], id));
  const [first] = [
    ...[...paper.tolerances, ...paper.quoted, ...paper.inputs, ...paper.notComparable]
      .flatMap((rule) => rule.checks)
      .filter(idle(published)),
    ...Object.values(paper.parameters)
      .flatMap((parameter) => parameter.affects)
      .filter(idle(all)),
    ...[...paper.errata.map((e) => e.printed), ...paper.unresolved.map((u) => u.values)]
      .flatMap((entries) => Object.keys(entries))
      .filter((id) => !paper.published.has(id)),
  ];
  if (first !== undefined) throw new InputError(`${path}: "${first}" names no published value.`);
}
