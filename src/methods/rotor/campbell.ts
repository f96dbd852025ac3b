/** Natural frequencies against the speed, each mode followed by its shape. */
import { runSolver, type SolverResult } from "../../numerics/contract.js";
import { Audit } from "./accuracy/audit.js";
import { warnBeyondTables } from "./coefficients.js";
import type { RotorModel } from "./model.js";
import { lowestModes } from "./modes.js";
import { readSpeeds, type CampbellOptions } from "./problem.js";
import { apart, follow, stops } from "./roots/follow.js";
import { pencilsOf } from "./roots/pencil.js";
import { dampingRatio, type Root } from "./roots/roots.js";
import { whirlOf, type RotorWhirl } from "./roots/whirl.js";

/**
 * Entry [k][i] belongs to mode k at speeds[i]. Modes are numbered by their frequencies at the
 * slowest speed. Where one doesn't oscillate, its frequency is 0 and its damping ratio is ±1.
 */
export interface CampbellDiagram extends SolverResult {
  speeds: number[];
  frequencies: number[][];
  dampingRatios: number[][];
  whirl: RotorWhirl[][];
}

/** The natural frequencies over a range of speeds, as one curve for each mode. */
export function campbellDiagram(model: RotorModel, options: CampbellOptions): CampbellDiagram {
  return runSolver<CampbellDiagram>("campbellDiagram", options, ["speeds", "count"], (monitor) => {
    const speeds = readSpeeds(options.speeds);
    const pencilAt = pencilsOf(model);
    const audit = new Audit(model, monitor);
    const outwards = [...new Set(speeds)].sort((a, b) => Math.abs(a) - Math.abs(b));
    const sides = [1, -1].map((sign) => outwards.filter((speed) => sign * speed > 0));
    const start = sides.every((side) => side.length > 0) ? 0 : outwards[0];
    const first = pencilAt(start);
    const { modes: lowest, roots } = lowestModes(first, options.count);
    audit.addMissing(first, roots, lowest.at(-1)?.s.im ?? 0);

    const columns = new Map<number, { modes: Root[]; whirl: RotorWhirl[] }>();
    function record(speed: number, modes: Root[], pencil = first): void {
      audit.addRoots(pencil, modes);
      columns.set(speed, { modes, whirl: modes.map((mode) => whirlOf(pencil, mode)) });
      monitor.progress("sweeping the speeds", Math.min(1, columns.size / outwards.length));
    }
    const onJump = (speed: number): void =>
      monitor.warn(
        `A curve jumps near the speed ${+speed.toPrecision(3)}. Check whether a bearing's coefficient jumps or vanishes there.`,
      );
    const stopAt = stops(pencilAt, 2);
    record(start, lowest);
    for (const side of sides) {
      let [modes, from] = [lowest, start];
      // Of two modes with one frequency at rest, the backward one comes first on either side.
      if (start === 0 && side[0] < 0) modes = swapTwins(lowest, roots);
      for (const speed of side.filter((speed) => speed !== start)) {
        [modes, from] = [follow(stopAt, modes, [from, speed], onJump), speed];
        record(speed, modes, stopAt(speed).pencil);
      }
    }
    warnBeyondTables(monitor, model.varying, speeds);
    const curves = <T>(pick: (root: Root) => T): T[][] =>
      lowest.map((_, k) => speeds.map((speed) => pick(columns.get(speed)!.modes[k])));
    return {
      speeds,
      frequencies: curves(({ s }) => s.im),
      dampingRatios: curves(dampingRatio),
      whirl: lowest.map((_, k) => speeds.map((speed) => columns.get(speed)!.whirl[k])),
      errorEstimate: audit.finish("The rotor's frequencies"),
    };
  });
}

/** Turning the other way, each mode with a twin takes that one's place. */
function swapTwins(modes: Root[], roots: Root[]): Root[] {
  return modes.map(
    (mode) => roots.find((root) => root !== mode && apart(root, mode) < 1e-9) ?? mode,
  );
}
