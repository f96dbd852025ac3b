export { integrate, type TimeHistory } from "./integrate.js";
export type { IntegrationMethod, IntegrationOptions } from "./problem.js";
export { duhamelMatrices, type DuhamelMatrices, type DuhamelMode } from "./modal/oscillator.js";
export type { DuhamelScheme, DynamicSystem } from "./problem.js";
