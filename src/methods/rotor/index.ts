export { rotor, rotorSystem, type RotorModel } from "./model.js";
export { campbellDiagram, rotorModes } from "./modes.js";
export type { CampbellDiagram, RotorModes, RotorWhirl } from "./modes.js";
export type { RotorBearing, RotorDescription, RotorDisc } from "./problem.js";
export type { RotorMaterial, RotorRun, RotorShaftElement, RotorUnbalance } from "./problem.js";
