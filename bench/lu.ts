/** Products and LU factorisations on one thread. Ours include scaling and the condition estimate. */
import { solveLinear } from "greenbook/solvers";
import { LuDecomposition } from "ml-matrix";
import { factorize } from "../dist/numerics/dense/factorize.js";
import { matrixProduct } from "../dist/numerics/dense/products.js";
import { useBackend } from "../dist/numerics/kernel/workspace.js";
import { compare, cpuTime } from "./harness/compare.js";
import { asMatrix, randomMatrix } from "./harness/matrices.js";
import { agreesWith, scipy } from "./harness/scipy.js";

const [a, b] = [randomMatrix(1000, 1), randomMatrix(1000, 2)];
const product = (): Float64Array => matrixProduct(a, b, 1000, 1000, 1000);
await compare("Matrix product, n = 1,000", cpuTime(product), [
  {
    name: "OpenBLAS",
    timed: scipy("product", 1000, [a, b], agreesWith(product().subarray(0, 1000), 1e-12)),
  },
]);

const large = randomMatrix(2000, 3);
const matrix = asMatrix(large, 2000);
const real = (): number[] => [factorize([large], 2000).determinant().log];

function withoutSimd(): void {
  useBackend("javascript");
  real();
  useBackend("simd");
}

await compare("Real LU, n = 2,000", cpuTime(real), [
  {
    name: "OpenBLAS",
    timed: scipy("real_lu", 2000, [large], agreesWith(real(), 1e-12)),
    target: 3.5,
  },
  {
    name: "ml-matrix",
    timed: cpuTime(() => new LuDecomposition(matrix)),
    rounds: 5,
    target: 1 / 15,
  },
  { name: "ours without SIMD", timed: cpuTime(withoutSimd), rounds: 1 },
]);

await compare(
  "solveLinear on a Matrix, n = 2,000",
  cpuTime(() => solveLinear(matrix, matrix.getRow(0))),
  [
    {
      name: "OpenBLAS, LU alone",
      timed: scipy("real_lu", 2000, [large], agreesWith(real(), 1e-12)),
    },
  ],
);

const complex = (): number[] => [factorize([a, b], 1000).determinant().log];
await compare("Complex LU, n = 1,000", cpuTime(complex), [
  {
    name: "OpenBLAS",
    timed: scipy("complex_lu", 1000, [a, b], agreesWith(complex(), 1e-12)),
    target: 4,
  },
]);
