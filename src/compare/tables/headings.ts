/** Gives each column its heading, from a header of one row or several. */
import { filled, hasValues, periodOf, type Reading, type Row } from "./grid.js";

/** A table's columns by their headings, and the rows under them. */
export interface Headed {
  /** For each column, its headings from the top down. Empty where it has none. */
  headings: string[][];
  body: Row[];
}

const UNIT =
  /^(?:[([].*[)\]]|[-–—%°]|°C|[kMG]?(?:Hz|Pa|N|W)|[mµμ]?s|sec|[ckm]?m|kg|K|rad(?:\/s)?|rpm|deg|m\/s²?|[×x] ?10[\^⁻⁰¹²³⁴-⁹]\S*)$/;

/** Whether a row holds nothing but units. */
export const isUnits = ({ cells }: Row): boolean => cells.every((cell) => !cell || UNIT.test(cell));
/** Whether some item occurs twice. */
export const hasRepeats = (list: string[]): boolean => new Set(list).size < list.length;

/** A header row with each group's heading over all its columns. */
function spread(row: Row, below: string[] | undefined, columns: number[]): string[] {
  const cells = [...row.cells];
  for (const [start, width] of row.spans ?? []) {
    for (let i = 1; i < width && start > 0; i++) cells[start + i] = cells[start];
  }
  if (row.spans || !below) return cells;
  // Over FEM, Exact, FEM, Exact, a heading may stand anywhere in its group.
  const under = columns.filter((i) => below[i]);
  const period = periodOf(under.map((i) => below[i]));
  const groups = under.flatMap((_, k) => (k % period === 0 ? [under.slice(k, k + period)] : []));
  if (period > 0 && groups.every((group) => group.filter((i) => cells[i]).length === 1)) {
    for (const group of groups) {
      const heading = group.map((i) => cells[i]).find(Boolean)!;
      for (const i of group) cells[i] = heading;
    }
  }
  for (let i = 2; i < below.length; i++) if (below[i] && below[i - 1]) cells[i] ||= cells[i - 1];
  return cells;
}

function stack(header: Row[], columns: number[], width: number): string[][] {
  const levels: string[][] = [];
  for (const row of header.toReversed()) levels.unshift(spread(row, levels[0], columns));
  return Array.from({ length: width }, (_, i) => levels.map((level) => level[i]).filter(Boolean));
}

/** The fewest of the header's rows that tell the columns apart, if any do. */
export function sufficient(header: Row[], columns: number[], width: number): Row[] | undefined {
  const named = header.filter((row) => !isUnits(row));
  const lowest = (rows: Row[]): Row[][] => rows.map((_, i) => rows.slice(-1 - i));
  const single = named
    .filter((row) => !hasValues(row) || (row === header.at(-1) && !!row.cells[0]))
    .map((row) => [row]);
  return [...single.reverse(), ...lowest(named), ...lowest(header)].find((rows) => {
    const all = stack(rows, columns, width);
    const names = columns.map((i) => all[i].join("/"));
    return names.every(Boolean) && !hasRepeats(names);
  });
}

/** Mode, f, Mode, f is one table that was printed in two halves. */
function unfold(header: Row, body: Row[]): Headed | undefined {
  const used = header.cells.flatMap((cell, i) => (cell ? [i] : []));
  const period = periodOf(used.map((i) => header.cells[i]));
  const isUnder = (row: Row): boolean => row.cells.every((cell, i) => !cell || header.cells[i]);
  if (period < 2 || used[0] > 0 || !body.every(isUnder)) return undefined;
  const halves = used.flatMap((_, k) => (k % period ? [] : [used.slice(k, k + period)]));
  const rows = halves.flatMap((half) =>
    body.map(({ line, cells, offset = 0 }) => ({
      line,
      cells: half.map((i) => cells[i] ?? ""),
      offset: offset + half[0],
    })),
  );
  return { headings: halves[0].map((i) => [header.cells[i]]), body: rows.filter(filled) };
}

/** `columns` are those with numbers, which the headings must tell apart. */
export function headColumns(
  header: Row[],
  body: Row[],
  columns: number[],
  width: number,
  reading: Reading,
): Headed {
  const { headings: given, headerRows } = reading.options;
  if (given) return { headings: given.map((heading) => [heading].filter(Boolean)), body };
  if (header.length === 0) {
    return { headings: Array.from({ length: width }, (_, i) => [`${i + 1}`]), body };
  }
  const halves = header.length === 1 && unfold(header[0], body);
  if (halves) return halves;

  const needed = sufficient(header, columns, width) ?? header;
  for (const row of header.filter((one) => !needed.includes(one))) {
    const isSure = headerRows !== undefined || row.isHeader || row === header.at(-1);
    const as = "a title, or a heading that the ids don't need";
    reading.leaveOut(row, as, isSure ? null : undefined);
  }
  const whole = stack(header, columns, width);
  const headings = stack(needed, columns, width).map((own, i) => (own[0] ? own : whole[i]));
  return { headings, body };
}
