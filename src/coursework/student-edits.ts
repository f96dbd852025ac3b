/** Finds a student's own code in a submission, wherever it stands. */
import { editionOf, type Cell, type Notebook } from "../notebook/format.js";
import { parse } from "../notebook/syntax.js";
import { kernelTypeScript } from "../notebook/typescript.js";
import { shownOf } from "./markers.js";
import { namesIn, type Names } from "./names.js";
import { handedTo, isCheck, isSolution, roleOf } from "./nbgrader.js";
import { bodyOf, essence, findTwins } from "./twins.js";

/** A student's code, by the instructor's cell that it goes with. */
export interface Edits {
  answers: Map<Cell, string>;
  /** What runs after that cell. Under `undefined` is what runs first of all. */
  added: Map<Cell | undefined, string[]>;
  /** The instructor's cells that the submission has. */
  present: Set<Cell>;
  /** Sentences for the student, one for each edit that is set aside. */
  notes: string[];
}

/** What a student did to a cell of the instructor's, as statements. */
interface Changes {
  /** Additions that run before the cell, so that a check sees them. */
  before: string[];
  after: string[];
  /** What is set aside. */
  lost: string[];
}

const someOf = (names: Set<string>, among: Set<string>): boolean =>
  [...names].some((name) => among.has(name));

function changesTo(original: Cell, edited: string, reserved: Set<string>): Changes {
  const shown = shownOf(original);
  const found: Changes = { before: [], after: [], lost: [] };
  if (edited === shown) return found;
  const known = new Set([original.source, shown].flatMap((s) => parse(s).statements.map(essence)));
  const given = namesIn(shown).declares;
  const [own, late] = [new Set<string>(), new Set(given)];

  /** A statement that neither declares nor touches anything of the student's can only be an edit. */
  function isAddition({ declares, uses, changes }: Names): boolean {
    if (someOf(declares, given) || someOf(changes, reserved)) return false;
    if (declares.size > 0 || changes.size > 0 || someOf(uses, own)) return true;
    return !isCheck(original) && [...uses].some((name) => !reserved.has(name));
  }

  const { statements } = parse(edited);
  for (const statement of statements.filter((one) => !known.has(essence(one)))) {
    const text = statement.getText();
    const names = namesIn(text);
    if (!kernelTypeScript().isImportDeclaration(statement) && !isAddition(names)) {
      found.lost.push(text);
      continue;
    }
    const waits = !isCheck(original) || someOf(names.uses, late);
    found[waits ? "after" : "before"].push(text);
    for (const name of names.declares) {
      own.add(name);
      if (waits) late.add(name);
    }
  }
  const remaining = new Set(statements.map(essence));
  const removed = bodyOf(shown).filter((one) => !remaining.has(essence(one)));
  found.lost.push(...removed.map((one) => one.getText()));
  return found;
}

const opening = (source: string): string => `"${source.trim().split("\n")[0].slice(0, 60)}"`;

const nameOf = (cell: Cell): string =>
  isCheck(cell)
    ? `The check "${roleOf(cell).grade_id}"`
    : `The cell that starts with ${opening(shownOf(cell))}`;

const codeOf = ({ cells }: Notebook): Cell[] => cells.filter((cell) => cell.cell_type === "code");

/** `reserved` are the names that belong to the instructor's cells. */
export function findEdits(master: Notebook, submission: Notebook, reserved: Set<string>): Edits {
  const originals = codeOf(master);
  const older = editionOf(submission) < editionOf(master);
  const twins = findTwins(originals, codeOf(submission), older);
  const present = new Set(twins.values());
  const [answers, added] = [new Map<Cell, string>(), new Map<Cell | undefined, string[]>()];
  const notes = new Set<string>();
  function addAfter(cell: Cell | undefined, code: string[]): void {
    if (code.length > 0) added.set(cell, [...(added.get(cell) ?? []), code.join("\n")]);
  }

  let above: Cell | undefined;
  for (const cell of codeOf(submission)) {
    const twin = twins.get(cell);
    if (!twin) {
      if (!isCheck(cell)) addAfter(above, [cell.source]);
      continue;
    }
    above = twin;
    if (isSolution(twin)) {
      answers.set(twin, cell.source);
      continue;
    }
    const { before, after, lost } = changesTo(twin, cell.source, reserved);
    addAfter(originals[originals.indexOf(twin) - 1], before);
    addAfter(twin, after);
    if (lost.length > 0 && !older) {
      const where = opening(lost[0]);
      notes.add(
        `${nameOf(twin)} differs from the instructor's at ${where}. That edit was set aside.`,
      );
    }
  }

  for (const check of originals.filter(isCheck).filter(handedTo(submission))) {
    if (present.has(check)) continue;
    notes.add(`${nameOf(check)} is missing. That edit was set aside, and the instructor's ran.`);
  }
  if (older)
    notes.add("This copy is of an earlier edition. The checks and their data are today's.");
  return { answers, added, present, notes: [...notes] };
}
