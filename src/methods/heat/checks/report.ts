/** Adds up the measured errors, and words their main cause. */
import { describePoint, type Vector } from "../../../geometry/faces/vector.js";
import { WARN_FROM, warnIfOff } from "../../../numerics/accuracy.js";
import type { Monitor } from "../../../numerics/contract.js";
import { indexOfLargest } from "../../../numerics/dense/entries.js";
import { isUniform } from "../loads/reciprocity.js";
import type { Solve } from "../system/transformed.js";
import type { Errors } from "./estimate.js";
import { largestIn } from "./in-time.js";
import type { LoadMap } from "./samples.js";

/** One source of error, with the words for a warning. */
export interface Cause {
  error: number;
  /** With its cure. */
  text: string;
  /** How much of `error` is a safety margin, which should raise no alarm. */
  margin?: number;
}

/** One point of an element sees only a part of its largest error. */
const FROM_RESIDUAL = 2;
/** The residual changes sign within an element, so only a part of it acts as if it were even. */
const FROM_DRIFT = 0.7;

const REFINE =
  "Set accuracy and leave out divisions, so that the mesh is refined where it needs to be.";

/** A place for a warning, to four digits. */
export const near = (point: Vector): string =>
  `near ${describePoint(point.map((x) => Number(x.toPrecision(4))))}`;
/** The cause with the largest error. */
export const worstOf = (causes: Cause[]): Cause =>
  causes[indexOfLargest(causes.map(({ error }) => error))];

/** The errors that no mesh would mend. */
export function otherCauses({ meshed }: Solve, errors: Errors): Cause[] {
  const { inversion, contourPoints } = meshed.inversion;
  const rough = meshed.loads[indexOfLargest(meshed.loads.map(({ field }) => field.misfit))];
  return [
    {
      error: errors.inversion,
      text:
        inversion === "gaver-wynn-rho"
          ? 'Gaver–Wynn–rho can\'t follow its course in time. Use inversion: "contour", or give a load that oscillates or jumps as { history }.'
          : contourPoints
            ? `${contourPoints} contourPoints are too few; leave that option out.`
            : meshed.histories.length > 0
              ? "The inversion can't resolve it, as it is small against all that the history has put in and taken out. Start the history later, or ask for a time of larger values too."
              : "The inversion can't resolve it, as it is small against its values at other times. Ask for one of those too.",
    },
    {
      error: errors.cutSeries,
      text: "The reciprocity series is cut too short; leave out seriesTerms.",
    },
    {
      error: errors.fit,
      text: `${rough.name} has a kink, or is too narrow, for a series of cosines to follow. Smooth it.`,
    },
  ];
}

function meshCauses({ meshed, plan }: Solve, errors: Errors): Cause[] {
  const { mesh, conditions, loads, between, solid } = meshed;
  const misfits = errors.misfits.map(({ error }) => error);
  const e = indexOfLargest(errors.missedHeat > largestIn(misfits) ? errors.missedOn : misfits);
  const { name, shape, custom, transferVaries } = conditions.get(mesh.cells[e].element.face.name)!;
  const names = [
    ...(shape || custom ? [name] : []),
    ...(transferVaries ? [name.replace(/ambient$/, "coefficient")] : []),
    ...loads.filter(({ field }) => !isUniform(field)).map((load) => load.name),
  ];
  // A point in a layer is placed where the error is largest.
  const locals = errors.residuals.map(
    (residual, p) => (between[p].share ? FROM_RESIDUAL : 1) * residual,
  );
  const { element, u, v } = between[indexOfLargest(locals)];
  const {
    sides,
    element: { face },
  } = mesh.cells[element];
  const [width, place] = [Math.max(...sides), `on "${face.name}" ${near(face.point(u, v))}`];
  const residual = largestIn(locals);
  const drift = FROM_DRIFT * errors.drift;
  const thin = `The body is too thin or slender for its elements, which are ${+(width / solid.thickness).toPrecision(2)} times as long as it is thick.`;
  let local = `The elements are too large to follow it ${place}.`;
  if (plan.layer < width / 3)
    local = `Heat has spread only about ${+plan.layer.toPrecision(2)}, in a layer that is too thin for the elements ${place}.`;
  return [
    {
      error: 1.5 * (largestIn(misfits) + errors.missedHeat),
      text: `${names.join(" or ")} is too narrow, or changes too sharply, for the elements ${near(errors.misfits[e].point)}. ${REFINE}`,
    },
    {
      error: Math.max(residual, drift),
      // The residual is the interpolant's error. The temperature, by eq. 38, errs a third as much.
      margin: Math.max(residual, drift) - Math.max(residual / 3, drift),
      text: `${drift > residual && width > 2 * solid.thickness ? thin : local} ${REFINE}`,
    },
  ];
}

/**
 * A load that no sample saw matters most where it was meant to be the only one. A boundary value or
 * an initial field is often 0 by design, but a source that is 0 would have been left out.
 */
export function warnOfUnseen({ unseen }: LoadMap, errors: Errors, monitor: Monitor): void {
  const names = unseen.filter((name) => errors.still || name === "source");
  if (names.length === 0) return;
  const opening = errors.still ? "The temperature is uniform, and " : "";
  monitor.warn(
    `${opening}${names.join(" and ")} was 0 wherever it was read. If it is ` +
      "not 0 everywhere, it is too narrow to find: spread it out, or give it a face of its own.",
  );
}

/** The estimate for a given mesh, against the largest temperature, with a warning if it is large. */
export function reportErrors(solve: Solve, errors: Errors, monitor: Monitor): number {
  const [load, mesh] = meshCauses(solve, errors);
  const causes = [load, mesh, ...otherCauses(solve, errors)];
  const total = causes.reduce((sum, { error }) => sum + error, 0);
  // A load that is not resolved leaves residuals too, so it is named first.
  const main = load.error > 0.3 * total ? load : worstOf(causes);
  const what = errors.share < 1 ? "The change in temperature" : "The temperature";
  if (total - mesh.margin! > WARN_FROM) warnIfOff(monitor, what, total, main.text);
  return total * errors.share;
}
