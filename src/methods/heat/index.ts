export type { HeatBoundaryValue, HeatCondition, TimedHeatCondition } from "./loads/conditions.js";
export type { HeatField } from "./loads/fields.js";
export type { HeatCoefficient, HeatHistory } from "./loads/timing.js";
export type { HeatProblem, TimedHeatProblem } from "./problem.js";
export { solveHeat, type HeatFacet, type HeatSolution } from "./solve.js";
