// Plane problems whose solution is the real part of a known analytic function. Its imaginary part gives the total fluxes.
import {
  ConvergenceError,
  parametric,
  seededRandom,
  solvePotential,
  type AdaptivePotentialPiece,
} from "greenbook";
import type { SurveyCase } from "../harness/survey.js";
import { FAMILIES, type Model } from "./potential-models.js";

type Random = () => number;
const between = (random: Random, low: number, high: number): number =>
  low * (high / low) ** random();

/** Stretches, scales and moves a model, solves it, and measures the errors. */
function surveyCase(name: string, model: Model, random: Random, accuracy?: number): SurveyCase {
  const k1 = between(random, 1e-2, 1e3);
  const k2 = random() < 0.3 ? k1 * between(random, 0.1, 10) : k1;
  const size = between(random, 1e-4, 1e3);
  const [sx, sy] = [size, size * Math.sqrt(k2 / k1)];
  const [x0, y0] = random() < 0.5 ? [0, 0] : [5 * sx * random(), -3 * sy * random()];
  const [unit, k] = [between(random, 1e-3, 1e4), Math.sqrt(k1 * k2)];
  const place = ([x, y]: number[]): number[] => [x0 + sx * x, y0 + sy * y];
  const potential = (x: number, y: number): number =>
    unit * model.f((x - x0) / sx, (y - y0) / sy)[0];
  const flux = (x: number, y: number, nx: number, ny: number): number => {
    const [re, im] = model.slope((x - x0) / sx, (y - y0) / sy);
    return unit * ((k1 * re * nx) / sx - (k2 * im * ny) / sy);
  };
  const [order, density] = [Math.floor(3 * random()), between(random, 3, 200)];
  const grading = random() < 0.3 ? 1 + 2 * random() : 1;
  const boundary = model.sides.map(
    ({ at, kind, constant, multiple = 1 }): AdaptivePotentialPiece => {
      const coefficient = (between(random, 1e-2, 1e3) * k) / size;
      const ambient: typeof flux = (x, y, nx, ny) =>
        potential(x, y) + flux(x, y, nx, ny) / coefficient;
      const elements =
        multiple * Math.ceil((density * between(random, 0.7, 1.4)) / Math.sqrt(multiple));
      const given =
        constant === undefined ? { potential, flux } : { potential: unit * constant, flux: 0 };
      return {
        curve: parametric((u) => place(at(u))),
        ...(accuracy ? {} : { elements, grading: multiple === 1 ? grading : 1 }),
        ...(kind === "convection"
          ? { convection: { coefficient, ambient } }
          : { [kind]: given[kind] }),
      };
    },
  );

  async function run(): Promise<{ error: number; warnings: string[] }> {
    const field = await solvePotential({
      boundary,
      conductivity: [k1, k2],
      order,
      accuracy,
      onWarning() {},
    }).catch((error) => {
      // Meshes that cross are refused, which the tally counts.
      throw /cross others/.test(error.message) ? new ConvergenceError(error.message) : error;
    });
    const warnings = [...field.warnings];
    const along = [1e-3, 0.999, ...Array.from({ length: 23 }, (_, i) => (i + 0.618) / 23)];
    const points = [...model.inside, ...model.sides.flatMap(({ at }) => along.map(at))]
      .filter(
        ([x, y]) =>
          !model.jumps?.some(
            (p) => Math.hypot(x - p[0], y - p[1]) < (accuracy ? 1e-5 : 3 / density),
          ),
      )
      .map(place);
    const exact = points.map(([x, y]) => potential(x, y));
    const errors = points.map((point, i) => field.potential(point) - exact[i]);
    const floating = model.sides.every(({ kind }) => kind === "flux");
    const level = floating ? (Math.max(...errors) + Math.min(...errors)) / 2 : 0;
    const error =
      Math.max(...errors.map((one) => Math.abs(one - level))) / Math.max(...exact.map(Math.abs));

    // The sides run with the domain on their left, so the flux is the rise of the imaginary part.
    const rises = model.sides.map(({ at, total }) => {
      const psi = Array.from(
        { length: 101 },
        (_, i) => model.f(...(at(i / 100) as [number, number]))[1],
      );
      const gross = psi.reduce((sum, value, i) => sum + Math.abs(value - (psi[i - 1] ?? value)), 0);
      return total === undefined ? [psi[100] - psi[0], gross] : [total, Math.abs(total)];
    });
    const finite = [...rises.keys()].filter((i) => Number.isFinite(rises[i][0]));
    const gross = finite.reduce((sum, i) => sum + rises[i][1], 0);
    const scale = Math.max(gross / 10, ...finite.map((i) => Math.abs(rises[i][0])));
    const fluxErrors = finite.map(
      (i) => Math.abs(field.totalFlux(i) / (k * unit) - rises[i][0]) / scale,
    );
    return { error: Math.max(error, ...fluxErrors), warnings };
  }
  const mesh = accuracy
    ? `accuracy ${accuracy}`
    : `order ${order}, about ${Math.round(density)} elements, grading ${grading.toFixed(1)}`;
  return { name: `${name}, ${mesh}`, accuracy, run };
}

export function cases(count: number, seed = 1): SurveyCase[] {
  const families = Object.entries(FAMILIES);
  return Array.from({ length: count }, (_, i) => {
    const random = seededRandom(1000 * seed + i);
    const [family, build] = families[i % families.length];
    const model = build(random);
    const accuracy = i % 3 === 2 ? [1e-3, 1e-4, 1e-6, 1e-8][Math.floor(4 * random())] : undefined;
    return surveyCase(`${i}: ${family} (${model.note})`, model, random, accuracy);
  });
}
