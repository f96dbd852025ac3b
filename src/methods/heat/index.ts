export type { HeatBoundaryValue, HeatCoefficient, HeatCondition } from "./loads/conditions.js";
export type { HeatField } from "./loads/fields.js";
export type { HeatProblem } from "./problem.js";
export { solveHeat, type HeatFacet, type HeatSolution } from "./solve.js";
