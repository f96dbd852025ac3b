/** Finds a student's own code in a submission, wherever it stands. */
import type { Statement } from "typescript";
import { editionOf, type Cell, type Notebook } from "../notebook/format.js";
import { parse } from "../notebook/syntax.js";
import { kernelTypeScript } from "../notebook/typescript.js";
import { splitSecrets } from "./markers.js";
import { namesIn } from "./names.js";
import { isCheck, isSolution, roleOf } from "./nbgrader.js";

/** A student's code, by the instructor's cell that it goes with. */
export interface Edits {
  answers: Map<Cell, string>;
  /** What runs after that cell. Under `undefined` is what runs first of all. */
  added: Map<Cell | undefined, string[]>;
  /** Sentences for the student, one for each edit that is set aside. */
  notes: string[];
}

/** A statement without its comments and layout. */
function essence(statement: Statement): string {
  const printer = kernelTypeScript().createPrinter({ removeComments: true });
  const text = printer.printNode(
    kernelTypeScript().EmitHint.Unspecified,
    statement,
    statement.getSourceFile(),
  );
  return text.replace(/\s|[,;](?=\s*[)\]}])/g, "").replaceAll("'", '"');
}

const opening = (source: string): string => `"${source.trim().split("\n")[0].slice(0, 60)}"`;

/** Of a cell of the instructor's that a student changed: the statements that count, and the rest. */
function additionsTo(
  own: Cell,
  edited: Cell,
  reserved: Set<string>,
): { kept: string[]; lost: string[] } {
  const ts = kernelTypeScript();
  const original = [own.source, splitSecrets(own, "").shown].map((text) => parse(text).statements);
  const known = new Set(original.flat().map(essence));
  const { statements } = parse(edited.source);
  const [kept, lost]: string[][] = [[], []];
  const declared = namesIn(own.source).declares;
  const mine = new Set<string>();
  for (const statement of statements.filter((one) => !known.has(essence(one)))) {
    const text = statement.getText();
    const { declares, uses, changes } = namesIn(text);
    const overrides =
      [...declares].some((name) => declared.has(name)) ||
      [...changes].some((name) => reserved.has(name));
    // A statement that neither declares nor touches anything of the student's can only be an edit.
    const serves =
      declares.size > 0 ||
      [...uses].some((name) => mine.has(name) || (changes.has(name) && !reserved.has(name)));
    const counts =
      ts.isImportDeclaration(statement) ||
      (!overrides && (serves || (!isCheck(own) && [...uses].some((name) => !reserved.has(name)))));
    (counts ? kept : lost).push(text);
    if (counts) declares.forEach((name) => mine.add(name));
  }
  const still = new Set(statements.map(essence));
  const removed = original[1].filter(
    (one) => !ts.isImportDeclaration(one) && !still.has(essence(one)),
  );
  return { kept, lost: lost.length > 0 ? lost : removed.map((one) => one.getText()) };
}

/** `reserved` are the names that belong to the instructor's cells. */
export function findEdits(master: Notebook, submission: Notebook, reserved: Set<string>): Edits {
  const own = master.cells.filter((cell) => cell.cell_type === "code");
  const edits: Edits = { answers: new Map(), added: new Map(), notes: [] };
  const matched = new Set<Cell>();
  let reached = -1;
  const add = (source: string): void =>
    void edits.added.set(own[reached], [...(edits.added.get(own[reached]) ?? []), source]);
  const older = editionOf(submission) < editionOf(master);

  for (const cell of submission.cells.filter(({ cell_type }) => cell_type === "code")) {
    const id = roleOf(cell).grade_id;
    const free = own.filter((one) => !matched.has(one));
    // An older Jupyter drops the ids, so a cell is also known by its source.
    const twin = id
      ? free.find((one) => roleOf(one).grade_id === id)
      : (free.find((one) => one.source === cell.source && !isSolution(one)) ??
        free.find((one) => one.id === cell.id && !(older && !roleOf(one).grade_id)));
    if (!twin) {
      if (!isCheck(cell)) add(cell.source);
      continue;
    }
    matched.add(twin);
    if (isSolution(twin)) edits.answers.set(twin, cell.source);
    const { kept, lost } =
      isSolution(twin) || twin.source === cell.source
        ? { kept: [], lost: [] }
        : additionsTo(twin, cell, reserved);
    // What a student added to a check runs before it, and any other addition after its cell.
    const place = own.indexOf(twin);
    reached = Math.max(reached, isCheck(twin) ? place - 1 : place);
    if (kept.length > 0) add(kept.join("\n"));
    reached = Math.max(reached, place);
    if (lost.length > 0 && !older) {
      const which = isCheck(twin)
        ? `The check "${roleOf(twin).grade_id}"`
        : `The cell that starts with ${opening(twin.source)}`;
      edits.notes.push(
        `${which} differs from the instructor's at ${opening(lost[0])}. That edit was set aside.`,
      );
    }
  }
  if (older)
    edits.notes.push("This copy is of an earlier edition. The checks and their data are today's.");
  return edits;
}
