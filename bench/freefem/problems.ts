/** The problems that both sides solve, with references that use neither side's method. */
import { axisymmetricModes, cylinderModesByRitz, segment } from "greenbook/solvers";
import { box, circle, coolingBySeries, solveHeat, solvePotential } from "greenbook/solvers";
import { solve } from "ml-matrix";
import type { Answer, Macros } from "./peer.js";

/** One way to set FreeFEM up. */
export interface Setup {
  name: string;
  plugins: string[];
  /** The script's settings. A higher level is a finer mesh. */
  macros: (level: number) => Macros;
  /** Where the search for the coarsest level starts. */
  guess: number;
  /** For a slow one: it takes part in this many rounds only. */
  rounds?: number;
}

export interface Problem {
  title: string;
  /** The largest error allowed in any value, against that value or against `scale`. */
  goal: number;
  scale?: number;
  reference: () => number[];
  ours: (accuracy: number) => Promise<Answer>;
  /** Our solver on a mesh that is chosen as FreeFEM's is, where that is quicker than `accuracy`. */
  onMesh?: { solve: (level: number) => Promise<Answer>; guess: number };
  setups: Setup[];
  /** Our time over FreeFEM's. */
  target?: number;
  /** It takes seconds, so it gets fewer rounds, and its first call is not timed apart. */
  slow?: boolean;
}

/** Lagrange triangles of this degree, with a rule that is exact for r times a product of two. */
function triangles(degree: number, guess: number): Setup {
  return {
    name: `FreeFEM, P${degree}`,
    plugins: degree > 2 ? [`Element_P${degree}`] : [],
    macros: (DIVISIONS) => ({ ELEMENT: `P${degree}`, RULE: `qf${2 * degree + 1}pT`, DIVISIONS }),
    guess,
  };
}

const material = { youngsModulus: 2.6, poissonRatio: 0.3, density: 1 };
const cylinder: Problem = {
  title: "Five modes of a free solid cylinder",
  goal: 1e-6,
  target: 1,
  reference() {
    const shape = { material, innerRadius: 0, outerRadius: 1, height: 2, degrees: [16, 32] };
    return (["symmetric", "antisymmetric"] as const)
      .flatMap((symmetry) => cylinderModesByRitz({ ...shape, symmetry }).frequencies)
      .sort((a, b) => a - b)
      .slice(0, 5);
  },
  async ours(accuracy) {
    const section = [segment([0, -1], [1, -1]), segment([1, -1], [1, 1]), segment([1, 1], [0, 1])];
    const { frequencies, mesh } = await axisymmetricModes({
      material,
      section: section.map((curve) => ({ curve })),
      count: 5,
      accuracy,
    });
    return { values: frequencies, unknowns: mesh.unknowns };
  },
  setups: [triangles(2, 25), triangles(3, 6), triangles(4, 3)],
};

const HOLE = 0.03;

/**
 * By symmetry the plate conducts as one cell does. In a unit cell, the harmonics (rⁿ + a²ⁿ/rⁿ)·cos nθ
 * of odd n leave the hole insulated, and are fitted to the sides of a quarter by least squares.
 */
function cellConductance(a: number): number {
  const orders = Array.from({ length: 16 }, (_, k) => 2 * k + 1);
  const harmonics = (x: number, y: number, sign: number, wave: typeof Math.cos): number[] => {
    const [r, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
    return orders.map((n) => ((2 * r) ** n + sign * ((2 * a * a) / r) ** n) * wave(n * angle));
  };
  // The potential is ½ on x = ½. The stream function on y = ½ is constant, and half the conductance.
  const along = Array.from({ length: 50 }, (_, k) => (k + 0.5) / 100);
  const rows = along.flatMap((t) => [
    [...harmonics(0.5, t, 1, Math.cos), 0],
    [...harmonics(t, 0.5, -1, Math.sin), -0.5],
  ]);
  const sides = along.flatMap(() => [[0.5], [0]]);
  return solve(rows, sides).get(orders.length, 0);
}

/** With an `accuracy`, or with so many `elements` on each hole. */
async function solvePlate(accuracy?: number, elements?: number): Promise<Answer> {
  const holes = Array.from({ length: 100 }, (_, k) => ({
    curve: circle([((k % 10) + 0.5) / 10, (Math.floor(k / 10) + 0.5) / 10], HOLE),
    flux: 0,
    elements,
  }));
  const edges = [
    { curve: segment([0, 0], [1, 0]), potential: 0 },
    { curve: segment([1, 0], [1, 1]), flux: 0 },
    { curve: segment([1, 1], [0, 1]), potential: 1 },
    { curve: segment([0, 1], [0, 0]), flux: 0 },
  ].map((edge) => ({ ...edge, elements: elements && 4 * elements }));
  const field = await solvePotential({ boundary: [...edges, ...holes], accuracy });
  return { values: [field.totalFlux(2)], unknowns: field.unknowns };
}

const plate: Problem = {
  title: "The conductance of a plate with 100 holes",
  goal: 1e-5,
  reference: () => [cellConductance(10 * HOLE)],
  ours: (accuracy) => solvePlate(accuracy),
  onMesh: { solve: (k) => solvePlate(undefined, 2 * k), guess: 12 },
  setups: [{ name: "FreeFEM, P2", plugins: [], macros: (k) => ({ SIDES: 2 * k }), guess: 18 }],
};

const times = [0.02, 0.05, 0.1, 0.2];
/** The centre, two more points inside, and one each on a face, an edge and a corner. */
const points = [
  [0.5, 0.5, 0.5],
  [0.31, 0.58, 0.77],
  [0.09, 0.83, 0.42],
  [0.37, 0.64, 1],
  [0.23, 0, 1],
  [0, 0, 0],
];
const readings = { TIMES: JSON.stringify(times), POINTS: JSON.stringify(points) };
const slab = (x: number, t: number): number =>
  coolingBySeries({ shape: "slab", position: Math.abs(2 * x - 1), fourier: 4 * t, biot: 2 }).value;

const cube: Problem = {
  title: "A cooling cube at four times",
  goal: 1e-4,
  scale: 1,
  slow: true,
  reference: () =>
    points.flatMap(([x, y, z]) => times.map((t) => slab(x, t) * slab(y, t) * slab(z, t))),
  async ours(accuracy) {
    const body = box([0, 0, 0], [1, 1, 1]);
    const cooled = { convection: { coefficient: 4, ambient: 0 } };
    const boundary = Object.fromEntries(body.faces.map(({ name }) => [name, cooled]));
    const heat = await solveHeat({ body, boundary, diffusivity: 1, initial: 1, times, accuracy });
    return { values: points.flatMap((point) => heat.temperature(point)), unknowns: heat.nodes };
  },
  setups: [
    {
      name: "FreeFEM, P2",
      plugins: ["msh3"],
      macros: (DIVISIONS) => ({
        ...readings,
        ELEMENT: "P2",
        RULE: "qf5pT",
        VOLUME: "qfV5",
        DIVISIONS,
        GRADE: 0.55,
      }),
      guess: 16,
      rounds: 1,
    },
    {
      name: "FreeFEM, P3",
      plugins: ["msh3", "Element_P3", "qf11to25"],
      macros: (DIVISIONS) => ({
        ...readings,
        ELEMENT: "P33d",
        RULE: "qf7pT",
        VOLUME: "qfVp6",
        DIVISIONS,
        GRADE: 0.3,
      }),
      guess: 7,
    },
  ],
};

/** By the names of their scripts. */
export const problems: Record<string, Problem> = { plate, cube, cylinder };
