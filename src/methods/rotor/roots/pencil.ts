/** The rotor's free motion x·exp(st) at one speed: (s²M + sD + K)·x = 0, with D = C + ΩG. */
import { choleskyFactor } from "../../../numerics/eigen/symmetric.js";
import { atSpeed, requireRotor, type RotorModel } from "../model.js";
import { entriesOf, scaled, type Entry } from "./forms.js";
import { rigidMotions, withRigidCoordinates, type RigidMotion } from "./rigid.js";

/** M, D and K are in the coordinates of rigid.ts. */
export interface Pencil {
  /** With its coefficients held at this speed. */
  model: RotorModel;
  speed: number;
  size: number;
  mass: Entry[];
  damping: Entry[];
  stiffness: Entry[];
  /** M in the model's own coordinates. */
  inertia: Entry[];
  /** The diagonal of K in them, made positive. */
  springs: Entry[];
  rigid: RigidMotion[];
  /** Whether nothing can feed energy to a motion. No root then lies right of the imaginary axis. */
  passive: boolean;
}

/** A coordinate may have no mass at all. On the others, the mass is positive definite. */
function requireMass({ mass }: RotorModel, inertia: Entry[]): void {
  const heavy = [...new Set(inertia.flatMap(({ i, j }) => [j, i]))].sort((i, j) => i - j);
  if (heavy.length === 0) {
    throw new RangeError("The rotor has no mass: give its shaft a density, or add a disc.");
  }
  choleskyFactor("mass", mass.selection(heavy, heavy));
}

/** Enough for damping to take energy from every motion: its diagonal outweighs the rest. */
function dissipates(damping: Entry[], size: number): boolean {
  const margins = new Float64Array(size);
  for (const { i, j, even } of damping) {
    if (i === j) margins[i] += even;
    else for (const k of [i, j]) margins[k] -= Math.abs(even);
  }
  return margins.every((margin) => margin >= 0);
}

/** Does once what all speeds share. */
export function pencilsOf(given: RotorModel): (speed: number) => Pencil {
  requireRotor(given);
  const size = given.mass.rows;
  const inertia = entriesOf(given.mass);
  requireMass(given, inertia);
  function prepare(model: RotorModel): Omit<Pencil, "speed"> & { gyroscopic: Entry[] } {
    const { rigid, storesEnergy } = rigidMotions(model.stiffness, model.mass);
    const [mass, damping, gyroscopic] = [model.mass, model.damping, model.gyroscopic].map(
      (matrix) => entriesOf(withRigidCoordinates(matrix, rigid)),
    );
    const whole = entriesOf(model.stiffness);
    const stiffness = whole.filter(({ i, j }) =>
      rigid.every((r) => r.pivot !== i && r.pivot !== j),
    );
    const springs = model.stiffness.diag().map((k, i) => ({ i, j: i, even: Math.abs(k), odd: 0 }));
    const passive =
      storesEnergy &&
      whole.every(({ odd }) => odd === 0) &&
      gyroscopic.every(({ even }) => even === 0) &&
      dissipates(entriesOf(model.damping), size);
    return { model, size, mass, damping, gyroscopic, stiffness, inertia, springs, rigid, passive };
  }
  const constant = given.varying?.length ? undefined : prepare(given);
  return (speed) => {
    const { gyroscopic, damping, ...rest } = constant ?? prepare(atSpeed(given, speed));
    return { ...rest, speed, damping: [...damping, ...scaled(gyroscopic, speed)] };
  };
}
