/** The problems that both sides solve, with references that use neither side's method. */
import { axisymmetricModes, cylinderModesByRitz, segment } from "greenbook/solvers";
import type { Answer, Macros } from "./peer.js";

/** One way to set FreeFEM up. */
export interface Setup {
  name: string;
  plugins: string[];
  /** The script's settings. A higher level is a finer mesh. */
  macros: (level: number) => Macros;
  /** Where the search for the coarsest level starts. It affects no result. */
  guess: number;
}

export interface Problem {
  title: string;
  /** The largest error allowed in any value, against that value or against `scale`. */
  goal: number;
  scale?: number;
  reference: () => number[];
  ours: (accuracy: number) => Promise<Answer>;
  setups: Setup[];
  /** Our time over FreeFEM's. */
  target?: number;
}

/** Lagrange triangles of this degree, with a rule that is exact for r times a product of two. */
function triangles(degree: number, guess: number, mesh: Setup["macros"]): Setup {
  return {
    name: `FreeFEM, P${degree}`,
    plugins: degree > 2 ? [`Element_P${degree}`] : [],
    macros: (level) => ({ ELEMENT: `P${degree}`, RULE: `qf${2 * degree + 1}pT`, ...mesh(level) }),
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
  setups: [25, 6, 3].map((guess, k) => triangles(2 + k, guess, (DIVISIONS) => ({ DIVISIONS }))),
};

/** By the names of their scripts. */
export const problems: Record<string, Problem> = { cylinder };
