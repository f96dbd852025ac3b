/**
 * Exact modes by dynamic stiffness and the count of Wittrick & Williams (1971). The members solve
 * θ⁗ − h²θ″ = λθ itself, and share no shape function with the finite elements.
 */
import { bisectOnCount, Chain, type ChainMode, type TorsionEnd } from "./chain.js";
import { halfElementRule, joinHalves, scaledHyperbolics, splitField } from "./parity.js";
import { unitEndValues, type Basis, type Derivatives } from "./parity.js";

/** The decay rate α and the wavenumber β of the solutions e^(±αs) and e^(±iβs). */
function exponents(h: number, lambda: number): [number, number] {
  const alpha = Math.sqrt(h ** 2 / 2 + Math.sqrt(h ** 4 / 4 + lambda));
  return [alpha, Math.sqrt(lambda) / alpha];
}

/** Taylor series from s = 0: for small α and β, cosh αs and cos βs are too much alike. */
function taylorSolutions(h: number, lambda: number): Basis {
  const solutions = [0, 2, 1, 3].map((unit) => {
    const atZero: number[] = [0, 1, 2, 3].map((k) => (k === unit ? 1 : 0));
    for (let k = 4; k < 28; k++) atZero.push(h * h * atZero[k - 2] + lambda * atZero[k - 4]);
    return atZero;
  });
  return (distance) =>
    solutions.map((atZero) =>
      [0, 1, 2, 3].map((order) => {
        let sum = 0;
        for (let k = 24; k >= 0; k--) sum = atZero[k + order] + (sum * (1 - distance)) / (k + 1);
        return sum;
      }),
    );
}

function waveSolutions(alpha: number, beta: number): Basis {
  const times = (rate: number, f: Derivatives): Derivatives => f.map((v, k) => v * rate ** k);
  return (distance) => {
    const [cosh, sinh] = scaledHyperbolics(alpha, distance);
    const [cos, sin] = [Math.cos(beta * (1 - distance)), Math.sin(beta * (1 - distance))];
    return [
      times(beta, [cos, -sin, -cos, sin]),
      times(alpha, [cosh, sinh, cosh, sinh]),
      times(beta, [sin, cos, -sin, -cos]),
      times(alpha, [sinh, cosh, sinh, cosh]),
    ];
  };
}

function exactShapes(h: number, lambda: number): Basis {
  const [alpha, beta] = exponents(h, lambda);
  const solutions = alpha < 1 ? taylorSolutions(h, lambda) : waveSolutions(alpha, beta);
  const toUnit = unitEndValues(solutions(0));
  return (distance) => toUnit(solutions(distance));
}

/** The torque h²θ′ − θ‴ and the bimoment θ″ at the ends, per unit end value. */
function dynamicStiffness(h: number, lambda: number): number[][] {
  const atEnd = exactShapes(h, lambda)(0);
  // Between twist and slope the bimoment serves for both entries: the torque would cancel.
  return joinHalves((i, j) => ((i % 2) + (j % 2) === 0 ? -atEnd[j][3] : atEnd[Math.min(i, j)][2]));
}

/** Mode number `index`, counted from 0 with the rigid ones. */
export function exactMode(kl: number, ends: readonly TorsionEnd[], index: number): ChainMode {
  // No ends raise mode n above mode n + 2 of the simple beam. With n + 3 members, each is then
  // under half a wave long, has no clamped mode to add (J₀ = 0), and its stiffness has no pole.
  const chain = new Chain(index + 4, ends);
  const h = kl / (2 * chain.elements);
  const beta = ((index + 3) * Math.PI) / (2 * chain.elements);
  const countBelow = (lambda: number): number => chain.countNegative(dynamicStiffness(h, lambda));
  const root = bisectOnCount(countBelow, index, 1.01 * (beta ** 4 + (h * beta) ** 2));

  // Rayleigh's quotient restores the digits that the pivots lose on a nearly rigid mode.
  const shapes = exactShapes(h, root);
  const rule = halfElementRule(exponents(h, root)[0]);
  const points = rule.map(({ distance, weight }) => ({ weight, unit: shapes(distance) }));
  const integral = (u: Float64Array, f: (even: Derivatives, odd: Derivatives) => number): number =>
    chain.sum(u, (endValues) =>
      points.reduce((sum, p) => sum + p.weight * f(...splitField(p.unit, endValues)), 0),
    );
  const removeRigidTwist = (u: Float64Array): void => {
    const mean = integral(u, (even) => even[0]) / chain.elements;
    for (let i = 0; i < u.length; i += 2) u[i] -= mean;
  };
  const purify = chain.held.length === 0 ? removeRigidTwist : undefined;
  const vector = chain.nullVector(dynamicStiffness(h, root), index, purify);
  const strain = (f: Derivatives): number => f[2] ** 2 + (h * f[1]) ** 2;
  const eigenvalue =
    integral(vector, (even, odd) => strain(even) + strain(odd)) /
    integral(vector, (even, odd) => even[0] ** 2 + odd[0] ** 2);
  return { eigenvalue, vector, chain, shapes };
}
