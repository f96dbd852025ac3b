// The SIMD kernel. src/numerics/kernel/kernel.ts says what each routine does, and the plain
// files beside it have the same routines in JavaScript, with every sum in the same order.
export { moduli, multiply, raise } from "./entrywise";
export { divideByEntry, indexOfLargest, substitute, subtractProduct, swapBlocks } from "./field";
export { gemm } from "./gemm";
export { addMultiple, dot, gemv, gevm, rankOne } from "./matrix-vector";
export { reflectColumns, reflectRows } from "./reflect";
export { divide, largest, swap, transpose } from "./vector";

// The fast multipole method, whose plain version is in src/potential/multipole/.
export { addDirect, integrateLayers } from "./direct-sum";
export { evaluateLocal, formMoments, momentsToLocal, shiftLocal, shiftMoments } from "./expansions";
