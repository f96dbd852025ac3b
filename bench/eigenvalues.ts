/** Non-symmetric eigenvalues on one thread. */
import { EigenvalueDecomposition } from "ml-matrix";
import { matrixProduct } from "../dist/numerics/dense/products.js";
import { nonsymmetricEigen } from "../dist/numerics/eigen/nonsymmetric.js";
import { pencilEigen } from "../dist/numerics/eigen/pencil.js";
import type { Spectrum } from "../dist/numerics/eigen/spectrum.js";
import { compare, cpuTime, type Timed } from "./harness/compare.js";
import { asMatrix, randomMatrix } from "./harness/matrices.js";
import { agreesWith, scipy } from "./harness/scipy.js";

const moduli = ({ re, im }: Spectrum): Float64Array =>
  re.map((x, k) => Math.hypot(x, im[k])).sort();

function perCall(calls: number, work: () => unknown): Timed {
  const all = cpuTime(() => Array.from({ length: calls }, work));
  return async () => (await all()) / calls;
}

for (const [n, calls] of [
  [60, 300],
  [600, 1],
]) {
  const a = randomMatrix(n, n);
  const ours = (): Spectrum => nonsymmetricEigen(a, n, {});
  await compare(`All eigenvalues, n = ${n}`, perCall(calls, ours), [
    { name: "LAPACK", timed: scipy("eigenvalues", n, [a], agreesWith(moduli(ours()), 1e-10)) },
    {
      name: "ml-matrix, with vectors",
      timed: perCall(calls, () => new EigenvalueDecomposition(asMatrix(a, n))),
      rounds: 1,
    },
  ]);
}

/**
 * The eigenvalues of a square membrane, most of which are double. Every tenth mode
 * has no mass, and the equations are mixed so that both matrices are full and not symmetric.
 */
function membrane(): { k: Float64Array; m: Float64Array; n: number } {
  const [side, n] = [45, 2000];
  const wave = (i: number): number => 4 * Math.sin(((i + 1) * Math.PI) / (2 * side + 2)) ** 2;
  const values = new Float64Array(n).map((_, i) => wave(i % side) + wave(Math.floor(i / side)));
  const [p, q] = [1, 2].map((seed) =>
    randomMatrix(n, seed).map((x, at) => x / Math.sqrt(n) + Number(at % (n + 1) === 0)),
  );
  const mix = (diagonal: (i: number) => number): Float64Array =>
    matrixProduct(
      p.map((x, at) => x * diagonal(at % n)),
      q,
      n,
      n,
      n,
    );
  return { k: mix((i) => values[i]), m: mix((i) => Number(i % 10 !== 9)), n };
}

const pencils = {
  "a membrane": membrane(),
  "a random pencil": { k: randomMatrix(2000, 3), m: randomMatrix(2000, 4), n: 2000 },
};
for (const [name, { k, m, n }] of Object.entries(pencils)) {
  let found: Float64Array;
  const ours = cpuTime(() => (found = moduli(pencilEigen(k, m, n, { count: 300 }))));
  const peer = (work: string): Timed | undefined =>
    scipy(work, n, [k, m], (answer) => agreesWith(found, 1e-9)(answer));
  await compare(`300 eigenvalues of ${name}, n = 2,000`, ours, [
    { name: "LAPACK, all of K⁻¹M", timed: peer("reduced_pencil"), target: 1 },
    { name: "LAPACK, QZ", timed: peer("pencil"), rounds: 1 },
  ]);
}
