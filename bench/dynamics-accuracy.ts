/**
 * `integrate` with `accuracy`, beside SciPy's integrators, which get their Jacobians. Each contender
 * gets the loosest tolerance, in half decades, whose measured error meets the goal.
 */
import {
  integrate,
  Matrix,
  rotor,
  rotorSystem,
  type DynamicSystem,
  type TimeHistory,
} from "greenbook/solvers";
import { compare, cpuTime, type Peer } from "./harness/compare.js";
import { askSciPy } from "./harness/scipy.js";

interface Problem {
  name: string;
  system: DynamicSystem;
  options: { x0?: number[]; step: number; steps: number };
  /** Our time over the best peer's. */
  target: number;
  data?: object;
}

/** Twelve elements with damping in proportion to their stiffness, run up from rest for 20 turns. */
function stiffRotor(): Problem {
  const [speed, cubic] = [400, 1e14];
  const model = rotor({
    material: { youngsModulus: 211e9, shearModulus: 81.2e9, density: 7810 },
    shaft: Array(12).fill({ length: 0.125, diameter: 0.05 }),
    discs: [4, 8].map((node) => ({ node, width: 0.07, diameter: 0.28 })),
    bearings: [0, 12].map((node) => ({ node, kxx: 1e6, kyy: 0.8e6, cubic })),
    unbalance: [{ node: 4, amount: 2e-3 }],
  });
  const system = { ...rotorSystem(model, { speed }), damping: Matrix.mul(model.stiffness, 2e-4) };
  const damping = Matrix.mul(model.gyroscopic, speed).add(system.damping);
  const [cos, sin] = [0, Math.PI / 2 / speed].map((t) => system.load!(t));
  const data = {
    mass: model.mass,
    stiffness: model.stiffness,
    damping,
    cos,
    sin,
    speed,
    cubic,
    bearings: [0, 1, 48, 49],
  };
  return {
    name: "stiff rotor",
    system,
    options: { step: (2 * Math.PI) / speed / 10, steps: 200 },
    target: 1,
    data,
  };
}

const problems: Problem[] = [
  {
    name: "Duffing",
    system: { mass: [[1]], stiffness: [[1]], force: (_t, x) => [-4 * x[0] * x[0] * x[0]] },
    options: { x0: [1], step: 0.5, steps: 200 },
    target: 1 / 5,
  },
  {
    name: "van der Pol",
    system: { mass: [[1]], stiffness: [[1]], force: (_t, x, v) => [2 * (1 - x[0] * x[0]) * v[0]] },
    options: { x0: [2], step: 0.5, steps: 200 },
    target: 1 / 5,
  },
  stiffRotor(),
];

function tune(
  system: DynamicSystem,
  options: Problem["options"],
  right: TimeHistory,
  goal: number,
): Record<"accuracy" | "error" | "calls", number> {
  for (let accuracy = Math.min(0.01, 1e4 * goal); ; accuracy /= Math.sqrt(10)) {
    let calls = 0;
    const force: DynamicSystem["force"] = (t, x, v) => (calls++, system.force!(t, x, v));
    const found = integrate({ ...system, force }, { ...options, accuracy });
    const errors = (["x", "v"] as const).map((part) => {
      const exact = new Matrix(right[part]);
      return Matrix.sub(found[part], exact).abs().max() / exact.abs().max();
    });
    if (Math.max(...errors) <= goal) return { accuracy, error: Math.max(...errors), calls };
  }
}

for (const { name, system, options, target, data } of problems) {
  // The peers converge to this reference too, which checks it.
  const right = integrate(system, { ...options, accuracy: 1e-10 });
  const states = right.x.map((x, i) => [...x, ...right.v[i]]);
  for (const goal of [1e-4, 1e-8]) {
    const { accuracy, error, calls } = tune(system, options, right, goal);
    console.log(
      `\ngreenbook: error ${error.toExponential(1)}, ${calls} evaluations, at accuracy ${accuracy.toExponential(0)}`,
    );
    const peers = ["DOP853", "LSODA", "Radau"].flatMap((method): Peer[] => {
      const question = { ...data, name, method, goal, times: right.t, states };
      const tuned = askSciPy<{ tolerance?: number; error: number; evaluations: number }>(
        "scipy_ode.py",
        question,
      );
      if (!tuned) return [{ name: method, timed: undefined }];
      const { tolerance, error, evaluations } = tuned;
      console.log(
        `${method}: ${tolerance ? `error ${error.toExponential(1)}, ${evaluations} evaluations` : "not reached within 400,000 evaluations"}`,
      );
      const timed = (): number =>
        askSciPy<{ seconds: number }>("scipy_ode.py", { ...question, tolerance })!.seconds;
      return tolerance ? [{ name: method, timed, target }] : [];
    });
    // A run is too short for the processor's clock, so several are timed together.
    const repeats = data ? 1 : 50;
    const several = cpuTime(() =>
      Array.from({ length: repeats }, () => integrate(system, { ...options, accuracy })),
    );
    await compare(`${name}, to ${goal}`, async () => (await several()) / repeats, peers, 3);
  }
}
