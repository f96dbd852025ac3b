import { countNodes, meshFaces } from "../../geometry/faces/mesh.js";
import { requirePoint, scaled } from "../../geometry/faces/vector.js";
import type { ComplexNumber } from "../../numerics/complex-number.js";
import { runAbortable, type Solved, type SolverResult } from "../../numerics/contract.js";
import type { Inverse } from "../../numerics/laplace/contour.js";
import { requireGaverOrder } from "../../numerics/laplace/gaver-wynn-rho.js";
import { overWindows, readInversion } from "../../numerics/laplace/plan.js";
import { refuse, requireInteger } from "../../numerics/validate.js";
import { firstPatches } from "./accuracy/patches.js";
import { solveToAccuracy } from "./accuracy/refine.js";
import { measureErrors } from "./checks/estimate.js";
import { reportErrors, warnOfUnseen } from "./checks/report.js";
import { mapLoads } from "./checks/samples.js";
import { PointValues } from "./field/points.js";
import { OPTIONS, readProblem, type TimedHeatProblem } from "./problem.js";
import { surfaceTemperature, type Probe } from "./field/surface.js";
import { integrateGeometry, requireRoom } from "./system/geometry.js";
import { planSolves } from "./system/plan.js";
import { solveTransformed, type SolvedModel } from "./system/transformed.js";

/** A piece of the surface, to draw. */
export interface HeatFacet {
  face: string;
  /** Four, anticlockwise as seen from outside. */
  corners: number[][];
  /** Its middle, on the exact face. */
  centre: number[];
  /** At the centre, for each time, interpolated from the nodes. */
  temperature: number[];
}

/** Each function takes a point inside the body or on it, and gives one value for each time. */
export interface HeatSolution extends SolverResult {
  times: number[];
  nodes: number;
  elements: number;
  /** The linear systems that were solved, on the last mesh. */
  solves: number;
  temperature(point: readonly number[]): number[];
  /** After Gaver–Wynn–rho: u by a lower order, from the same solves. `errorEstimate` is not of this. */
  temperatureAtOrder(point: readonly number[], order: number): number[];
  /** ∇u. */
  gradient(point: readonly number[]): number[][];
  /** The heat flux vector, −k∇u. */
  flux(point: readonly number[]): number[][];
  /** An estimate of the inversion's error in the temperature. It knows nothing of the mesh's. */
  inversionError(point: readonly number[]): number[];
  /** The surface, with each element cut into `cuts` × `cuts` facets. Default: 2, or 4 with `accuracy`. */
  facets(cuts?: number): HeatFacet[];
}

function invert(model: SolvedModel, probe: Probe<ComplexNumber>): Inverse[] {
  return overWindows(model.times, model.windows, (window) => window.solutions.map(probe(window)));
}

/** Gaver's values of s for one order are the first of those for any higher one (eq. 43). */
function atOrder(model: SolvedModel, order: number): SolvedModel {
  const solved = readInversion(model.inversion);
  if (!solved) throw new RangeError('temperatureAtOrder needs inversion: "gaver-wynn-rho".');
  if (requireGaverOrder(order) > solved) refuse("order", `at most the solve's ${solved}`, order);
  const windows = model.windows.map((window) => ({
    ...window,
    solutions: window.solutions.slice(0, 2 * order),
  }));
  return { ...model, windows };
}

function invertVector(model: SolvedModel, probe: Probe<ComplexNumber[]>): number[][] {
  const vectors = new Map(
    model.windows.map((window) => [window, window.solutions.map(probe(window))]),
  );
  const components = [0, 1, 2].map((k) =>
    overWindows(model.times, model.windows, (window) =>
      vectors.get(window)!.map((vector) => vector[k]),
    ),
  );
  return model.times.map((_, i) => components.map((component) => component[i].value));
}

function facets(model: SolvedModel, cuts: number): HeatFacet[] {
  return model.mesh.cells.flatMap(({ element }) =>
    Array.from({ length: cuts * cuts }, (_, k) => {
      const { face } = element;
      const u = (a: number): number =>
        element.u.from + (((k % cuts) + a) * (element.u.to - element.u.from)) / cuts;
      const v = (b: number): number =>
        element.v.from + ((Math.floor(k / cuts) + b) * (element.v.to - element.v.from)) / cuts;
      return {
        face: face.name,
        corners: [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ].map(([a, b]) => [...face.point(Math.min(1, u(a)), Math.min(1, v(b)))]),
        centre: [...face.point(u(0.5), v(0.5))],
        temperature: invert(model, surfaceTemperature(model, element, u(0.5), v(0.5))).map(
          ({ value }) => value,
        ),
      };
    }),
  );
}

function solutionOf(model: SolvedModel): Solved<HeatSolution> {
  const points = new PointValues(model);
  const temperature = (point: readonly number[], from = model): Inverse[] =>
    invert(from, points.temperature(requirePoint("point", point)));
  const gradient = (point: readonly number[]): number[][] =>
    invertVector(model, points.gradient(requirePoint("point", point)));
  return {
    times: [...model.times],
    nodes: model.mesh.nodes.length,
    elements: model.mesh.cells.length,
    solves: model.solves,
    temperature: (point) => temperature(point).map(({ value }) => value),
    temperatureAtOrder: (point, order) =>
      temperature(point, atOrder(model, order)).map(({ value }) => value),
    gradient,
    flux: (point) => gradient(point).map((vector) => scaled(vector, -model.conductivity)),
    inversionError: (point) => temperature(point).map(({ error }) => error),
    facets: (cuts = model.accuracy ? 4 : 2) => facets(model, requireInteger("cuts", cuts, 1, 20)),
  };
}

/** Transient heat conduction by the Laplace transform and the boundary face method (Guo et al. 2013). */
export function solveHeat(problem: TimedHeatProblem): Promise<HeatSolution> {
  return runAbortable("solveHeat", problem, OPTIONS, async (monitor) => {
    const model = await readProblem(problem, monitor);
    const plan = planSolves(model);
    const { faces } = model.solid;
    const { divisions = model.accuracy ? 1 : 5, grading } = problem;
    requireRoom(countNodes(faces, divisions));
    const mesh = meshFaces(faces, divisions, grading);
    if (problem.estimate === false) {
      const meshed = await integrateGeometry(model, mesh, plan, undefined, monitor);
      const solve = await solveTransformed(meshed, plan, monitor);
      return { ...solutionOf(solve.model), errorEstimate: null };
    }
    const loadMap = mapLoads(
      model,
      plan.windows.findLast(({ cases }) => !plan.cases[cases[0]].channel)!.points[0],
    );
    if (model.accuracy) {
      const patches = firstPatches(mesh, loadMap);
      const { solve, errors, estimate } = await solveToAccuracy(
        model,
        plan,
        loadMap,
        patches,
        monitor,
      );
      warnOfUnseen(loadMap, errors, monitor);
      return { ...solutionOf(solve.model), errorEstimate: estimate };
    }
    const meshed = await integrateGeometry(model, mesh, plan, loadMap, monitor);
    const solve = await solveTransformed(meshed, plan, monitor);
    const errors = measureErrors(solve);
    warnOfUnseen(loadMap, errors, monitor);
    return { ...solutionOf(solve.model), errorEstimate: reportErrors(solve, errors, monitor) };
  });
}
