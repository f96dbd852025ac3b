/**
 * The shape functions a = a₀ + ω²a₂ of Zhang & Chen (1991), eq. 3, on −1 ≤ s ≤ 1. With h = Kl/2
 * and the operator D = d⁴/ds⁴ − h² d²/ds², they solve D a₀ = 0 (eq. 7) and D a₂ = a₀ (eq. 8b).
 *
 * The paper's closed forms (eqs 11, 16) cancel for small h and overflow for large h. We span the
 * same functions by power series in the first case and by decaying exponentials in the second.
 */
import { vectorSum } from "../../numerics/dense/small.js";
import { scaledHyperbolics, unitEndValues, type Derivatives } from "./parity.js";

/** Four solutions f of D f = 0, and for each a solution g of D g = f. */
interface Solutions {
  free: Derivatives[];
  forced: Derivatives[];
}

/** Σ c(j) h²ʲ sᵏ⁺²ʲ/(k + 2j)!, where c = 1 + growth·j. For h ≤ 2, 14 terms give every digit. */
function series(k: number, growth: number, h: number, s: number): number {
  let term = 1;
  for (let i = 1; i <= k; i++) term *= s / i;
  let sum = 0;
  for (let j = 0; j < 14; j++) {
    sum += (1 + growth * j) * term;
    term *= (h * h * s * s) / ((k + 2 * j + 1) * (k + 2 * j + 2));
  }
  return sum;
}

function bySeries(h: number, distance: number): Solutions {
  const s = 1 - distance;
  // Differentiating the series lowers k by one.
  const from = (k: number, growth = 0): Derivatives =>
    [k, k - 1, k - 2].map((power) => series(power, growth, h, s));
  return {
    free: [[1, 0, 0], from(2), [s, 1, 0], from(3)],
    forced: [from(4), from(6, 1), from(5), from(7, 1)],
  };
}

function byExponentials(h: number, distance: number): Solutions {
  const s = 1 - distance;
  const [cosh, sinh] = scaledHyperbolics(h, distance);
  const even = [cosh, h * sinh, h * h * cosh];
  const odd = [sinh, h * cosh, h * h * sinh];
  const resonant = (f: Derivatives): Derivatives =>
    [s * f[0], f[0] + s * f[1], 2 * f[1] + s * f[2]].map((value) => value / (2 * h ** 3));
  const polynomial = (f: Derivatives): Derivatives => f.map((value) => -value / h ** 2);
  return {
    free: [[1, 0, 0], even, [s, 1, 0], odd],
    forced: [
      polynomial([s ** 2 / 2, s, 1]),
      resonant(odd),
      polynomial([s ** 3 / 6, s ** 2 / 2, s]),
      resonant(even),
    ],
  };
}

/** The two terms of the shape functions, at a distance from the element's end. */
export type ShapeFunctions = (distance: number) => { a0: Derivatives[]; a2: Derivatives[] };

/** a₀ and a₂ for unit twist and slope of the even and the odd part, at a distance from the end. */
export function shapeFunctions(h: number): ShapeFunctions {
  const solve = h <= 2 ? bySeries : byExponentials;
  const atEnd = solve(h, 0);
  const toUnit = unitEndValues(atEnd.free); // eq. 10
  const forcedAtEnd = toUnit(atEnd.forced);
  return (distance) => {
    const { free, forced } = solve(h, distance);
    const a0 = toUnit(free);
    // a₂ must vanish with its slope at both ends: take its end values away with a₀.
    const a2 = toUnit(forced).map((g, i) => {
      const [twist, slope] = forcedAtEnd[i];
      const first = i < 2 ? 0 : 2;
      return vectorSum(1, g, -1, vectorSum(twist, a0[first], slope, a0[first + 1]));
    });
    return { a0, a2 };
  };
}
