/**
 * Solves Example 3 of Li et al. (2021), and prints a `PlateRun`. The arguments are the number of
 * holes and the library to import.
 */
import type * as Library from "greenbook/solvers";
import type { PotentialPiece } from "greenbook/solvers";

const { ellipse, seededRandom, segment, solvePotential }: typeof Library = await import(
  process.argv[3] ?? "greenbook"
);

export interface PlateRun {
  holes: number;
  unknowns: number;
  iterations: number;
  seconds: number;
  /** Of all threads. */
  processorSeconds: number;
  /** The seconds until the end of each stage. */
  stages: Record<string, number>;
  bytes: number;
  /** The largest error at interior points, over the range of the potential there. */
  error: number;
  secondsPerPoint: number;
}

const WIDTH = 200;
const potential = (x: number, y: number): number => 2 * x * x - y * y + 3 * x * y + 5;
const flux = (x: number, y: number, nx: number, ny: number): number =>
  (4 * x + 3 * y) * nx + 2 * (3 * x - 2 * y) * ny;

/** The notebook's plate, with quadratic elements. */
function plate(holes: number): PotentialPiece[] {
  const random = seededRandom(1);
  const across = Math.ceil(Math.sqrt(holes));
  const cell = WIDTH / across;
  const corners = [
    [0, 0],
    [WIDTH, 0],
    [WIDTH, WIDTH],
    [0, WIDTH],
  ];
  const pieces = corners.map((corner, i): PotentialPiece => ({
    curve: segment(corner, corners[(i + 1) % 4]),
    elements: 2500,
    ...(i % 2 ? { potential } : { flux }),
  }));
  for (let i = 0; i < holes; i++) {
    const a = cell * (0.15 + 0.2 * random());
    const place = (k: number): number => (k + 0.5) * cell + (0.48 * cell - a) * (2 * random() - 1);
    const centre = [place(i % across), place(Math.floor(i / across))];
    pieces.push({
      curve: ellipse(centre, a, a * (0.4 + 0.6 * random()), Math.PI * random()),
      elements: 180,
      potential,
    });
  }
  return pieces;
}

const holes = Number(process.argv[2]);
const [start, usedBefore] = [performance.now(), process.cpuUsage()];
const elapsed = (): number => (performance.now() - start) / 1e3;
const stages: Record<string, number> = {};
let shown = 0;
const field = await solvePotential({
  boundary: plate(holes),
  conductivity: [1, 2],
  onProgress({ stage, fraction }) {
    stages[stage] = elapsed();
    if (elapsed() < shown + (process.stderr.isTTY ? 0.5 : 15)) return;
    shown = elapsed();
    const line = `  ${holes} holes, ${shown.toFixed(0)} s: ${stage}, ${(100 * fraction).toFixed(0)} %`;
    process.stderr.write(process.stderr.isTTY ? `${line.padEnd(60)}\r` : `${line}\n`);
  },
});
const [seconds, used] = [elapsed(), process.cpuUsage(usedBefore)];

const random = seededRandom(2);
const points = Array.from({ length: 20_000 }, () => [WIDTH * random(), WIDTH * random()]).filter(
  (point) => field.contains(point),
);
const exact = points.map(([x, y]) => potential(x, y));
field.potential(points[0]); // forms the solution's multipoles
const before = elapsed();
const errors = points.map((point, i) => Math.abs(field.potential(point) - exact[i]));
const run: PlateRun = {
  holes,
  unknowns: field.unknowns,
  iterations: field.iterations,
  seconds,
  processorSeconds: (used.user + used.system) / 1e6,
  stages,
  bytes: 1024 * process.resourceUsage().maxRSS,
  error: Math.max(...errors) / (Math.max(...exact) - Math.min(...exact)),
  secondsPerPoint: (elapsed() - before) / points.length,
};
console.log(JSON.stringify(run));
