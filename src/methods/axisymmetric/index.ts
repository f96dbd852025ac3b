export { axisymmetricModes } from "./modes.js";
export type { AxisymmetricModeProblem, AxisymmetricModes } from "./modes.js";
export { axisymmetricStatics } from "./statics.js";
export type { AxisymmetricStaticProblem, AxisymmetricStatics } from "./statics.js";
export type * from "./types.js";
