import { RESULTS_TYPE } from "../display/output.js";
import type { Cell, Notebook, Output } from "../notebook/format.js";
import { splitSecrets } from "./markers.js";
import { assignmentMark, assignmentOf, checkRoles, isCheck } from "./nbgrader.js";
import { isExercise, isSolution, roleOf } from "./nbgrader.js";

/** Refuses a notebook that would leak or can't be scored. Returns what each cell shows and hides. */
export function secretsOf(notebook: Notebook, path: string): ReturnType<typeof splitSecrets>[] {
  const split = notebook.cells.map((cell, i) => splitSecrets(cell, `${path}, cell ${i + 1}`));
  checkRoles(notebook, path);
  return split;
}

/**
 * Which stored outputs students may have: those of one run from the top, up to the first exercise.
 * Even there, a later cell may have replaced an output, or one may quote a solution.
 */
function safeOutputs({ cells }: Notebook, secrets: string[]): (cell: Cell) => Output[] {
  const first = cells.findIndex((cell) => cell.cell_type === "code" && isExercise(cell));
  const counts = cells.flatMap(({ cell_type, source, execution_count }) =>
    cell_type === "code" && source.trim() ? (execution_count ?? NaN) : [],
  );
  const oneRun = counts.every((count, i) => count === i + 1);
  if (!oneRun || cells.some((cell) => cell.source.includes("newDisplay"))) return () => [];

  const resultsOf = (output: Output): { summary?: true } | undefined =>
    "data" in output ? (output.data[RESULTS_TYPE] as { summary?: true }) : undefined;
  const later = first < 0 ? [] : cells.slice(first);
  const summaryTells = later.some((cell) => cell.outputs?.some(resultsOf));
  const isSafe = (output: Output): boolean => {
    const text = JSON.stringify(output);
    const quotes = secrets.some((line) => text.includes(JSON.stringify(line).slice(1, -1)));
    return !quotes && !(summaryTells && resultsOf(output)?.summary);
  };
  return (cell) => (later.includes(cell) ? [] : (cell.outputs ?? []).filter(isSafe));
}

/** The notebook without solutions, hidden tests and mark schemes, or any output that they touched. */
export function studentCopy(
  notebook: Notebook,
  id: string,
  path: string,
  keep: (cell: Cell) => boolean = () => true,
): Notebook {
  const split = secretsOf(notebook, path);
  const visible = split.map(({ shown }) => shown).join("\n");
  const secrets = split
    .flatMap(({ secret }) => secret.map((line) => line.trim()))
    .filter((line) => line.length >= 6 && !visible.includes(line));
  const outputsOf = safeOutputs(notebook, secrets);

  const cells = notebook.cells.flatMap((cell, i): Cell[] => {
    if (!keep(cell)) return [];
    const [source, outputs] = [split[i].shown, outputsOf(cell)];
    const locked = isCheck(cell) || roleOf(cell).locked ? { editable: false } : {};
    const fixed = cell.metadata.nbgrader ? { deletable: false } : {};
    const used = Object.entries(cell.attachments ?? {}).filter(([name]) =>
      [name, encodeURIComponent(name)].some((form) => source.includes(`attachment:${form}`)),
    );
    const execution_count = outputs.length > 0 ? cell.execution_count : null;
    const rest =
      cell.cell_type === "code"
        ? { outputs, execution_count }
        : { attachments: used.length > 0 ? Object.fromEntries(used) : undefined };
    return [{ ...cell, source, metadata: { ...cell.metadata, ...locked, ...fixed }, ...rest }];
  });
  const greenbook = assignmentMark(id, { ...notebook, cells });
  // Jupyter keeps the outputs of widgets in the notebook's metadata.
  return { metadata: { ...notebook.metadata, widgets: undefined, greenbook }, cells };
}

/** By cell id: each exercise's code as a student gets it. A student copy has no solutions to fold. */
export function stubsOf(notebook: Notebook): Record<string, string> {
  try {
    const solutions = assignmentOf(notebook) ? [] : notebook.cells.filter(isSolution);
    const code = solutions.filter((cell) => cell.cell_type === "code");
    return Object.fromEntries(code.map((cell) => [cell.id, splitSecrets(cell, "").shown]));
  } catch {
    return {}; // Only `assign` has to refuse a notebook for its markers.
  }
}
