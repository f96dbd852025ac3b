/** The lateral motion of a rotor along z, which spins from x towards y at a positive speed. */
import { Matrix } from "ml-matrix";
import { isMatrix } from "../../numerics/dense/input.js";
import { addAt } from "../../numerics/dense/small.js";
import { refuse, requireFinite, requireOptions } from "../../numerics/validate.js";
import type { VaryingCoefficient } from "./coefficients.js";
import { NO_BEARING, readRotor, type Element } from "./problem.js";
import type { RotorBearing, RotorDesign, RotorRun, RotorUnbalance } from "./problem.js";
import { shaftElement } from "./shaft-element.js";
import type { DynamicSystem } from "../dynamics/problem.js";

/** Node k has the coordinates 4k to 4k + 3: x, y, and the tilts towards x and towards y. */
export interface RotorModel {
  /** Of the nodes along the shaft. */
  positions: number[];
  mass: Matrix;
  damping: Matrix;
  /** At unit speed. */
  gyroscopic: Matrix;
  /** With the linear part of the bearings. */
  stiffness: Matrix;
  bearings: Required<RotorBearing>[];
  unbalance: Required<RotorUnbalance>[];
  /** The elements, for the estimate of the mesh's error. Without them, none is made. */
  shaft?: Element[];
  /** The coefficients that depend on the speed. The matrices and `bearings` leave them out. */
  varying?: VaryingCoefficient[];
}

function addBearing({ stiffness, damping }: RotorModel, bearing: RotorBearing): void {
  const { node, kxx = 0, kxy = 0, kyx = 0, kyy = 0, cxx = 0, cxy = 0, cyx = 0, cyy = 0 } = bearing;
  const at = [4 * node, 4 * node + 1];
  addAt(stiffness, at, at, Matrix.from1DArray(2, 2, [kxx, kxy, kyx, kyy]));
  addAt(damping, at, at, Matrix.from1DArray(2, 2, [cxx, cxy, cyx, cyy]));
}

/** Assembles a rotor from Timoshenko shaft elements, rigid discs and bearings. */
export function rotor(description: RotorDesign): RotorModel {
  const { shaft, discs, bearings, unbalance } = readRotor(description);
  const n = 4 * (shaft.length + 1);
  const [mass, damping, gyroscopic, stiffness] = [0, 1, 2, 3].map(() => Matrix.zeros(n, n));
  /** A part that is the same in both planes. `inX` are its coordinates in the x–z plane. */
  function addRound(inX: number[], inertia: Matrix, polar: Matrix, elastic?: Matrix): void {
    const inY = inX.map((i) => i + 1);
    for (const plane of [inX, inY]) {
      addAt(mass, plane, plane, inertia);
      if (elastic) addAt(stiffness, plane, plane, elastic);
    }
    addAt(gyroscopic, inX, inY, polar);
    addAt(gyroscopic, inY, inX, Matrix.mul(polar, -1));
  }
  const positions = [0];
  shaft.forEach((element, k) => {
    const { translation, rotation, stiffness: elastic } = shaftElement(element);
    const inX = [0, 2, 4, 6].map((i) => 4 * k + i);
    addRound(inX, translation.add(rotation), Matrix.mul(rotation, 2), elastic);
    positions.push(positions[k] + element.length);
  });
  for (const disc of discs) {
    const inX = [4 * disc.node, 4 * disc.node + 2];
    addRound(inX, Matrix.diag([disc.mass, disc.diametral]), Matrix.diag([0, disc.polar]));
  }
  const model = {
    ...{ positions, mass, damping, gyroscopic, stiffness, unbalance, shaft },
    bearings: bearings.map(({ constant }) => constant),
    varying: bearings.flatMap(({ varying }) => varying),
  };
  for (const bearing of model.bearings) addBearing(model, bearing);
  return model;
}

/** A model is a result: its user may have changed its matrices, or added keys to it. */
export function requireRotor(model: RotorModel): void {
  if (!isMatrix(model?.gyroscopic) || !Array.isArray(model.bearings)) {
    refuse("model", "what rotor() returns", model);
  }
  for (const name of ["mass", "damping", "gyroscopic", "stiffness"] as const) {
    const [matrix, n] = [model[name], model.gyroscopic.rows];
    const fits = isMatrix(matrix) && matrix.rows === n && matrix.columns === n;
    if (!fits || !Number.isFinite(matrix.sum())) {
      refuse(`model.${name}`, `a Matrix of ${n} × ${n} finite numbers`, matrix);
    }
  }
}

/** The model with each coefficient that varies held at its value for this speed. */
export function atSpeed(model: RotorModel, speed: number): RotorModel {
  if (!model.varying?.length) return model;
  const added = model.varying.map(({ node, key, at }) => ({
    ...NO_BEARING,
    node,
    [key]: at(speed),
  }));
  const held = {
    ...model,
    stiffness: model.stiffness.clone(),
    damping: model.damping.clone(),
    bearings: [...model.bearings, ...added],
    varying: [],
  };
  for (const bearing of added) addBearing(held, bearing);
  return held;
}

/** A rotor's equations for `integrate`, with its unbalance, weight and cubic bearings. */
export function rotorSystem(model: RotorModel, run: RotorRun = {}): DynamicSystem {
  requireRotor(model);
  requireOptions("rotorSystem", run, ["speed", "gravity"]);
  const speed = requireFinite("speed", run.speed ?? 0);
  const gravity = requireFinite("gravity", run.gravity ?? 0);
  const { mass, damping, stiffness, unbalance, bearings } = atSpeed(model, speed);
  const falling = Array.from({ length: mass.rows }, (_, i) => (i % 4 === 1 ? -gravity : 0));
  const weight = mass.mmul(Matrix.columnVector(falling)).to1DArray();
  const zeros = weight.map(() => 0);
  const cubic = bearings.filter((bearing) => bearing.cubic !== 0);

  function load(t: number): number[] {
    const f = weight.slice();
    for (const { node, amount, phase } of unbalance) {
      f[4 * node] += amount * speed ** 2 * Math.cos(speed * t + phase);
      f[4 * node + 1] += amount * speed ** 2 * Math.sin(speed * t + phase);
    }
    return f;
  }
  function force(_t: number, x: number[]): number[] {
    const f = zeros.slice();
    for (const bearing of cubic) {
      for (let i = 4 * bearing.node; i < 4 * bearing.node + 2; i++) {
        f[i] -= bearing.cubic * x[i] * x[i] * x[i];
      }
    }
    return f;
  }
  const gyroscopic = Matrix.mul(model.gyroscopic, speed);
  return { mass, damping, gyroscopic, stiffness, load, ...(cubic.length > 0 && { force }) };
}
