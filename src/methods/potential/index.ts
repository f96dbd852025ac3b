export type { PotentialNode } from "./field/field.js";
export {
  planPointSum,
  type PlanePointList,
  type PointSumOptions,
  type PointSumPlan,
} from "../../numerics/multipole/point-sum.js";
export type {
  AdaptivePotentialPiece,
  AdaptivePotentialProblem,
  PotentialDatum,
  PotentialPiece,
  PotentialProblem,
  PotentialProgress,
} from "./problem.js";
export { solvePotential, type PotentialField } from "./solve.js";
