import { legendre } from "../polynomials/legendre.js";

/** The Gauss–Lobatto points of a degree on [0, 1]: both ends, and the extrema of Legendre's polynomial. */
export function lobattoPoints(degree: number): number[] {
  return Array.from({ length: degree + 1 }, (_, j) => {
    let x = -Math.cos((Math.PI * j) / degree);
    for (let step = 0; step < 8; step++) {
      const [value, slope] = legendre(degree, x);
      x -= ((x * x - 1) * slope) / (degree * (degree + 1) * value); // Newton, on (x² − 1)·P′
    }
    return (1 + x) / 2;
  });
}
