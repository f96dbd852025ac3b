/**
 * The matrices depend on neither supports nor loads, so a mesh that is solved again needs no second
 * assembly. They are held weakly: the garbage collector takes them whenever it likes, and they are
 * then assembled anew, with the same entries.
 */
import type { Monitor } from "../../../numerics/contract.js";
import type { Model } from "../mesh/model.js";
import { assembleMatrices, type Matrices } from "./assembly.js";

/** A mesh, and the two coarser ones that check it. */
const KEPT = 3;
let recent: { key: string; matrices: WeakRef<Matrices> }[] = [];

/** A model's matrices. Whoever changes them must put them back before anything else runs. */
export async function matricesOf(model: Model, monitor: Monitor): Promise<Matrices> {
  // With a signal, another thread may be stopped in the middle of changing them.
  if (monitor.signal) return assembleMatrices(model, monitor);
  const key = JSON.stringify(model);
  const known = recent.find((one) => one.key === key)?.matrices.deref();
  if (known) monitor.progress("assembly", 1);
  const matrices = known ?? (await assembleMatrices(model, monitor));
  const others = recent.filter((one) => one.key !== key).slice(0, KEPT - 1);
  recent = [{ key, matrices: new WeakRef(matrices) }, ...others];
  return matrices;
}
