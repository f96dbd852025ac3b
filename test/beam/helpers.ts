import { beamCharacteristic } from "greenbook";

export const ENDS = ["clamped", "simple", "free", "sliding"];
export const cantilever = { ends: ["clamped", "free"] };
export const pinned = { ends: ["simple", "simple"] };

export { worstError } from "../numerics/errors.js";

/** Whether the characteristic equation has a root within a relative distance of the value. */
export function hasRootNear(beam, unknown, value, distance, options = {}) {
  const [below, above] = [1 - distance, 1 + distance].map((factor) =>
    beamCharacteristic(beam, { steps: 12, ...options, [unknown]: value * factor }),
  );
  return below * above < 0;
}

/** A piecewise constant function. */
export const steps = (breaks, values) => (x) => values[breaks.filter((at) => at <= x).length];
