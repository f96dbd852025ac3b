/**
 * Measures the error of a solve on a given mesh. A mesh of half the elements costs little, and
 * settles most cases. Where it can't, panels solve the problem afresh, to a few parts in a thousand.
 */
import { WARN_FROM } from "../../../../numerics/accuracy.js";
import type { Monitor } from "../../../../numerics/contract.js";
import { linspace } from "../../../../numerics/sequences.js";
import { measure, meshSection, type BoundaryMesh } from "../../mesh/mesh.js";
import { placeInterior } from "../../mesh/interior.js";
import { makeModel, type Model } from "../../mesh/model.js";
import { MOST_UNKNOWNS } from "../../problem.js";
import type { Goal } from "../converge.js";
import { slenderness } from "./causes.js";

/** Each comparison gives an error for each mode, or one for a field. */
export interface Comparisons {
  withCoarser(mesh: BoundaryMesh, factor: number, monitor: Monitor): Promise<number[]>;
  withPanels(goal: Goal, monitor: Monitor): Promise<number[]>;
}

/** A result's errors, as found by comparison with another solve. */
export interface Estimate {
  errors: number[];
  /** The errors above this deserve a warning. */
  limit: number;
  /** Whether the errors are against panels. */
  measured: boolean;
}

const PANEL_ACCURACY = 4e-3;
/** Two meshes that differ by more are not both fine, however fast the error falls. */
const SURELY_OFF = 0.15;
/** With no more elements, two meshes may agree by chance. */
const FEW_ELEMENTS = 8;
/** What panels may take, however small the mesh. */
const [FEW_UNKNOWNS, SOME_UNKNOWNS] = [600, 2000];

/** A check's own solves report no progress, and pass on no warning. */
export function quietly({ signal }: Monitor): Monitor {
  return { signal, warn() {}, progress() {}, show() {} };
}

/** Null where a solve is refused. */
export async function unlessRefused<T>(
  solve: () => Promise<T>,
  { signal }: Monitor,
): Promise<T | null> {
  try {
    return await solve();
  } catch (error) {
    if (signal?.aborted || !(error instanceof RangeError)) throw error;
    return null;
  }
}

/** A piece of one element can't be made coarser, so it has to be a small part of the error. */
function canHalve(mesh: BoundaryMesh): boolean {
  const { elements, section } = mesh;
  const single = elements.filter(({ piece }) => section.pieces[piece].elements === 1);
  const longest = Math.max(...elements.map((one) => (single.includes(one) ? 0 : one.reach)));
  return (
    elements.length > FEW_ELEMENTS &&
    single.every(({ reach, curvature }) => reach <= 1.01 * longest && curvature < 0.1) &&
    single.reduce((sum, { reach }) => sum + 2 * reach, 0) < 0.3 * measure(mesh).perimeter
  );
}

/** The model on a mesh that is `factor` times coarser, and its interior too. */
export function coarserModel(
  model: Model,
  mesh: BoundaryMesh,
  coarse: BoundaryMesh,
  factor: number,
  spacing?: number,
): Model {
  const given = model.points.slice(mesh.nodes.length);
  const interior =
    spacing === undefined
      ? given.filter((point, i) => i % (2 * factor - 1) === 1 && coarse.locate(point) === "inside")
      : placeInterior(coarse, factor * spacing);
  return makeModel(coarse, interior, model);
}

/** With `doubt`, both meshes may miss the same thing, such as a narrow load. Null if nothing worked. */
export async function estimateErrors(
  mesh: BoundaryMesh,
  unknowns: number,
  doubt: boolean,
  { withCoarser, withPanels }: Comparisons,
  monitor: Monitor,
): Promise<Estimate | null> {
  const { section } = mesh;
  const halves = canHalve(mesh);
  async function againstCoarser(factor: number): Promise<number[] | null> {
    const breaks = section.pieces.map(({ elements }) =>
      linspace(0, 1, (Math.floor(elements / factor) || 1) + 1),
    );
    return unlessRefused(
      () => withCoarser(meshSection(section, breaks), factor, quietly(monitor)),
      monitor,
    );
  }
  const errors = halves ? await againstCoarser(2) : null;
  // The difference is mostly the coarser mesh's own error, and so it overstates this one's.
  const rough = errors && { errors, limit: 3 * WARN_FROM, measured: false };
  if (errors?.every((error) => error <= WARN_FROM) && !doubt) {
    // Long elements bend first too stiffly and then too softly, so two meshes may agree by chance.
    const steady =
      !slenderness(mesh) || (await againstCoarser(4))?.every((error) => error < SURELY_OFF);
    if (steady) return rough;
  }
  // Panels get more room where they have to decide on a warning than where they only sharpen it.
  const worst = Math.max(...(errors ?? []).filter(Number.isFinite));
  const warned = worst > (doubt ? SURELY_OFF : 3 * WARN_FROM);
  const room = warned
    ? Math.max(FEW_UNKNOWNS, worst > SURELY_OFF ? 0 : unknowns)
    : Math.max(SOME_UNKNOWNS, (halves ? 1 : 5) * unknowns);
  const goal = {
    accuracy: PANEL_ACCURACY,
    maxUnknowns: Math.min(room, MOST_UNKNOWNS),
    keepMesh: false,
  };
  const measured = await unlessRefused(() => withPanels(goal, quietly(monitor)), monitor);
  return measured ? { errors: measured, limit: WARN_FROM, measured: true } : rough;
}
