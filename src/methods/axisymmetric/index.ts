export { axisymmetricModes } from "./modes.js";
export type { AxisymmetricModeInput, AxisymmetricModeProblem, AxisymmetricModes } from "./modes.js";
export { axisymmetricStatics } from "./statics.js";
export type {
  AxisymmetricStaticInput,
  AxisymmetricStaticProblem,
  AxisymmetricStatics,
} from "./statics.js";
export type * from "./types.js";
