/** What an `accuracy` of 1e-8 costs in the plane, in seconds of processor time. */
import { circle, segment, solvePotential, type AdaptivePotentialPiece } from "greenbook/solvers";

type Condition = Omit<AdaptivePotentialPiece, "curve">;
const [cold, hot] = [{ potential: 0 }, { potential: 1 }];

/** Sides through the corners x₀, y₀, x₁, y₁, …, insulated unless they are listed. */
function polygon(xy: number[], conditions: Record<number, Condition>): AdaptivePotentialPiece[] {
  const corner = (i: number): number[] => [0, 1].map((k) => xy[(2 * i + k) % xy.length]);
  return Array.from({ length: xy.length / 2 }, (_, i) => ({
    curve: segment(corner(i), corner(i + 1)),
    ...(conditions[i] ?? { flux: 0 }),
  }));
}

const square = [0, 0, 1, 0, 1, 1, 0, 1];
const cooled = { convection: { coefficient: 1e-3, ambient: 0 } };
const cracked = (opening: number): AdaptivePotentialPiece[] =>
  polygon([0, 0, 1, 0, 1, 0.5 - opening / 2, 0.5, 0.5, 1, 0.5 + opening / 2, 1, 1, 0, 1], {
    0: cold,
    5: hot,
  });
const holes = Array.from({ length: 100 }, (_, i) => ({
  curve: circle([((i % 10) + 0.5) / 10, (Math.floor(i / 10) + 0.5) / 10], 0.03),
  flux: 0,
}));

const problems: Record<string, AdaptivePotentialPiece[]> = {
  "L-shape": polygon([0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2], { 1: cold, 4: hot }),
  "Motz's problem": polygon([-1, 0, 0, 0, 1, 0, 1, 1, -1, 1], { 0: cold, 2: hot }),
  "Square with one hot side": polygon(square, { 0: cold, 1: cold, 2: hot, 3: cold }),
  "Strip heater, 0.008 wide": polygon(square, {
    0: cold,
    2: { flux: (x) => +(Math.abs(x - 0.52) < 0.004) },
  }),
  "Cylinders 1e-4 apart": [
    { curve: circle([0, 0], 1), ...cold },
    { curve: circle([0.4999 * Math.cos(1), 0.4999 * Math.sin(1)], 0.5), ...hot },
  ],
  "Fin, 200 by 1": polygon([0, 0, 200, 0, 200, 1, 0, 1], {
    0: cooled,
    1: cooled,
    2: cooled,
    3: hot,
  }),
  "Insulated crack, open by 1°": cracked(Math.PI / 360),
  "Plate with 100 holes": [...polygon(square, { 0: cold, 2: hot }), ...holes],
};

for (const [name, boundary] of Object.entries(problems)) {
  const start = process.cpuUsage();
  const { unknowns, iterations, errorEstimate } = await solvePotential({
    boundary,
    accuracy: 1e-8,
  });
  const { user, system } = process.cpuUsage(start);
  console.log(
    `${name}: ${((user + system) / 1e6).toFixed(1)} s, ${unknowns} unknowns, ${iterations} iterations, ` +
      `estimate ${errorEstimate?.toExponential(1)}`,
  );
}
