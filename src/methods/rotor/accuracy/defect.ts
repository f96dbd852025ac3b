/**
 * What the mesh leaves out. Each element is cut into four, and the inner nodes are condensed away
 * at the frequency of the motion. The defect is that dynamic stiffness less the element's own.
 */
import { Matrix, solve } from "ml-matrix";
import { ComplexNumber } from "../../../numerics/complex-number.js";
import { addAt } from "../../../numerics/dense/small.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import { normalModes } from "../../../numerics/eigen/symmetric.js";
import type { RotorModel } from "../model.js";
import type { Element } from "../problem.js";
import { superpose } from "../roots/forms.js";
import { turned } from "../roots/whirl.js";
import { along, shaftElement, type ShaftMatrices } from "../shaft-element.js";

const PARTS = 4;
const SIZE = 2 * PARTS + 2;
const ENDS = [0, 1, SIZE - 2, SIZE - 1];
const INNER = Array.from({ length: SIZE - 4 }, (_, i) => i + 2);

interface Interior {
  /** The static stiffness and the mass that a taper's cut element has more. Else they are 0. */
  taper?: { stiffness: number[][]; mass: number[][] };
  /** The modes between clamped ends: 1/ω², and how the ends' inertia and spin drive them. */
  modes: { compliance: number; mass: number[]; rotation: number[] }[];
}

const isUniform = ({ diameter, bore }: Element): boolean =>
  diameter[0] === diameter[1] && bore[0] === bore[1];

function cut(element: Element): ShaftMatrices {
  const [stiffness, translation, rotation] = [0, 1, 2].map(() => Matrix.zeros(SIZE, SIZE));
  let part: ShaftMatrices | undefined;
  for (let k = 0; k < PARTS; k++) {
    const [diameter, bore] = [element.diameter, element.bore].map((pair) =>
      [k, k + 1].map((end) => along(pair, end / PARTS)),
    );
    if (!part || !isUniform(element)) {
      part = shaftElement({ ...element, length: element.length / PARTS, diameter, bore });
    }
    const own = [0, 1, 2, 3].map((i) => 2 * k + i);
    addAt(stiffness, own, own, part.stiffness);
    addAt(translation, own, own, part.translation);
    addAt(rotation, own, own, part.rotation);
  }
  return { stiffness, translation, rotation };
}

function interiorOf(element: Element): Interior {
  const { stiffness, translation, rotation } = cut(element);
  const mass = translation.add(rotation);
  const inside = stiffness.selection(INNER, INNER);
  const follows = solve(inside, stiffness.selection(INNER, ENDS)).neg().to2DArray();
  const unit = Matrix.eye(4).to2DArray();
  const statics = new Matrix([...unit.slice(0, 2), ...follows, ...unit.slice(2)]);
  const { eigenvalues, shapes } = normalModes(inside, mass.selection(INNER, INNER), {
    polished: false,
  });
  const [byMass, bySpin] = [mass, rotation].map((matrix) =>
    shapes.transpose().mmul(matrix.subMatrixRow(INNER).mmul(statics)).to2DArray(),
  );
  const modes = eigenvalues.map((compliance, j) => ({
    compliance,
    mass: byMass[j],
    rotation: bySpin[j],
  }));
  if (isUniform(element)) return { modes };
  const whole = shaftElement(element);
  const excess = (fine: Matrix, coarse: Matrix): number[][] =>
    statics.transpose().mmul(fine).mmul(statics).sub(coarse).to2DArray();
  const taper = {
    stiffness: excess(stiffness, whole.stiffness),
    mass: excess(mass, whole.translation.add(whole.rotation)),
  };
  return { modes, taper };
}

/** What a rotor's elements miss of a finer mesh. */
export interface MeshDefect {
  /** The forces that a finer mesh would add to the motion x·exp(st). */
  forces(x: ComplexArray, s: ComplexNumber, speed: number): ComplexArray;
  /** The lowest frequency of an element between clamped ends. The rotor has a mode below it. */
  innerFrequency: number;
}

/** The gyroscopic moments act on turned(x), and are turned back at the end. */
function forcesOn(
  interiors: Interior[],
  x: ComplexArray,
  s: ComplexNumber,
  speed: number,
): ComplexArray {
  const [square, spin] = [s.times(s), s.times({ re: 0, im: -2 * speed })];
  const spun = turned(x);
  const [direct, crossed] = [0, 1].map(() => superpose([new ComplexNumber(0), x]));
  interiors.forEach(({ modes, taper }, e) => {
    for (const plane of [0, 1]) {
      const own = [0, 2, 4, 6].map((i) => 4 * e + plane + i);
      const take = (row: number[], { re, im }: ComplexArray): ComplexNumber =>
        new ComplexNumber(
          own.reduce((sum, i, k) => sum + row[k] * re[i], 0),
          own.reduce((sum, i, k) => sum + row[k] * im[i], 0),
        );
      const give = (to: ComplexArray, i: number, force: ComplexNumber, share = 1): void => {
        to.re[i] += share * force.re;
        to.im[i] += share * force.im;
      };
      for (const { compliance, mass, rotation } of modes) {
        const drive = take(mass, x).times(square).plus(take(rotation, spun).times(spin));
        // Near the element's own resonance, only the size of the error matters.
        const detuning = square.times(compliance).plus(1);
        const response = drive.over(detuning.abs() < 0.2 ? 0.2 : detuning);
        const [inertial, gyroscopic] = [response.times(square), response.times(spin)];
        own.forEach((i, k) => {
          give(direct, i, inertial, -mass[k]);
          give(crossed, i, gyroscopic, -rotation[k]);
        });
      }
      taper?.stiffness.forEach((row, k) =>
        give(direct, own[k], take(row, x).plus(take(taper.mass[k], x).times(square))),
      );
    }
  });
  const one = new ComplexNumber(1);
  return superpose([one, direct], [one, turned(crossed)]);
}

/** Undefined for a model that has no elements to go with its matrices. */
export function meshDefect({ shaft, mass }: RotorModel): MeshDefect | undefined {
  if (!Array.isArray(shaft) || mass.rows < 4 * shaft.length + 4) return undefined;
  // A user's own key may have the same name.
  if (!shaft.every((element) => Array.isArray(element?.bore) && element.material)) return undefined;
  const known = new Map<string, Interior>();
  const interiors = shaft.map((element) => {
    const key = JSON.stringify(element);
    return known.get(key) ?? known.set(key, interiorOf(element)).get(key)!;
  });

  const compliances = interiors.map(({ modes }) => modes[modes.length - 1].compliance);
  return {
    innerFrequency: 1 / Math.sqrt(Math.max(0, ...compliances)),
    forces: (x, s, speed) => forcesOn(interiors, x, s, speed),
  };
}
