// Stepped beams with springs and masses against transfer matrices, and responses against a series.
import { beamBuckling, beamByElements, beamCharacteristic, beamModes } from "greenbook";
import { beamResponse, findRoot, linspace, seededRandom } from "greenbook";
import type { Beam, BeamEnd } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";

type Random = () => number;
type Grid = { points?: number; accuracy?: number };

const quiet = { onWarning(): void {} };
const decades = (random: Random, from: number, to: number): number =>
  10 ** (from + (to - from) * random());
const pick = <T>(random: Random, list: T[]): T => list[Math.floor(random() * list.length)];

function spectrum(random: Random, grid: Grid, buckling: boolean): Omit<SurveyCase, "accuracy"> {
  const [step, at] = [0.15 + 0.2 * random(), 0.45 + 0.2 * random()];
  const [unit, jump] = [decades(random, -3, 6), decades(random, -1, 1)];
  const far = pick<BeamEnd>(random, ["clamped", "simple", "free", "sliding"]);
  const beam: Beam = {
    ends: [pick<BeamEnd>(random, ["clamped", "simple"]), far],
    stiffness: (x) => unit * (x < step ? jump : 1),
    mass: (x) => (x < step ? Math.sqrt(jump) : 1),
    foundation: unit * pick(random, [0, 0, 300]),
    springs: [{ at, stiffness: unit * decades(random, 1, 4) }],
    masses: [
      {
        at: pick(random, [0.8, 1]),
        mass: decades(random, -2, 1),
        inertia: pick(random, [0, 0.01]),
      },
    ],
    breaks: [step],
  };
  const count = pick(random, [1, 3, 5]);
  return {
    name: `${count} ${buckling ? "loads" : "modes"}, ${beam.ends.join("–")}`,
    run() {
      // Finite elements count the roots, and the characteristic function gives them exactly.
      const problem = buckling ? "buckling" : "vibration";
      const guesses = beamByElements(beam, { problem, elements: 12 }).values.slice(0, count);
      const f = (z: number): number =>
        beamCharacteristic(beam, buckling ? { load: z } : { eigenvalue: z });
      const exact = guesses.map((guess) => findRoot(f, 0.997 * guess, 1.0001 * guess));
      const options = { count, ...quiet };
      const found = (buckling ? beamBuckling : beamModes)({ ...beam, ...grid }, options);
      const values = "loads" in found ? found.loads : found.eigenvalues;
      return { ...found, error: Math.max(...values.map((v, k) => Math.abs(v / exact[k] - 1))) };
    },
  };
}

function response(random: Random, grid: Grid): Omit<SurveyCase, "accuracy"> {
  const [frequency, load, at] = [
    decades(random, 0, 2.7),
    30 * random() - 22,
    0.05 + 0.9 * random(),
  ];
  return {
    name: `response at ${frequency.toPrecision(3)}`,
    run() {
      const waves = linspace(1, 4000, 4000).map((n) => n * Math.PI);
      const shares = waves.map(
        (k) => (2 * Math.sin(k * at)) / (k ** 4 - load * k * k - frequency ** 2),
      );
      const xs = linspace(0, 1, 41);
      const exact = xs.map((x) =>
        waves.reduce((sum, k, n) => sum + shares[n] * Math.sin(k * x), 0),
      );
      const options = { frequency, load, forces: [{ at, amplitude: 1 }], ...quiet };
      const found = beamResponse({ ends: ["simple", "simple"], ...grid }, options);
      const errors = xs.map((x, i) => Math.abs(found.deflection(x) - exact[i]));
      return { ...found, error: Math.max(...errors) / Math.max(...exact.map(Math.abs)) };
    },
  };
}

export function cases(count: number, seed = 1): SurveyCase[] {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, k) => {
    const accuracy = k % 3 === 2 ? decades(random, -7, -2) : undefined;
    const grid = accuracy ? { accuracy } : { points: Math.round(decades(random, 0.8, 2.4)) };
    const kind = random();
    const { name, run } = kind < 0.3 ? response(random, grid) : spectrum(random, grid, kind < 0.55);
    return { name: `${name}, ${grid.points ?? "chosen"} points`, accuracy, run };
  });
}
