export type { TorsionEnd } from "./chain.js";
export { torsionElement, type TorsionElement } from "./element-matrices.js";
export type { TorsionMember } from "./problem.js";
export { torsionModes } from "./modes.js";
export type { TorsionMethod, TorsionModes, TorsionProblem } from "./modes.js";
export { boxSection, channelSection } from "./sections.js";
export type { SectionDimensions, ThinWalledSection } from "./sections.js";
