import { seededRandom } from "greenbook";
import { afterAll, expect, test } from "vitest";
import { useBackend, Workspace } from "../../dist/numerics/kernel/workspace.js";
import { distance, EPS } from "./matrices.js";

afterAll(() => useBackend("simd"));

/** The heap before `work`, and after it on each kernel. */
function onRandomHeap(doubles, work) {
  const random = seededRandom(doubles);
  const before = new Float64Array(doubles).map(() => 2 * random() - 1);
  const [plain, simd] = ["javascript", "simd"].map((backend) => {
    useBackend(backend);
    const space = new Workspace("A test", doubles);
    const at = space.put(before);
    work(space.kernel, at);
    return space.get(at, doubles);
  });
  expect(Buffer.from(simd.buffer).equals(Buffer.from(plain.buffer))).toBe(true);
  return [before, simd];
}

// Around the edges of tiles, of the unrolled loops and of the packed blocks.
const shapes = [
  ...[1, 2, 3, 5].flatMap((m) => [1, 3, 4, 7].flatMap((n) => [1, 2, 5].map((k) => [m, n, k]))),
  [7, 69, 259],
  [6, 131, 513],
  [3, 515, 9],
  [5, 517, 2],
  [4, 6, 9],
  [11, 4, 6],
];

test.each([
  ["real", false],
  ["complex", true],
])("a %s product changes C as it should, and nothing else", (_, complex) => {
  for (const [m, n, k] of shapes) {
    const row = Math.max(m, n, k) + 1;
    const [a, b, c, size] = [0, row * row, row * (row + k), row * (row + k + m + 1)];
    const plane = complex ? size : 0;
    for (const [aRow, aColumn] of [
      [row, 1],
      [1, row],
    ]) {
      const [x, found] = onRandomHeap(size + plane, (kernel, at) =>
        kernel.subtractProduct(plane, m, n, k, at + a, aRow, aColumn, at + b, row, at + c, row),
      );
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++) {
          for (let p = 0; p < k; p++) {
            const [left, right, to] = [
              a + i * aRow + p * aColumn,
              b + p * row + j,
              c + i * row + j,
            ];
            x[to] -= x[left] * x[right];
            if (!complex) continue;
            x[to] += x[left + plane] * x[right + plane];
            x[to + plane] -= x[left] * x[right + plane] + x[left + plane] * x[right];
          }
        }
      }
      expect(distance(found, x)).toBeLessThan(4 * k * EPS);
    }
  }
});

test.each([1, 2, 7])("the scaling passes treat %i entries, and no more", (n) => {
  const [x, found] = onRandomHeap(60, (kernel, at) => {
    kernel.multiply(n, at + 10, 3, at);
    kernel.raise(n, 0.5, at, at + 20);
    kernel.moduli(n, at, 0, at + 30);
    kernel.moduli(n, at, 50, at + 40);
  });
  for (let j = 0; j < n; j++) {
    x[10 + j] *= 3 * x[j];
    x[20 + j] = Math.max(x[20 + j], Math.abs(x[j]) / 2);
    x[30 + j] = Math.abs(x[j]);
    x[40 + j] = Math.hypot(x[j], x[50 + j]);
  }
  expect(distance(found, x)).toBeLessThan(4 * EPS);
});
