/** What `solveHeat` takes, and its checks. */
import { checkBody, frameAt, type Bounds, type FacedBody } from "../../geometry/faces/face.js";
import { orientFaces } from "../../geometry/faces/orient.js";
import { Solid } from "../../geometry/faces/solid.js";
import { cross, unit } from "../../geometry/faces/vector.js";
import { readAccuracy } from "../../numerics/accuracy.js";
import { ComplexNumber, transformValue, type ComplexLike } from "../../numerics/complex-number.js";
import type {
  AbortableOptions,
  Monitor,
  Progress,
  SolverProgress,
} from "../../numerics/contract.js";
import type { History } from "../../numerics/laplace/history.js";
import {
  ascending,
  INVERSION_OPTIONS,
  readInversion,
  requireTimes,
  type InversionOptions,
} from "../../numerics/laplace/plan.js";
import {
  refuse,
  requireCallback,
  requireBetween,
  requireChoice,
  requireInteger,
  requirePositive,
} from "../../numerics/validate.js";
import {
  readConditions,
  type FaceCondition,
  type HeatCondition,
  type TimedHeatCondition,
} from "./loads/conditions.js";
import { readField, type HeatField } from "./loads/fields.js";
import { requireConvergence, type SeriesSettings, type VolumeLoad } from "./loads/reciprocity.js";
import { hasHistory, LoadReader, type HeatHistory } from "./loads/timing.js";

/** ∂u/∂t = a·(∇²u + source/k), in any consistent units. */
export interface HeatProblem extends InversionOptions, AbortableOptions<SolverProgress & Progress> {
  body: FacedBody;
  /** Elements along each side of a face. Default: 5. */
  divisions?: number;
  /** From 1 (default: even) to 3. Above 1, elements are finer towards the edges of each face. */
  grading?: number;
  /** The error wanted in the temperature, against its largest value. The mesh is then refined. */
  accuracy?: number;
  /** False leaves out the checks of a given mesh, and with them its warnings. Default: true. */
  estimate?: boolean;
  /** a. */
  diffusivity: number;
  /** k, which fluxes, convection and sources are divided by. Default: 1. */
  conductivity?: number;
  /** The temperature at t = 0. Default: 0. */
  initial?: HeatField;
  /** Heat per volume and time. Default: 0. */
  source?: HeatField;
  /** The transform of a function of time that multiplies the source. Default: 1/s, a step. */
  sourceTransform?: (s: ComplexNumber) => ComplexLike;
  /** M, to cut the reciprocity series short; or "closed-form", to pass its limit of convergence. */
  seriesTerms?: number | "closed-form";
  /** Conditions by face name. Other faces are insulated. */
  boundary?: Record<string, HeatCondition>;
  times: readonly number[];
}

/** A `HeatProblem` whose loads may have a history. */
export interface TimedHeatProblem extends Omit<HeatProblem, "source" | "boundary"> {
  source?: HeatField | HeatHistory<HeatField>;
  boundary?: Record<string, TimedHeatCondition>;
}

/** The problem, apart from any mesh. */
export interface HeatModel extends SeriesSettings {
  solid: Solid;
  conductivity: number;
  conditions: Map<string, FaceCondition>;
  loads: VolumeLoad[];
  sourceTransform?: HeatProblem["sourceTransform"];
  histories: History[];
  times: number[];
  inversion: InversionOptions;
  accuracy?: number;
}

/** The keys that `solveHeat` takes, besides those of every solver. */
export const OPTIONS = [
  ..."body divisions grading accuracy diffusivity conductivity initial source".split(" "),
  ...["sourceTransform", "seriesTerms", "boundary", "times", "estimate", ...INVERSION_OPTIONS],
];

/** The Fourier numbers a·t/size² beyond which rounding spoils the kernel's integrals. */
const FOURIER_RANGE = [1e-16, 1e10];

function requireFourierRange(times: number[], timeScale: number): void {
  const [low, high] = FOURIER_RANGE.map((fourier) => Number((fourier * timeScale).toPrecision(2)));
  times.forEach((time, i) =>
    requireBetween(`For this size and diffusivity, times[${i}]`, time, low, high),
  );
}

/**
 * The thin direction of a plate or a rod that is held or cooled across it. Its temperature stays
 * small, and a series in sines along that axis does too, where one in cosines would not.
 */
function cooledAcross({ faces, bounds }: Solid, conditions: HeatModel["conditions"]): number {
  const thin = (k: number): boolean => bounds.high[k] - bounds.low[k] < 0.2 * bounds.size;
  return [0, 1, 2].findIndex(
    (k) =>
      thin(k) &&
      faces.some((face) => {
        const { point, du, dv } = frameAt(face, 0.4, 0.4);
        const biot = conditions.get(face.name)!.transfer(point) * (bounds.high[k] - bounds.low[k]);
        return biot > 0.1 && Math.abs(unit(cross(du, dv))[k]) > 0.5;
      }),
  );
}

/** Checks a problem, and reads its body, loads and conditions into a model. */
export async function readProblem(problem: TimedHeatProblem, monitor: Monitor): Promise<HeatModel> {
  const { body, divisions = 5, grading = 1, conductivity = 1, initial = 0, source = 0 } = problem;
  const { boundary = {}, seriesTerms, sourceTransform } = problem;
  const times = requireTimes(problem.times);
  const sorted = ascending(times);
  const diffusivity = requirePositive("diffusivity", problem.diffusivity);
  const accuracy = readAccuracy(problem.accuracy);
  if (!requireChoice("estimate", problem.estimate ?? true, [true, false]) && accuracy)
    refuse("estimate", "true where accuracy is set", problem.estimate);
  requirePositive("conductivity", conductivity);
  requireInteger("divisions", divisions);
  requireBetween("grading", grading, 1, 3);
  if (seriesTerms !== undefined && seriesTerms !== "closed-form")
    requireInteger('seriesTerms, unless "closed-form",', seriesTerms, 1, 1000);
  requireCallback("sourceTransform", sourceTransform);
  const bounds: Bounds = checkBody(body);
  const solid = new Solid(orientFaces(body.faces, bounds), bounds);
  requireFourierRange(times, bounds.size ** 2 / diffusivity);

  const points = solid.faces.flatMap((face) => [face.point(0.31, 0.43), face.point(0.5, 0.5)]);
  const reader = new LoadReader(sorted, points, monitor);
  const conditions = readConditions(boundary, body.faces, conductivity, reader);
  const channel = hasHistory(source) ? reader.history("source", source) : null;
  if (channel && sourceTransform)
    refuse("sourceTransform", "left out where the source has a history", sourceTransform);
  if (readInversion(problem) && reader.channels.length > 0)
    refuse("inversion", '"contour" where a load has a history', problem.inversion);

  // The paper's limit on time holds for the paper's scheme. With `accuracy` or a history it is passed.
  const unlimited = accuracy !== undefined || reader.channels.length > 0;
  const terms = seriesTerms ?? (unlimited ? "closed-form" : undefined);
  const settings = {
    solid,
    reader,
    tolerance: Math.max(1e-6, (accuracy ?? 6e-4) / 20),
    oddAxis: cooledAcross(solid, conditions),
    maxEigenvalue: seriesTerms
      ? Infinity
      : (Math.LN2 * bounds.size ** 2) / (diffusivity * sorted.at(-1)!),
    cutShort: typeof terms === "number",
    signal: monitor.signal,
  };
  // b = u₀/a + f̃/k: Guo et al. (2013), eq. 31.
  const course = (s: ComplexNumber): ComplexNumber => {
    if (sourceTransform) return transformValue("sourceTransform", s, sourceTransform(s));
    return channel ? new ComplexNumber(1) : s.inverse();
  };
  const loads: VolumeLoad[] = [
    {
      name: "initial",
      field: await readField("initial", initial, settings),
      channel: null,
      strength: () => new ComplexNumber(1 / diffusivity),
    },
    {
      name: "source",
      field: hasHistory(source)
        ? await readField("source.shape", (source.shape ?? 1) as HeatField, settings)
        : await readField("source", source, settings),
      channel,
      strength: (s) => course(s).over(conductivity),
    },
  ];
  requireConvergence(loads, { bounds, diffusivity, terms }, sorted.at(-1)!);
  return {
    ...{ solid, bounds, diffusivity, conductivity, terms, conditions, loads, sourceTransform },
    ...{ histories: reader.channels, times, inversion: problem, accuracy },
  };
}
