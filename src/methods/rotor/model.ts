/** The lateral motion of a rotor along z, which spins from x towards y at a positive speed. */
import { Matrix } from "ml-matrix";
import { isMatrix } from "../../numerics/dense/input.js";
import { addAt } from "../../numerics/dense/small.js";
import { readList, refuse, requireFinite, requireOptions } from "../../numerics/validate.js";
import { readBearing, readRotor, readUnbalance } from "./problem.js";
import type { RotorBearing, RotorDescription, RotorRun, RotorUnbalance } from "./problem.js";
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
}

const MATRICES = ["mass", "damping", "gyroscopic", "stiffness"];

/** Assembles a rotor from Timoshenko shaft elements, rigid discs and bearings. */
export function rotor(description: RotorDescription): RotorModel {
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
  for (const { node, kxx, kxy, kyx, kyy, cxx, cxy, cyx, cyy } of bearings) {
    const at = [4 * node, 4 * node + 1];
    addAt(stiffness, at, at, Matrix.from1DArray(2, 2, [kxx, kxy, kyx, kyy]));
    addAt(damping, at, at, Matrix.from1DArray(2, 2, [cxx, cxy, cyx, cyy]));
  }
  return { positions, mass, damping, gyroscopic, stiffness, bearings, unbalance };
}

export function requireRotor(model: RotorModel): void {
  if (!isMatrix(model?.gyroscopic) || !Array.isArray(model.bearings)) {
    refuse("model", "what rotor() returns", model);
  }
  requireOptions("model", model, ["positions", ...MATRICES, "bearings", "unbalance"]);
  readList("model.bearings", model.bearings, (name, part) => readBearing(name, part, Infinity));
  readList("model.unbalance", model.unbalance, (name, part) => readUnbalance(name, part, Infinity));
}

/** A rotor's equations for `integrate`, with its unbalance, weight and cubic bearings. */
export function rotorSystem(model: RotorModel, run: RotorRun = {}): DynamicSystem {
  requireRotor(model);
  requireOptions("rotorSystem", run, ["speed", "gravity"]);
  const speed = requireFinite("speed", run.speed ?? 0);
  const gravity = requireFinite("gravity", run.gravity ?? 0);
  const { mass, damping, stiffness, unbalance } = model;
  const falling = Array.from({ length: mass.rows }, (_, i) => (i % 4 === 1 ? -gravity : 0));
  const weight = mass.mmul(Matrix.columnVector(falling)).to1DArray();
  const zeros = weight.map(() => 0);
  const cubic = model.bearings.filter((bearing) => bearing.cubic !== 0);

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
