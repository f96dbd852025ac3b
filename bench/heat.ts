/** The two inversions on the cube of Guo et al. (2013), and the cost of a long record. */
import { box, linspace, solveHeat } from "greenbook/solvers";
import { compare, cpuTime } from "./harness/compare.js";

const cube = {
  body: box([0, 0, 0], [1, 1, 1]),
  diffusivity: 0.125,
  boundary: { zMax: { temperature: 100 } },
  times: linspace(0.8, 9.6, 12),
};
const gaver = cpuTime(() => solveHeat({ ...cube, inversion: "gaver-wynn-rho" }));
await compare(
  "Twelve times on 576 nodes, by the contour (processor time)",
  cpuTime(() => solveHeat(cube)),
  [{ name: "Gaver–Wynn–rho, N = 6", timed: gaver }],
  3,
);

function record(rows: number): ReturnType<typeof cpuTime> {
  const times = linspace(0, 9.6, rows);
  const history = { times, values: times.map((t) => Math.sin(t * t)) };
  return cpuTime(() =>
    solveHeat({ ...cube, divisions: 3, boundary: { zMax: { flux: { history } } } }),
  );
}
await compare(
  "A record of 10,000 rows (processor time)",
  record(10_000),
  [{ name: "100 rows", timed: record(100) }],
  3,
);
