export type { DuhamelScheme } from "./steps/duhamel.js";
export { integrate, type TimeHistory } from "./integrate.js";
export type { IntegrationMethod, IntegrationOptions } from "./methods.js";
export { duhamelMatrices, type DuhamelMatrices, type DuhamelMode } from "./modal/oscillator.js";
export type { DynamicSystem } from "./problem.js";
