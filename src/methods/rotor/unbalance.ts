/** The steady response to unbalance: (K − Ω²M + iΩ(C + ΩG))·x = f at each speed Ω. */
import { warnIfOff } from "../../numerics/accuracy.js";
import { ComplexNumber } from "../../numerics/complex-number.js";
import { runSolver, type Monitor, type SolverResult } from "../../numerics/contract.js";
import { SingularMatrixError, type ComplexArray } from "../../numerics/dense/types.js";
import { BandLu, BandMatrix } from "../../numerics/sparse/band-matrix.js";
import { Audit } from "./accuracy/audit.js";
import { warnBeyondTables } from "./coefficients.js";
import { atSpeed, requireRotor, type RotorModel } from "./model.js";
import { readSpeeds, type UnbalanceResponseOptions } from "./problem.js";
import { eachValue, entriesOf, ownSizes, scaled, type Entry } from "./roots/forms.js";
import { pencilsOf } from "./roots/pencil.js";
import { findRoots } from "./roots/roots.js";

/**
 * At speeds[i], coordinate k moves as amplitudes[i][k]·cos(speed·t + phases[i][k]). The error
 * estimate is that of the deflections, against the largest at the same speed.
 */
export interface UnbalanceResponse extends SolverResult {
  speeds: number[];
  amplitudes: number[][];
  /** In radians, from −π to π. */
  phases: number[][];
}

/** At so many of the speeds, a rotor that could be unstable is checked. */
const STABILITY_CHECKS = 5;

/** Solves (real + i·imaginary)·x = f, as a real band matrix with the two parts side by side. */
function factor(real: Entry[], imaginary: Entry[], n: number): (f: ComplexArray) => ComplexArray {
  const all = [...real, ...imaginary];
  const band = 2 * all.reduce((most, { i, j }) => Math.max(most, i - j), 0) + 1;
  const units = ownSizes(all, n).map((size) => 1 / Math.sqrt(size || 1));
  const matrix = new BandMatrix(2 * n, band, band);
  eachValue(real, (i, j, value) => {
    for (const part of [0, 1]) matrix.add(2 * i + part, 2 * j + part, value * units[j]);
  });
  eachValue(imaginary, (i, j, value) => {
    matrix.add(2 * i, 2 * j + 1, -value * units[j]);
    matrix.add(2 * i + 1, 2 * j, value * units[j]);
  });
  const lu = new BandLu(matrix);
  return ({ re, im }) => {
    const x = lu.refinedSolve(new Float64Array(2 * n).map((_, k) => (k % 2 ? im : re)[k >> 1]));
    return { re: units.map((u, i) => u * x[2 * i]), im: units.map((u, i) => u * x[2 * i + 1]) };
  };
}

/** Along y, the force is a quarter of a turn behind that along x. */
function unbalanceForces({ unbalance, mass }: RotorModel, speed: number): ComplexArray {
  const [re, im] = [0, 1].map(() => new Float64Array(mass.rows));
  for (const { node, amount, phase } of unbalance) {
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)].map((part) => part * amount * speed ** 2);
    re[4 * node] += cos;
    im[4 * node] += sin;
    re[4 * node + 1] += sin;
    im[4 * node + 1] -= cos;
  }
  return { re, im };
}

/** The forces that a spring of this stiffness at each coordinate would add. */
function springForces({ re, im }: ComplexArray, stiffness: (i: number) => number): ComplexArray {
  return { re: re.map((v, i) => v * stiffness(i)), im: im.map((v, i) => v * stiffness(i)) };
}

function largestDeflection({ re, im }: ComplexArray): number {
  return re.reduce((most, v, i) => (i % 4 < 2 ? Math.max(most, Math.hypot(v, im[i])) : most), 0);
}

function warnIfUnstable(model: RotorModel, speeds: number[], monitor: Monitor): void {
  const pencilAt = pencilsOf(model);
  const sorted = speeds.filter((speed) => speed !== 0).sort((a, b) => a - b);
  const places = Array.from({ length: STABILITY_CHECKS }, (_, k) =>
    Math.round((k * (sorted.length - 1)) / (STABILITY_CHECKS - 1)),
  );
  const unstable = sorted.find((speed, i) => {
    if (!places.includes(i)) return false;
    const pencil = pencilAt(speed);
    return !pencil.passive && findRoots(pencil).some(({ s }) => s.re > 0);
  });
  if (unstable === undefined) return;
  monitor.warn(
    `The rotor is unstable at the speed ${+unstable.toPrecision(6)}, so it never settles on this ` +
      "response. rotorModes shows which mode grows.",
  );
}

/** With the bearings linearised about the centred shaft, and without the weight. */
export function unbalanceResponse(
  model: RotorModel,
  options: UnbalanceResponseOptions,
): UnbalanceResponse {
  return runSolver<UnbalanceResponse>("unbalanceResponse", options, ["speeds"], (monitor) => {
    requireRotor(model);
    const speeds = readSpeeds(options.speeds);
    if (!model.unbalance?.length) {
      throw new RangeError("The rotor has no unbalance: give it unbalance: [{ node, amount }].");
    }
    const audit = new Audit(model, monitor);
    const n = model.mass.rows;
    const [mass, gyroscopic] = [model.mass, model.gyroscopic].map(entriesOf);
    const bearingsOf = (held: RotorModel): Entry[][] =>
      [held.stiffness, held.damping].map(entriesOf);
    const constant = model.varying?.length ? undefined : bearingsOf(model);
    let nonlinear = 0;

    function respond(speed: number): ComplexArray {
      const forces = unbalanceForces(model, speed);
      if (largestDeflection(forces) === 0) return forces;
      const held = atSpeed(model, speed);
      const [stiffness, damping] = constant ?? bearingsOf(held);
      const real = [...stiffness, ...scaled(mass, -(speed ** 2))];
      const solve = factor(real, [...scaled(damping, speed), ...scaled(gyroscopic, speed ** 2)], n);
      const x = solve(forces);

      // What the model leaves out goes through the same factors, as a force.
      const effect = (f: ComplexArray): number =>
        largestDeflection(solve(f)) / largestDeflection(x);
      const sizes = ownSizes(real, n);
      audit.add(
        audit.defect ? effect(audit.defect.forces(x, new ComplexNumber(0, speed), speed)) : 0,
        effect(springForces(x, (i) => Number.EPSILON * sizes[i])),
      );
      audit.add(Math.abs(speed) / (audit.defect?.innerFrequency ?? Infinity) - 1, 0);
      const cubic = new Float64Array(n);
      for (const bearing of held.bearings) {
        for (const plane of [0, 1]) cubic[4 * bearing.node + plane] += bearing.cubic;
      }
      if (cubic.some((value) => value !== 0)) {
        const hardening = (i: number): number => 0.75 * cubic[i] * (x.re[i] ** 2 + x.im[i] ** 2);
        nonlinear = Math.max(nonlinear, effect(springForces(x, hardening)));
      }
      return x;
    }
    const responses = speeds.map((speed, i) => {
      try {
        return respond(speed);
      } catch (error) {
        if (!(error instanceof SingularMatrixError)) throw error;
        throw new SingularMatrixError(
          `The response at the speed ${speed} has no bound: it is an undamped critical speed, or ` +
            "some motion meets no stiffness, damping or inertia.",
        );
      } finally {
        monitor.progress("sweeping the speeds", (i + 1) / speeds.length);
      }
    });
    const cure = "It leaves out the bearings' cubic terms: integrate rotorSystem(model) instead.";
    warnIfOff(monitor, "The response", nonlinear, cure);
    warnIfUnstable(model, speeds, monitor);
    warnBeyondTables(
      monitor,
      model.varying,
      speeds.filter((speed) => speed !== 0),
    );
    const estimate = audit.finish("The response");
    return {
      speeds,
      amplitudes: responses.map(({ re, im }) => Array.from(re, (v, k) => Math.hypot(v, im[k]))),
      phases: responses.map(({ re, im }) => Array.from(re, (v, k) => Math.atan2(im[k] + 0, v + 0))),
      errorEstimate: estimate === null ? null : estimate + nonlinear,
    };
  });
}
