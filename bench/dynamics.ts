/** The time that each integrator takes to reach an error of 1e-8 on the Duffing oscillator, and that its checks take. */
import { duffingMotion, integrate } from "greenbook/solvers";
import type { DynamicSystem, IntegrationOptions, TimeHistory } from "greenbook/solvers";
import { compare, cpuTime, type Peer, type Timed } from "./harness/compare.js";

const GOAL = 1e-8;
const duffing: DynamicSystem = {
  mass: [[1]],
  stiffness: [[1]],
  force: (_t, x) => [-4 * x[0] * x[0] * x[0]],
};
const exact = duffingMotion({ frequency: 1, cubic: 4, amplitude: 1 });

/** Five linear periods. Every method stores the same 100 instants. */
function run(method: Partial<IntegrationOptions>, hundreds: number): TimeHistory {
  const steps = 100 * hundreds;
  return integrate(duffing, {
    x0: [1],
    step: (10 * Math.PI) / steps,
    steps,
    every: hundreds,
    estimate: false,
    ...method,
  });
}

/** Refines by the method's order until the goal is met. */
function atGoal(name: string, method: Partial<IntegrationOptions>, order: number): Peer {
  for (let attempt = 0, hundreds = order > 3 ? 2 : 50; attempt < 10; attempt++) {
    const { t, x } = run(method, hundreds);
    const error = Math.max(...t.map((time, i) => Math.abs(x[i][0] - exact(time).x)));
    if (error <= GOAL) {
      console.log(`${name}: ${100 * hundreds} steps, error ${error.toExponential(1)}`);
      return { name, timed: cpuTime(() => run(method, hundreds)) };
    }
    hundreds = Math.ceil(hundreds * (error / (0.99 * GOAL)) ** (1 / order));
  }
  throw new Error(`${name} did not reach an error of ${GOAL}.`);
}

const ours = atGoal("collocation", { method: "collocation" }, 6).timed!;
const peers = [
  { ...atGoal("newmark", { method: "newmark" }, 2), target: 1 / 50 },
  atGoal("hermite", { method: "hermite" }, 4),
  atGoal("duhamel (b)", { scheme: "b" }, 2),
  atGoal("duhamel (c)", { scheme: "c" }, 3),
];
for (let round = 0; round < 100; round++) await ours(); // one short run doesn't warm up the compiler
await compare("Collocation on the Duffing oscillator, at an error of 1e-8", ours, peers);

for (const [method, steps] of [
  ["duhamel", 20_000],
  ["newmark", 20_000],
  ["collocation", 2000],
  ["collocation", 200],
] as const) {
  const timed = (estimate: boolean): Timed =>
    cpuTime(() => {
      for (let run = 0; run < 200_000 / steps; run++)
        integrate(duffing, { x0: [1], step: (10 * Math.PI) / steps, steps, method, estimate });
    });
  await compare(
    `${method} in ${steps} steps, checked`,
    timed(true),
    [{ name: "unchecked", timed: timed(false), target: 4 / 3 }],
    5,
  );
}
