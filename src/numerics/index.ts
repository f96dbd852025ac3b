export type { MatrixInput } from "./dense/input.js";
export {
  factorLinear,
  multiplyMatrices,
  solveLinear,
  type Complex,
  type LinearFactors,
} from "./dense/linear.js";
export { SingularMatrixError } from "./dense/types.js";
export { denseBackend } from "./kernel/workspace.js";
export {
  matrixEigenvalues,
  operatorEigenvalues,
  pencilEigenvalues,
  type Eigenvalues,
} from "./eigen/eigenvalues.js";
export type { TimeTable } from "./time-table.js";
export { ConvergenceError } from "./contract.js";
export type { AbortableOptions, SolverOptions, SolverProgress, SolverResult } from "./contract.js";
export { gmres, gmresAsync, type GmresOptions, type GmresReport } from "./sparse/gmres.js";
export {
  getThreads,
  parallelMap,
  setThreads,
  sharedFloat64,
  type Progress,
  type Task,
} from "./pool/pool.js";
