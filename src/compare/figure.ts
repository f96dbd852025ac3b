/** The verdict on a digitised curve: ours must pass within the reading error of every point. */
import { withRival } from "./compare.js";
import { DIGITS_APART, finiteOrNull, judgePublished, within } from "./judge.js";
import type { Check, FigureFile, PaperData, ReadingError } from "./types.js";

/** Our curve: y as a function of x, or points that are joined in order, and so may fold back. */
export type ComputedCurve =
  ((x: number) => number) | { x: ArrayLike<number>; y: ArrayLike<number | null> };

type Point = [x: number, y: number];

const errorAt = (error: ReadingError = 0, value: number): number =>
  typeof error === "number"
    ? error
    : Math.max(error.absolute ?? 0, (error.relative ?? 0) * Math.abs(value));

/** Whether a figure's axis is logarithmic. */
export const isLog = (axis: FigureFile["x"]): boolean => typeof axis === "object" && !!axis.log;

/** The ends of each stretch of the curve that lies between `from` and `to`. */
function stretches(
  curve: ComputedCurve,
  from: number,
  to: number,
  figure: FigureFile,
): [number, number][] {
  if (typeof curve === "function") {
    if (from === to) return [[curve(from), curve(from)]];
    // A point at the end of a curve may have been read a little beyond where it is defined.
    const samples = Array.from({ length: 9 }, (_, i) => curve(from + ((to - from) * i) / 8)).filter(
      Number.isFinite,
    );
    return samples.length > 0 ? [[Math.min(...samples), Math.max(...samples)]] : [];
  }
  const [logX, logY] = [isLog(figure.x), isLog(figure.y)];
  // Points are joined by lines that are straight on the figure's own axes.
  const along = ([x0, y0]: Point, [x1, y1]: Point, x: number): number => {
    const share = logX ? Math.log(x / x0) / Math.log(x1 / x0) : (x - x0) / (x1 - x0);
    return logY ? y0 * (y1 / y0) ** share : y0 + share * (y1 - y0);
  };
  const found: [number, number][] = [];
  for (let i = 0; i < curve.x.length; i++) {
    if (curve.y[i] === null) continue;
    const next = i + 1 < curve.x.length && curve.y[i + 1] !== null ? i + 1 : i;
    const [a, b] = [i, next].map((k): Point => [curve.x[k], curve.y[k]!]);
    const [low, high] = [Math.max(from, Math.min(a[0], b[0])), Math.min(to, Math.max(a[0], b[0]))];
    if (low <= high)
      found.push(a[0] === b[0] ? [a[1], b[1]] : [along(a, b, low), along(a, b, high)]);
  }
  return found;
}

/** Of the values that the curve takes within `reach` of x, the nearest to y. NaN if it takes none. */
function nearest(curve: ComputedCurve, [x, y]: Point, reach: number, figure: FigureFile): number {
  return stretches(curve, x - reach, x + reach, figure)
    .map(([a, b]) => Math.min(Math.max(y, Math.min(a, b)), Math.max(a, b)))
    .reduce((best, value) => (Math.abs(best - y) <= Math.abs(value - y) ? best : value), NaN);
}

interface Meeting {
  point: Point;
  /** Our value at the point's x, or as near to it as the curve comes. */
  ours: number;
  /** The reading error in y, and what that in x adds to it there. */
  allowed: number;
}

function meet(curve: ComputedCurve, point: Point, figure: FigureFile): Meeting {
  const [x, y] = point;
  const best = nearest(curve, point, errorAt(figure.readingError.x, x), figure);
  const exact = nearest(curve, point, 0, figure);
  const ours = Number.isFinite(exact) ? exact : best;
  const gained = Math.max(0, Math.abs(ours - y) - Math.abs(best - y)) || 0;
  return { point, ours, allowed: errorAt(figure.readingError.y, y) + gained };
}

/** How far a point is missed, in units of what it allows. */
const excess = ({ point, ours, allowed }: Meeting): number =>
  Number.isFinite(ours) ? Math.abs(ours - point[1]) / allowed || 0 : Infinity;

const worstOf = (meetings: Meeting[]): number =>
  meetings.reduce((worst, one, i) => (excess(one) > excess(meetings[worst]) ? i : worst), 0);

const short = (value: number): string => String(Number(value.toPrecision(5)));

/** What else a curve may be compared with. */
export interface CurveRivals {
  /** An independent solution, which an erratum needs. */
  reference?: ComputedCurve;
  rival?: ComputedCurve;
  rivalName?: string;
}

/** One check for a curve, which stands or falls by its worst point. */
export function judgeCurve(
  paper: PaperData,
  id: string,
  computed: ComputedCurve,
  { reference, rival, rivalName }: CurveRivals = {},
): Check {
  const { figure: name, x, y } = paper.curves.get(id)!;
  const figure = paper.figures[name];
  const meetAll = (curve: ComputedCurve): Meeting[] =>
    x.map((_, i) => meet(curve, [x[i], y[i]], figure));
  const judge = (meetings: Meeting[]): Check => {
    const { point, ours, allowed } = meetings[worstOf(meetings)];
    const printed = { text: short(point[1]), value: point[1], unit: allowed };
    const theirs = reference && meet(reference, [point[0], ours], figure).ours;
    const check = judgePublished(paper, id, printed, ours, theirs);
    const where = `the worst of ${x.length} points, at x = ${short(point[0])}`;
    const missed = meetings.filter((meeting) => excess(meeting) > 1 + 1e-9).length;
    if (!Number.isFinite(ours))
      return { ...check, note: `Our curve has no value at x = ${short(point[0])}.` };
    // A reading of a plot has no printed digits to reproduce.
    if (check.verdict === "reproduced")
      return { ...check, verdict: "agrees", note: `Within the reading error; ${where}.` };
    if (check.verdict === "erratum") {
      const strays = meetings.some(
        ({ point: [at], ours, allowed }) =>
          !within(
            ours,
            meet(reference!, [at, ours], figure).ours,
            Math.max(allowed, check.tolerance!),
          ),
      );
      return strays
        ? {
            ...check,
            verdict: "failed",
            note: "Listed as an erratum, but our curve leaves the reference.",
          }
        : check;
    }
    const isPlainMiss = check.verdict === "failed" && check.note === DIGITS_APART;
    return isPlainMiss
      ? { ...check, note: `${missed} beyond the reading error; ${where}.` }
      : check;
  };
  const own = meetAll(computed);
  if (!rival) return judge(own);
  // The rival is judged at its own worst point, but shown at ours.
  const rivals = meetAll(rival);
  return withRival(
    judge(own),
    { ...judge(rivals), computed: finiteOrNull(rivals[worstOf(own)].ours) },
    rivalName,
  );
}
