/** The part of nbgrader's cell metadata (schema 3) that we read, and a student copy's own mark. */
import { InputError } from "../files/input-error.js";
import { editionOf, ownMetadata, type Cell, type Notebook } from "../notebook/format.js";

/** What a cell is for. */
export interface Role {
  grade_id?: string;
  solution?: boolean;
  grade?: boolean;
  locked?: boolean;
  task?: boolean;
  points?: number;
}

/** Empty for an ordinary cell. */
export const roleOf = (cell: Cell): Role => Object(cell.metadata.nbgrader);

/** A cell that the student fills in. */
export const isSolution = (cell: Cell): boolean => roleOf(cell).solution === true;

/** A cell that is both graded and a solution is for marking by hand. */
export const isCheck = (cell: Cell): boolean =>
  cell.cell_type === "code" && roleOf(cell).grade === true && !isSolution(cell);

/** An answer that the teacher reads, or a task whose work the teacher looks for. */
export const isWritten = (cell: Cell): boolean =>
  roleOf(cell).task === true ||
  (isSolution(cell) && (cell.cell_type !== "code" || roleOf(cell).grade === true));

/** Any of the three. */
export const isExercise = (cell: Cell): boolean =>
  isSolution(cell) || isCheck(cell) || isWritten(cell);

/** Refuses an instructor's notebook that can't be scored. */
export function checkRoles({ cells }: Notebook, path: string): void {
  const seen = new Set<string>();
  cells.forEach((cell, i) => {
    const refuse = (cause: string): never => {
      throw new InputError(`${path}, cell ${i + 1}: ${cause}.`);
    };
    if (!isSolution(cell) && !isCheck(cell)) return;
    const { grade_id: id, points } = roleOf(cell);
    if (!id || seen.has(id)) refuse("it needs an nbgrader grade_id of its own");
    if (isCheck(cell) && !(typeof points === "number" && points >= 0))
      refuse("it needs nbgrader points");
    seen.add(id!);
  });
}

const FORMAT = 1;

/** What a student copy records of where it came from, so that it may be renamed. */
export function assignmentMark(id: string, copy: Notebook): object {
  const handed = copy.cells.filter(isExercise).map((cell) => roleOf(cell).grade_id);
  return { assignment: { format: FORMAT, id, handed }, edition: editionOf(copy) };
}

/** The id of the notebook that a student copy was made from. */
export function assignmentOf(notebook: Notebook): string | undefined {
  const mark = ownMetadata(notebook).assignment as { format?: unknown; id?: unknown } | undefined;
  if (mark && mark.format !== FORMAT) {
    throw new InputError(
      `It is an assignment of format ${mark.format}; this greenbook reads ${FORMAT}.`,
    );
  }
  return typeof mark?.id === "string" ? mark.id : undefined;
}

/**
 * Whether a cell of the instructor's was handed to a student. A copy without a list had the cells of
 * its edition: a newer cell names its own as `since`. Deleting a cell doesn't take it off the sheet.
 */
export function handedTo(submission: Notebook): (cell: Cell) => boolean {
  const { handed } = Object(ownMetadata(submission).assignment);
  const present = new Set(submission.cells.map((cell) => roleOf(cell).grade_id));
  return (cell) => {
    const id = roleOf(cell).grade_id;
    if (!isExercise(cell) || present.has(id)) return true;
    if (Array.isArray(handed)) return handed.includes(id);
    return (Number(ownMetadata(cell).since) || 1) <= editionOf(submission);
  };
}
