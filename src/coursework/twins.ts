/** Tells which of a submission's code cells are the instructor's, edited or not. */
import type { Statement } from "typescript";
import type { Cell } from "../notebook/format.js";
import { parse } from "../notebook/syntax.js";
import { kernelTypeScript } from "../notebook/typescript.js";
import { shownOf } from "./markers.js";
import { isCheck, isSolution, roleOf } from "./nbgrader.js";

/** A statement without its comments and layout. */
export function essence(statement: Statement): string {
  const ts = kernelTypeScript();
  const printer = ts.createPrinter({ removeComments: true });
  const text = printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile());
  return text.replace(/\s|[,;](?=\s*[)\]}])/g, "").replaceAll("'", '"');
}

/** The statements of a cell, less its imports. */
export const bodyOf = (source: string): Statement[] =>
  parse(source).statements.filter((one) => !kernelTypeScript().isImportDeclaration(one));

type Rule = (handedIn: Cell, original: Cell) => boolean;

/** Whether a student has only added to the original. */
function extending(): Rule {
  const known = new Map<string, string[]>();
  function essences(source: string): string[] {
    if (!known.has(source)) known.set(source, bodyOf(source).map(essence));
    return known.get(source)!;
  }
  return (handedIn, original) => {
    const given = isSolution(original) ? [] : essences(shownOf(original));
    return given.length > 0 && given.every((one) => essences(handedIn.source).includes(one));
  };
}

/**
 * The instructor's cell for each handed-in cell that has one. Editors drop ids and metadata, so a
 * cell is also known by its code. The plain cells of an `older` edition are known by that alone.
 */
export function findTwins(originals: Cell[], cells: Cell[], older: boolean): Map<Cell, Cell> {
  const idOf = (cell: Cell): string | undefined => roleOf(cell).grade_id;
  const sameRole: Rule = (one, original) => !!idOf(one) && idOf(one) === idOf(original);
  const sameCode: Rule = (one, original) =>
    !isSolution(original) && one.source === shownOf(original);
  const sameId: Rule = (one, original) => one.id === original.id && (!older || !!idOf(original));

  const twins = new Map<Cell, Cell>();
  const free = new Set(originals);
  for (const rule of [sameRole, sameCode, sameId, ...(older ? [] : [extending()])]) {
    for (const cell of cells) {
      if (twins.has(cell) || (rule !== sameRole && idOf(cell))) continue;
      const twin = [...free].find((original) => rule(cell, original));
      if (!twin) continue;
      twins.set(cell, twin);
      // A pasted copy of a check keeps its metadata, and is that check too.
      if (rule !== sameRole || !isCheck(twin)) free.delete(twin);
    }
    for (const twin of twins.values()) free.delete(twin);
  }
  return twins;
}
