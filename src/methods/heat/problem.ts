/** What `solveHeat` takes, and its checks. */
import { checkBody, type Bounds, type FacedBody } from "../../geometry/faces/face.js";
import { countNodes, meshFaces, type FaceMesh } from "../../geometry/faces/mesh.js";
import { orientFaces } from "../../geometry/faces/orient.js";
import { requireMemory } from "../../numerics/kernel/memory-limit.js";
import { ComplexNumber, transformValue, type ComplexLike } from "../../numerics/complex-number.js";
import { INVERSION_OPTIONS, planInversion, requireTimes } from "../../numerics/laplace/plan.js";
import type { InversionOptions, NamedTransform, TimeWindow } from "../../numerics/laplace/plan.js";
import type { AbortableOptions, Progress, SolverProgress } from "../../numerics/contract.js";
import {
  requireCallback,
  requireBetween,
  requireInteger,
  requirePositive,
} from "../../numerics/validate.js";
import { readConditions, type FaceCondition, type HeatCondition } from "./loads/conditions.js";
import { readField, type HeatField } from "./loads/fields.js";
import { lateTime, reciprocitySeries, requireConvergence } from "./loads/reciprocity.js";
import type { SeriesTerm, VolumeLoad } from "./loads/reciprocity.js";

/** ∂u/∂t = a·(∇²u + source/k), in any consistent units. */
export interface HeatProblem extends InversionOptions, AbortableOptions<SolverProgress & Progress> {
  body: FacedBody;
  /** Elements along each side of a face. Default: 5. */
  divisions?: number;
  /** From 1 (default: even) to 3. Above 1, elements are finer towards the edges of each face. */
  grading?: number;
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

export interface HeatModel {
  bounds: Bounds;
  mesh: FaceMesh;
  diffusivity: number;
  conductivity: number;
  conditions: Map<string, FaceCondition>;
  times: number[];
  windows: (TimeWindow & { series: SeriesTerm[] })[];
}

export const OPTIONS = [
  ..."body divisions grading diffusivity conductivity initial source sourceTransform".split(" "),
  ...["seriesTerms", "boundary", "times", ...INVERSION_OPTIONS],
];

/** The Fourier numbers a·t/size² beyond which rounding spoils the kernel's integrals. */
const FOURIER_RANGE = [1e-16, 1e10];

/** The doubles that a pair of nodes takes: its moments, and a complex matrix with its factors. */
export const DOUBLES_PER_PAIR = { moments: 14, solve: 4 };

function requireFourierRange(times: number[], timeScale: number): void {
  const [low, high] = FOURIER_RANGE.map((fourier) => Number((fourier * timeScale).toPrecision(2)));
  times.forEach((time, i) =>
    requireBetween(`For this size and diffusivity, times[${i}]`, time, low, high),
  );
}

/** The user's boundary transforms, at a few nodes of each face. */
function boundaryTransforms(mesh: FaceMesh, conditions: HeatModel["conditions"]): NamedTransform[] {
  return [...conditions].flatMap(([name, { custom }]) => {
    if (!custom) return [];
    const nodes = mesh.nodes.filter(({ face }) => face.name === name);
    return nodes
      .filter((_, i) => i % Math.ceil(nodes.length / 16) === 0)
      .map(({ point, normal }) => ({
        name: custom.name,
        transform: (s: ComplexNumber) => custom.transform(s, point, normal),
      }));
  });
}

export function readProblem(problem: HeatProblem): HeatModel {
  const { body, divisions = 5, grading = 1, conductivity = 1, initial = 0, source = 0 } = problem;
  const { boundary = {}, seriesTerms: terms, sourceTransform = (s) => s.inverse() } = problem;
  const times = requireTimes(problem.times);
  const diffusivity = requirePositive("diffusivity", problem.diffusivity);
  requirePositive("conductivity", conductivity);
  requireInteger("divisions", divisions);
  requireBetween("grading", grading, 1, 3);
  if (terms !== undefined && terms !== "closed-form")
    requireInteger('seriesTerms, unless "closed-form",', terms, 1, 1000);
  requireCallback("sourceTransform", sourceTransform);
  const bounds = checkBody(body);
  const faces = orientFaces(body.faces, bounds);
  const conditions = readConditions(boundary, body.faces, conductivity);
  const nodes = countNodes(faces, divisions);
  requireMemory(
    `A mesh of ${nodes} nodes`,
    nodes ** 2 * (DOUBLES_PER_PAIR.moments + DOUBLES_PER_PAIR.solve),
  );
  requireFourierRange(times, bounds.size ** 2 / diffusivity);

  // b = u₀/a + f̃/k: Guo et al. (2013), eq. 31.
  const history = (s: ComplexNumber): ComplexNumber =>
    transformValue("sourceTransform", s, sourceTransform(s));
  const loads: VolumeLoad[] = [
    {
      name: "initial",
      field: readField("initial", initial, bounds),
      strength: () => new ComplexNumber(1 / diffusivity),
    },
    {
      name: "source",
      field: readField("source", source, bounds),
      strength: (s) => history(s).over(conductivity),
    },
  ];
  const settings = { bounds, diffusivity, terms };
  requireConvergence(
    loads,
    settings,
    times.reduce((a, b) => Math.max(a, b)),
  );
  const late = lateTime(loads, settings);
  const mesh = meshFaces(faces, divisions, grading);
  const given = boundaryTransforms(mesh, conditions);
  if (problem.sourceTransform) given.push({ name: "sourceTransform", transform: sourceTransform });
  const windows = planInversion(times, problem, given, late).map((window) => ({
    ...window,
    series: reciprocitySeries(loads, settings, window.times[0] > late),
  }));
  return { bounds, mesh, diffusivity, conductivity, conditions, times, windows };
}
