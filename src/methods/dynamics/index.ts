export { integrate } from "./integrate.js";
export type { TimeHistory } from "./march.js";
export { responseSpectrum, type ResponseSpectrum, type SpectrumProblem } from "./spectrum.js";
export type { IntegrationMethod, IntegrationOptions } from "./problem.js";
export { duhamelMatrices, type DuhamelMatrices, type DuhamelMode } from "./modal/oscillator.js";
export type { DuhamelScheme, DynamicSystem, LoadedSystem } from "./problem.js";
