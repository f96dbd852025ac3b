/** Says where a mesh's displacements can't be trusted. */
import type { PlanePoint } from "../../../../geometry/plane/curves.js";
import { describeError } from "../../../../numerics/accuracy.js";
import type { Monitor } from "../../../../numerics/contract.js";
import type { Loads } from "../../loads.js";
import { placeInterior } from "../../mesh/interior.js";
import { measure, type BoundaryMesh } from "../../mesh/mesh.js";
import { R, vectorAt, Z, type Model } from "../../mesh/model.js";
import { displacementAt, meshField, onSurface, type Field } from "../../system/field.js";
import { staticResponse } from "../../system/response.js";
import type { Response } from "../../system/system.js";
import { domainOf } from "../converge.js";
import { imbalanceOf, MOST_IMBALANCE, requireBalance } from "../loads/balance.js";
import { patchRule, resolveForce, type Patch } from "../loads/patches.js";
import { misfitOnMesh, probe, smoothnessTest } from "../loads/profiles.js";
import { OutOfRoom } from "../panels/layout.js";
import { nodesOf } from "../panels/panel.js";
import { staticsToAccuracy } from "../statics.js";
import { cure, meshCause, unchecked } from "./causes.js";
import { coarserModel, estimateErrors } from "./estimate.js";
import type { Comparisons } from "./estimate.js";

interface MeshStatics {
  mesh: BoundaryMesh;
  model: Model;
  /** Of the interior points, unless they were given. */
  spacing?: number;
  response: Response;
  imbalance: number;
}

/** A load that the nodes miss by more than this share calls for a closer look. */
const LOAD_DOUBT = 3e-3;

/** Refuses a load that is truly out of balance. A coarse mesh may only make it seem so. */
function checkBalance({ mesh: { section }, model, imbalance }: MeshStatics, loads: Loads): void {
  try {
    const domain = domainOf(section, model);
    const patches = resolveForce(domain.slices, loads.bodyForce, 3e-4);
    requireBalance(
      imbalanceOf(domain, loads, smoothnessTest(probe(section, loads.profiles), 1e-4), patches),
    );
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
    requireBalance(imbalance);
  }
}

/** The patches of a body force that are much smaller than their slices. Null if they are too many. */
function narrowPatches({ mesh, model }: MeshStatics, { bodyForce }: Loads): Patch[] | null {
  if (!bodyForce?.varies) return [];
  try {
    const patches = resolveForce(domainOf(mesh.section, model).slices, bodyForce, LOAD_DOUBT);
    return patches.filter(({ ranges }) => ranges.some(([from, to]) => to - from < 0.4));
  } catch (error) {
    if (error instanceof OutOfRoom) return null;
    throw error;
  }
}

/** The largest difference, over the largest component of the second of each pair. */
function relativeDifference(pairs: number[][][]): number {
  let [difference, largest] = [0, 0];
  for (const [ours, other] of pairs) {
    difference = Math.max(difference, ...ours.map((value, c) => Math.abs(value - other[c])));
    largest = Math.max(largest, ...other.map(Math.abs));
  }
  return difference && difference / largest;
}

/** At most about `count` of a list, evenly spread. */
const thinned = <T>(list: T[], count: number): T[] =>
  list.filter((_, i) => i % Math.ceil(list.length / count) === 0);

function comparisons(solved: MeshStatics, loads: Loads, narrow: Patch[]): Comparisons {
  const { mesh, model, spacing, response } = solved;
  const ours = meshField(mesh, model, response);
  const inside = (other: Field, points: PlanePoint[]): number[][][] =>
    points.map((point) => [displacementAt(ours, point), displacementAt(other, point)]);
  const spread = (count: number): PlanePoint[] =>
    loads.bodyForce
      ? thinned(placeInterior(mesh, Math.sqrt(measure(mesh).area / count)), count)
      : [];
  const components = model.wavenumber > 0 || loads.twists ? model.components : [R, Z];
  return {
    async withCoarser(coarse, factor, quiet) {
      const coarser = coarserModel({ ...model, components }, mesh, coarse, factor, spacing);
      const other = meshField(
        coarse,
        coarser,
        (await staticResponse(coarse, coarser, loads, quiet)).response,
      );
      const atNodes = mesh.nodes.map((node, p) => [
        onSurface(other, node),
        vectorAt(model, response.displacement, p),
      ]);
      return [relativeDifference([...atNodes, ...inside(other, spread(8))])];
    },
    async withPanels(goal, quiet) {
      const right = await staticsToAccuracy(
        mesh.section,
        { ...model, components },
        loads,
        goal,
        quiet,
      );
      // The panels' nodes crowd where the field is sharpest.
      const points = [...mesh.nodes, ...nodesOf(right.model.panels).map(({ point }) => point)];
      const onBoundary = points.map((point) => [
        onSurface(ours, point),
        onSurface(right.field, point),
      ]);
      const underLoad = thinned(narrow, 40).map((patch) => patchRule(patch, 1)[0].point);
      const pairs = [...onBoundary, ...inside(right.field, [...spread(20), ...underLoad])];
      return [relativeDifference(pairs) + right.errorEstimate];
    },
  };
}

/** Warns, and returns the estimate. */
export async function checkStatics(
  solved: MeshStatics,
  loads: Loads,
  monitor: Monitor,
): Promise<number | null> {
  const { mesh, model, spacing, imbalance } = solved;
  const [missed] = probe(mesh.section, loads.profiles)
    .map((profile) => ({ name: profile.name, share: misfitOnMesh(mesh.section, profile) }))
    .filter(({ share }) => share > LOAD_DOUBT)
    .sort((a, b) => b.share - a.share);
  const narrow = narrowPatches(solved, loads);
  const roughForce = narrow?.length !== 0;
  if (imbalance > MOST_IMBALANCE) checkBalance(solved, loads);
  const ownInterior = !!loads.bodyForce && spacing === undefined;
  const doubt = !!missed || roughForce || ownInterior;
  const estimate = await estimateErrors(
    mesh,
    model.size,
    doubt,
    comparisons(solved, loads, narrow ?? []),
    monitor,
  );

  // Without panels, a load that the nodes miss is all that shows of its error.
  const unseen = estimate?.measured ? 0 : Math.max(missed?.share ?? 0, +roughForce);
  if (!estimate && unseen === 0) {
    monitor.warn(unchecked("The displacements"));
    return null;
  }
  const error = Math.max(estimate?.errors[0] ?? 0, unseen);
  if (error <= (estimate?.limit ?? 0)) return error;
  const causes = [
    missed?.share > error / 20 &&
      `${missed.name} is too narrow or too abrupt for the nodes, which get ${describeError(missed.share)} of the load wrong. Set accuracy, such as 1e-3, or give the loaded part a piece of its own, with enough elements.`,
    roughForce &&
      "bodyForce is too narrow or too abrupt for the interior points. Set accuracy, such as 1e-3.",
    ownInterior && `The elements or the interior points are too few. ${cure("more of both")}`,
    `${meshCause(mesh)}. ${cure()}`,
  ];
  monitor.warn(`The displacements may be off by ${describeError(error)}. ${causes.find(Boolean)}`);
  return Number.isFinite(error) ? error : 1;
}
