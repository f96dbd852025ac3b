/** Solves the problem at every value of s that the inversion needs. */
import { describePoint, distance, dot } from "../../../geometry/faces/vector.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { weightedSum, type ComplexNumber } from "../../../numerics/complex-number.js";
import type { TimeWindow } from "../../../numerics/laplace/plan.js";
import { asStage, type Monitor } from "../../../numerics/contract.js";
import { breathe } from "../../../numerics/pool/abort.js";
import { parallelMap } from "../../../numerics/pool/pool.js";
import { LAYERS, MomentIntegrator } from "../integrals/moments.js";
import { DOUBLES_PER_PAIR, type HeatModel } from "../problem.js";
import { layerSeries, radialPanels } from "../integrals/radial.js";
import type { SeriesTerm } from "../loads/reciprocity.js";
import { complexZeros, steadyIntegral } from "../integrals/row.js";
import { solveBoundary, type BoundarySystem, type BoundaryValues } from "./system.js";

/** The solution at one value of s. */
export interface Transformed extends BoundaryValues {
  s: ComplexNumber;
  kappa: ComplexNumber;
  /** Of the window's series. */
  factors: ComplexNumber[];
  single: ComplexArray;
  double: ComplexArray;
}

export interface SolvedWindow extends TimeWindow {
  series: SeriesTerm[];
  /** One for each point. */
  solutions: Transformed[];
}

export interface SolvedModel extends HeatModel {
  windows: SolvedWindow[];
  panels: number[];
  /** The shortest length over which a kernel changes. */
  decayLength: number;
  solves: number;
}

/** The threads' matrices together stay under this many doubles, 1 GiB. */
const SOLVE_MEMORY = 2 ** 27;

async function integrateGeometry(
  { mesh }: HeatModel,
  panels: number[],
  decayLength: number,
  monitor: Monitor,
): Promise<Omit<BoundarySystem, "transfer">> {
  const integrator = new MomentIntegrator(mesh, panels, LAYERS);
  const freeTerms: number[] = [];
  const rows: BoundarySystem["rows"] = [];
  for (const [i, { face, point }] of mesh.nodes.entries()) {
    monitor.show("integrals", i / mesh.nodes.length);
    await breathe(monitor.signal);
    rows.push(integrator.atNode(i, decayLength));
    freeTerms.push(-steadyIntegral(rows[i], 1, panels));
    // From a smooth point of a closed surface, the solid fills half of all directions.
    if (Math.abs(freeTerms[i] - 0.5) < 0.01) continue;
    throw new RangeError(
      `The faces don't close a solid, as seen from "${face.name}" at ${describePoint(point)}: ` +
        "they cross, or one has a crease or is too curved for so few divisions.",
    );
  }
  return { panels, rows, freeTerms };
}

/** The boundary conditions of v = ũ − P, as a function of s and of the series' factors there. */
function boundaryData(
  { mesh, conditions }: HeatModel,
  transfer: number[],
  series: SeriesTerm[],
): (s: ComplexNumber, factors: ComplexNumber[]) => ComplexArray {
  const ofSeries = mesh.nodes.map(({ point, normal }, j) =>
    series.map(({ value, gradient }) =>
      transfer[j] === Infinity
        ? value(point)
        : dot(gradient(point), normal) + transfer[j] * value(point),
    ),
  );
  return (s, factors) => {
    const data = complexZeros(mesh.nodes.length);
    mesh.nodes.forEach(({ face, point, normal }, j) => {
      const { re, im } = conditions
        .get(face.name)!
        .given(s, point, normal)
        .minus(weightedSum(ofSeries[j], factors));
      [data.re[j], data.im[j]] = [re, im];
    });
    return data;
  };
}

export async function solveTransformed(model: HeatModel, monitor: Monitor): Promise<SolvedModel> {
  const { bounds, mesh, conditions, diffusivity } = model;
  const transfer = mesh.nodes.map(({ face, point }) => conditions.get(face.name)!.transfer(point));

  // Gaver's points n·ln 2/t recur among the times, and are solved once.
  const jobs = new Map<string, { kappa: ComplexNumber; given: ComplexArray }>();
  const planned = model.windows.map(({ points, series }) => {
    const data = boundaryData(model, transfer, series);
    return points.map((s) => {
      const key = [s.re.toPrecision(15), s.im, series.length].join();
      const [kappa, factors] = [s.over(diffusivity).sqrt(), series.map((term) => term.factor(s))];
      if (!jobs.has(key)) jobs.set(key, { kappa, given: data(s, factors) });
      return { key, s, kappa, factors };
    });
  });
  const inputs = [...jobs.values()];
  const decayLength = inputs.reduce(
    (least, { kappa }) => Math.min(least, 1 / kappa.abs()),
    Infinity,
  );
  const panels = radialPanels(decayLength, 1.5 * distance(bounds.low, bounds.high));
  const outputs = await parallelMap(
    { module: new URL("./system.js", import.meta.url), name: "solveBoundary", run: solveBoundary },
    inputs,
    {
      context: { ...(await integrateGeometry(model, panels, decayLength, monitor)), transfer },
      maxThreads:
        transfer.length < 250
          ? 1
          : Math.ceil(SOLVE_MEMORY / DOUBLES_PER_PAIR.solve / transfer.length ** 2),
      ...asStage(monitor, "solves"),
    },
  );
  const solved = new Map([...jobs.keys()].map((key, i) => [key, outputs[i]]));
  const windows = model.windows.map((window, w) => ({
    ...window,
    solutions: planned[w].map(({ key, ...rest }) => ({
      ...rest,
      ...solved.get(key)!,
      ...layerSeries(panels, rest.kappa),
    })),
  }));
  return { ...model, windows, panels, decayLength, solves: inputs.length };
}
