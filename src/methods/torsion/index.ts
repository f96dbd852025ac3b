export type { TorsionEnd } from "./chain.js";
export { torsionElement, type TorsionElement } from "./element-matrices.js";
export type { TorsionMember, TorsionMethod, TorsionProblem } from "./problem.js";
export { torsionModes, type TorsionModes } from "./modes.js";
export { boxSection, channelSection } from "./sections.js";
export { thinWalledSection, type SectionWall } from "./walls.js";
export type { SectionDimensions, ThinWalledSection } from "./sections.js";
