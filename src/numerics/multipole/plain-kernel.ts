/** The multipole kernel as it reads in a book: for engines without SIMD, and to test that one. */
import type { MultipoleKernel } from "./kernel.js";

export function plainMultipoleKernel(heap: Float64Array): MultipoleKernel {
  /** The complex number at `to` gains that at `from` times x + iy. */
  function addProduct(to: number, from: number, x: number, y: number): void {
    heap[to] += heap[from] * x - heap[from + 1] * y;
    heap[to + 1] += heap[from] * y + heap[from + 1] * x;
  }

  /** Term k is multiplied by (x + iy)ᵏ. */
  function scaleTerms(terms: number, at: number, x: number, y: number): void {
    for (let k = 0, re = 1, im = 0; k < terms; k++, at += 2) {
      [heap[at], heap[at + 1]] = [
        heap[at] * re - heap[at + 1] * im,
        heap[at] * im + heap[at + 1] * re,
      ];
      [re, im] = [re * x - im * y, re * y + im * x];
    }
  }

  return {
    formMoments(terms, count, sources, x, y, radius, _work, moments) {
      heap.fill(0, moments, moments + 2 * terms);
      for (let at = sources; at < sources + 5 * count; at += 5) {
        const [wx, wy] = [(heap[at] - x) / radius, (heap[at + 1] - y) / radius];
        heap[moments] += heap[at + 2];
        for (let k = 1, re = 1, im = 0; k < terms; k++) {
          const ux = heap[at + 2] * wx - (k * heap[at + 3]) / radius;
          const uy = heap[at + 2] * wy - (k * heap[at + 4]) / radius;
          heap[moments + 2 * k] += re * ux - im * uy;
          heap[moments + 2 * k + 1] += re * uy + im * ux;
          [re, im] = [re * wx - im * wy, re * wy + im * wx];
        }
      }
    },
    // Both shifts build the binomial coefficients as Pascal's triangle does, row by row.
    shiftMoments(terms, child, x, y, ratio, parent) {
      scaleTerms(terms, child, ratio, 0);
      for (let row = 0; row < terms - 1; row++) {
        for (let k = terms - 1; k > row; k--) addProduct(child + 2 * k, child + 2 * k - 2, x, y);
      }
      for (let i = 0; i < 2 * terms; i++) heap[parent + i] += heap[child + i];
    },
    shiftLocal(terms, parent, x, y, ratio, child) {
      heap.copyWithin(child, parent, parent + 2 * terms);
      for (let row = terms - 2; row >= 0; row--) {
        for (let k = row; k < terms - 1; k++) addProduct(child + 2 * k, child + 2 * k + 2, x, y);
      }
      scaleTerms(terms, child, ratio, 0);
    },
    momentsToLocal(sourceTerms, targetTerms, moments, table, row, ax, ay, bx, by, work, local) {
      const sums = work + 2 * sourceTerms;
      heap.copyWithin(work, moments, moments + 2 * sourceTerms);
      scaleTerms(sourceTerms, work, ax, ay);
      heap.fill(0, sums, sums + 2 * targetTerms);
      for (let k = 0; k < sourceTerms; k++) {
        for (let l = 0; l < targetTerms; l++) {
          addProduct(sums + 2 * l, work + 2 * k, heap[table + k * row + l], 0);
        }
      }
      scaleTerms(targetTerms, sums, bx, by);
      for (let i = 0; i < 2 * targetTerms; i++) heap[local + i] += heap[sums + i];
    },
    evaluateLocal(terms, local, x, y, radius, count, targets, values) {
      for (let i = 0; i < count; i++) {
        const vx = (heap[targets + 2 * i] - x) / radius;
        const vy = (heap[targets + 2 * i + 1] - y) / radius;
        let [re, im] = [0, 0];
        for (let at = local + 2 * terms - 2; at >= local; at -= 2) {
          [re, im] = [heap[at] + re * vx - im * vy, heap[at + 1] + re * vy + im * vx];
        }
        heap[values + i] = re;
      }
    },
    addDirect(sourceCount, sources, count, targets, values) {
      for (let i = 0; i < count; i++) {
        for (let at = sources; at < sources + 5 * sourceCount; at += 5) {
          const dx = heap[targets + 2 * i] - heap[at];
          const dy = heap[targets + 2 * i + 1] - heap[at + 1];
          const square = dx * dx + dy * dy;
          if (square === 0) continue;
          const along = dx * heap[at + 3] + dy * heap[at + 4];
          heap[values + i] += (heap[at + 2] * Math.log(square)) / 2 + along / square;
        }
      }
    },
    integrateLayers(pointCount, points, x, y, count, targets, integrals) {
      heap.fill(0, integrals, integrals + 6 * count);
      for (let i = 0; i < count; i++) {
        for (let at = points; at < points + 10 * pointCount; at += 10) {
          const dx = heap[at] - (heap[targets + 2 * i] - x);
          const dy = heap[at + 1] - (heap[targets + 2 * i + 1] - y);
          const square = dx * dx + dy * dy;
          const [log, angle] = [
            Math.log(square) / 2,
            (dx * heap[at + 3] - dy * heap[at + 2]) / square,
          ];
          for (let j = 0; j < 6; j++)
            heap[integrals + 6 * i + j] += heap[at + 4 + j] * (j < 3 ? log : angle);
        }
      }
    },
  };
}
