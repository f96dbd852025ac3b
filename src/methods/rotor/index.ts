export { rotor, rotorSystem, type RotorModel, type RotorRun } from "./model.js";
export { campbellDiagram, rotorModes } from "./modes.js";
export type { CampbellDiagram, RotorModes, RotorWhirl } from "./modes.js";
export type { RotorBearing, RotorDescription, RotorDisc } from "./problem.js";
export type { RotorShaftElement, RotorUnbalance } from "./problem.js";
export type { RotorMaterial } from "./shaft-element.js";
