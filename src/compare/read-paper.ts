import { basename, dirname, exists, findNear, join } from "../files/disk.js";
import { InputError } from "../files/input-error.js";
import { conform, readJson } from "../files/read-json.js";
import { isUnder, matches } from "./ids.js";
import { paperSchema } from "./paper-schema.js";
import { parsePrinted, type PrintedNumber } from "./printed-number.js";
import { openCurves } from "./read-curve.js";
import { openTable } from "./read-table.js";
import type { PaperData, Place, TableFile } from "./types.js";

/** The paper in data/ID of `folder` or a folder above it, or else the one that greenbook ships. */
export function findPaper(id: string, folder: string): PaperData | undefined {
  if (/[/\\]/.test(id)) return undefined;
  const path = findNear(folder, join("data", id, "paper.json"));
  return path === undefined ? undefined : readPaper(id, path);
}

const fileOf = (id: string, { file }: { file?: string }): string => file ?? `${id}.csv`;

/** A table's id and keys, if the paper.json beside its file lists it. */
export function listedTable(path: string): { id: string; options: TableFile } | undefined {
  const listing = join(dirname(path), "paper.json");
  if (!exists(listing)) return undefined;
  const { tables } = conform(paperSchema, readJson(listing, 5), listing);
  const found = Object.entries(tables).find(([id, entry]) => fileOf(id, entry) === basename(path));
  return found && { id: found[0], options: found[1] };
}

function readPaper(id: string, path: string): PaperData {
  const file = conform(paperSchema, readJson(path, 5), path);
  const published = new Map<string, PrintedNumber>();
  const places = new Map<string, Place>();
  const add = (check: string, number: PrintedNumber): void => {
    if (published.has(check)) throw new InputError(`${path}: two values have the id "${check}".`);
    published.set(check, number);
  };
  const warnings: string[] = [];
  for (const [table, entry] of Object.entries(file.tables)) {
    const reading = openTable(join(dirname(path), fileOf(table, entry)), entry);
    for (const { row, column, ...number } of reading.entries) {
      add(`${table}/${column}/${row}`, number);
      places.set(`${table}/${column}/${row}`, { table, row, column });
    }
    entry.labels = { ...reading.labels, ...entry.labels };
    if (reading.keys.length > 1) entry.rowHeading ??= reading.keys.join("/");
    for (const message of reading.warnings) warnings.push(message);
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
  const curves: PaperData["curves"] = new Map();
  for (const [figure, entry] of Object.entries(file.figures)) {
    if ([...published.keys()].some((check) => isUnder(check, figure))) {
      throw new InputError(`${path}: a figure and a value share the id "${figure}".`);
    }
    const reading = openCurves(join(dirname(path), fileOf(figure, entry)), entry);
    for (const [name, points] of reading.curves) {
      curves.set(reading.curves.size > 1 ? `${figure}/${name}` : figure, { figure, ...points });
    }
    for (const message of reading.warnings) warnings.push(message);
  }
  const paper = { ...file, id, folder: dirname(path), published, places, curves, warnings };
  refuseIdleRules(paper, path);
  return paper;
}

/** A rule that applies to nothing is a misspelling, or the trace of a lost row. */
function refuseIdleRules(paper: PaperData, path: string): void {
  const published = [...paper.published.keys(), ...paper.curves.keys()];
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
      .filter((id) => !paper.published.has(id) && !paper.curves.has(id)),
  ];
  if (first !== undefined) throw new InputError(`${path}: "${first}" names no published value.`);
}
