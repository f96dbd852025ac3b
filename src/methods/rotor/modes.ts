/** Natural frequencies of a spinning rotor, with the bearings linearised about the centred shaft. */
import { ComplexNumber } from "../../numerics/complex-number.js";
import { runSolver, type SolverResult } from "../../numerics/contract.js";
import { refuse, requireFinite, requireInteger } from "../../numerics/validate.js";
import { Audit } from "./accuracy/audit.js";
import { warnBeyondTables } from "./coefficients.js";
import type { RotorModel } from "./model.js";
import type { RotorModeOptions } from "./problem.js";
import { superpose } from "./roots/forms.js";
import { pencilsOf, type Pencil } from "./roots/pencil.js";
import { dampingRatio, findRoots, oscillates, type Root } from "./roots/roots.js";
import { whirlOf, type RotorWhirl } from "./roots/whirl.js";

/** The error estimate is that of each root −ζ|s| + iω, against a shaft without a mesh. */
export interface RotorModes extends SolverResult {
  /** Damped natural frequencies in rad/s, ascending. */
  frequencies: number[];
  /** Negative for an unstable mode. */
  dampingRatios: number[];
  whirl: RotorWhirl[];
  /** The motion is re·cos ωt − im·sin ωt, in the model's coordinates. */
  shapes: { re: number[]; im: number[] }[];
  /** How many motions the bearings leave free of strain. Zero frequencies are not in the lists. */
  rigidModes: number;
  /** Whether no motion grows exponentially, be it one of those listed or not. */
  stable: boolean;
}

/** The `modes` of lowest frequency, and `roots` among which are all that grow. */
export function lowestModes(pencil: Pencil, wanted?: number): { modes: Root[]; roots: Root[] } {
  const count = requireInteger("count", wanted ?? Math.min(6, pencil.size), 1, pencil.size);
  const enough = (roots: Root[]): boolean =>
    pencil.passive && roots.filter(oscillates).length >= count;
  const roots = findRoots(pencil, { enough });
  const found = roots.filter(oscillates);
  if (wanted !== undefined && wanted > found.length) {
    refuse("count", `at most ${found.length}, the modes that oscillate`, wanted);
  }
  return { modes: found.slice(0, count), roots };
}

/** With the time counted from when the largest entry is at its peak. */
function presentShape({ shape }: Root): { re: number[]; im: number[] } {
  const sizes = shape.re.map((re, i) => Math.hypot(re, shape.im[i]));
  const most = Math.max(...sizes);
  const k = sizes.findIndex((size) => size > (1 - 1e-6) * most);
  const { re, im } = superpose([
    new ComplexNumber(shape.re[k], -shape.im[k]).over(sizes[k]),
    shape,
  ]);
  return { re: Array.from(re), im: Array.from(im) };
}

/** The lowest lateral modes at a speed in rad/s. Defaults: at rest, and six of them. */
export function rotorModes(model: RotorModel, options: RotorModeOptions = {}): RotorModes {
  return runSolver<RotorModes>("rotorModes", options, ["speed", "count"], (monitor) => {
    const speed = requireFinite("speed", options.speed ?? 0);
    monitor.progress("finding modes", 0);
    const pencil = pencilsOf(model)(speed);
    monitor.progress("finding modes", 1 / 2);
    const { modes, roots } = lowestModes(pencil, options.count);
    const audit = new Audit(model, monitor);
    audit.addRoots(pencil, modes);
    audit.addMissing(pencil, roots, modes.at(-1)?.s.im ?? 0);
    warnBeyondTables(monitor, model.varying, [speed]);
    monitor.progress("finding modes", 1);
    return {
      frequencies: modes.map(({ s }) => s.im),
      dampingRatios: modes.map(dampingRatio),
      whirl: modes.map((mode) => whirlOf(pencil, mode)),
      shapes: modes.map(presentShape),
      rigidModes: pencil.rigid.length,
      stable: roots.every(({ s }) => s.re <= 0),
      errorEstimate: audit.finish("The rotor's frequencies"),
    };
  });
}
