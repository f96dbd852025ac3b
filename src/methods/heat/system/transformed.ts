/** Solves the problem at every value of s that the inversion needs. */
import type { ComplexNumber } from "../../../numerics/complex-number.js";
import { asStage, type Monitor } from "../../../numerics/contract.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { breathe } from "../../../numerics/pool/abort.js";
import { parallelMap } from "../../../numerics/pool/pool.js";
import type { Defects } from "../checks/defects.js";
import { layerSeries } from "../integrals/radial.js";
import { complexZeros } from "../integrals/row.js";
import { boundaryData } from "./data.js";
import { DOUBLES_PER_PAIR, type MeshedModel } from "./geometry.js";
import type { HeatPlan, PlannedCase, PlannedWindow } from "./plan.js";
import { solveBoundary, type BoundaryValues } from "./system.js";

/** The solution of one case. */
export interface Transformed extends PlannedCase, BoundaryValues {
  single: ComplexArray;
  double: ComplexArray;
}

/** A window with the solutions of its cases. */
export interface SolvedWindow extends PlannedWindow {
  /** One for each point. */
  solutions: Transformed[];
}

/** What points inside the body need of a solve. It holds no matrices. */
export interface SolvedModel extends Omit<MeshedModel, "system" | "samples"> {
  windows: SolvedWindow[];
  solves: number;
}

/** A solve, with all that its checks need. */
export interface Solve {
  model: SolvedModel;
  meshed: MeshedModel;
  plan: HeatPlan;
  /** For each case. */
  solutions: (Transformed & Defects)[];
  /** For each element, sample and case: what is given there. */
  sampled: ComplexNumber[][][];
}

/** The threads' matrices together stay under this many doubles, 1 GiB. */
const SOLVE_MEMORY = 2 ** 27;

/** Solves every case of the plan, with one factorisation for each value of s. */
export async function solveTransformed(
  meshed: MeshedModel,
  plan: HeatPlan,
  monitor: Monitor,
): Promise<Solve> {
  const { system, samples, ...model } = meshed;
  const { nodes, cells } = model.mesh;
  const { cases } = plan;
  const data = cases.map(() => ({
    given: complexZeros(nodes.length),
    means: complexZeros(cells.length),
  }));
  for (const [j, node] of nodes.entries()) {
    await breathe(monitor.signal);
    boundaryData(meshed, cases, node).forEach(({ re, im }, c) => {
      [data[c].given.re[j], data[c].given.im[j]] = [re, im];
    });
  }
  const sampled: Solve["sampled"] = [];
  for (const [e, list] of samples.entries()) {
    await breathe(monitor.signal);
    const area = list.reduce((sum, { weight }) => sum + weight, 0);
    sampled.push(list.map((sample) => boundaryData(meshed, cases, sample)));
    list.forEach(({ weight }, i) =>
      sampled[e][i].forEach(({ re, im }, c) => {
        data[c].means.re[e] += (weight * re) / area;
        data[c].means.im[e] += (weight * im) / area;
      }),
    );
  }

  // Cases at one value of s share its factors.
  const bySolve = new Map<string, number[]>();
  cases.forEach(({ s }, c) => {
    const key = [s.re.toPrecision(15), s.im].join();
    bySolve.set(key, [...(bySolve.get(key) ?? []), c]);
  });
  const groups = [...bySolve.values()];
  const outputs = await parallelMap(
    { module: new URL("./system.js", import.meta.url), name: "solveBoundary", run: solveBoundary },
    groups.map((group) => ({ kappa: cases[group[0]].kappa, cases: group.map((c) => data[c]) })),
    {
      context: system,
      maxThreads:
        nodes.length < 250
          ? 1
          : Math.ceil(SOLVE_MEMORY / DOUBLES_PER_PAIR.solve / nodes.length ** 2),
      ...asStage(monitor, "solves"),
    },
  );
  const solutions: Solve["solutions"] = [];
  groups.forEach((group, g) => {
    const kernels = layerSeries(system.panels, cases[group[0]].kappa);
    group.forEach((c, i) => (solutions[c] = { ...cases[c], ...outputs[g][i], ...kernels }));
  });
  const windows = plan.windows.map((window) => ({
    ...window,
    solutions: window.cases.map((c) => solutions[c]),
  }));
  return { model: { ...model, windows, solves: groups.length }, meshed, plan, solutions, sampled };
}
