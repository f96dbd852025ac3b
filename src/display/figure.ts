/** A digitised figure: its verdicts, and its points over our curves. */
import { isLog, judgeCurve, type ComputedCurve } from "../compare/figure.js";
import { isUnder } from "../compare/ids.js";
import type { Check, PaperData } from "../compare/types.js";
import { refuse, requireOptions } from "../numerics/validate.js";
import { rangeOf } from "./plots/axes.js";
import type { LinesOptions, Series } from "./plots/plot-lines.js";

/** One curve, or one for each of a figure's datasets, by name. */
export type ComputedCurves = ComputedCurve | Record<string, ComputedCurve>;

/** What else a figure is compared with. One curve serves for every dataset. */
export interface CompareFigureOptions {
  /** An independent solution, which an erratum needs. */
  reference?: ComputedCurves;
  /** What a plausible other method gives. If it would pass too, the check is weak. */
  rival?: ComputedCurves;
  rivalName?: string;
}

const SAMPLES = 200;

const isCurve = (value: unknown): value is ComputedCurve =>
  typeof value === "function" ||
  (typeof (value as { x?: { length?: number } })?.x?.length === "number" &&
    typeof (value as { x: unknown }).x !== "function");

function checked(id: string, curve: unknown): ComputedCurve {
  if (!isCurve(curve))
    refuse(`The curve for ${id}`, "a function of x, or { x, y } with two lists", curve);
  if (typeof curve === "function") return curve;
  if (curve.x.length === 0 || curve.x.length !== curve.y?.length) {
    throw new RangeError(
      `${id}: our curve has ${curve.x.length} values of x and ${curve.y?.length} of y.`,
    );
  }
  const bad = Array.from(curve.x).findIndex(
    (x, i) => !Number.isFinite(x) || (curve.y[i] !== null && !Number.isFinite(curve.y[i])),
  );
  if (bad >= 0)
    throw new RangeError(`${id}: point ${bad} of our curve is (${curve.x[bad]}, ${curve.y[bad]}).`);
  return curve;
}

/** The ids of the digitised curves under `target`. */
function curvesUnder(paper: PaperData, target: string): string[] {
  const ids = [...paper.curves.keys()].filter((id) => isUnder(id, target));
  if (ids.length > 0) return ids;
  const known =
    [...paper.curves.keys()].join(", ") || 'none; list one under "figures" in paper.json';
  throw new RangeError(`${paper.id} has no digitised curve "${target}". It has: ${known}.`);
}

function byId(
  paper: PaperData,
  target: string,
  curves: ComputedCurves,
): Map<string, ComputedCurve> {
  if (isCurve(curves) || typeof curves !== "object" || !curves || Array.isArray(curves)) {
    return new Map(curvesUnder(paper, target).map((id) => [id, checked(id, curves)]));
  }
  return new Map(
    Object.entries(curves).flatMap(([name, curve]) => [
      ...byId(paper, `${target}/${name}`, checked(`${target}/${name}`, curve)),
    ]),
  );
}

/** A function's values over the range of the published points. */
function sampled(
  curve: (x: number) => number,
  places: number[],
  log: boolean,
): Pick<Series, "x" | "y"> {
  const [low, high] = rangeOf(places);
  const x = Array.from({ length: SAMPLES + 1 }, (_, i) =>
    log ? low * (high / low) ** (i / SAMPLES) : low + ((high - low) * i) / SAMPLES,
  );
  return { x, y: x.map((at) => curve(at)).map((y) => (Number.isFinite(y) ? y : null)) };
}

/** The checks of the curves under `target`, and the plot that shows them. */
export function compareFigure(
  paper: PaperData,
  target: string,
  computed: ComputedCurves,
  options: CompareFigureOptions,
): { checks: Check[]; lines: LinesOptions } {
  requireOptions("compareFigure", options, ["reference", "rival", "rivalName"]);
  const ours = byId(paper, target, computed);
  if (ours.size === 0) throw new RangeError(`${target}: there are no curves to check.`);
  const [references, rivals] = [options.reference, options.rival].map((curves) =>
    byId(paper, target, curves ?? {}),
  );
  const name = paper.curves.get([...ours.keys()][0])!.figure;
  const { caption, x, y } = paper.figures[name];
  const checks = [...ours].map(([id, curve]) =>
    judgeCurve(paper, id, curve, {
      reference: references.get(id),
      rival: rivals.get(id),
      rivalName: options.rivalName,
    }),
  );
  const series = [...ours].flatMap(([id, curve], colour): Series[] => {
    const points = paper.curves.get(id)!;
    const label = id === name ? "" : `${id.slice(name.length + 1)}, `;
    const line = typeof curve === "function" ? sampled(curve, points.x, isLog(x)) : curve;
    const shown = Array.from(line.y, (value) =>
      value !== null && isLog(y) && value <= 0 ? null : value,
    );
    return [
      { name: `${label}computed`, x: line.x, y: shown, colour },
      { name: `${label}published`, x: points.x, y: points.y, style: "points", colour },
    ];
  });
  return { checks, lines: { title: caption, x, y, series } };
}
