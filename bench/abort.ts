// The longest that an abort may have to wait during a large solve.
import { arc, axisymmetricModes, box, circle, solveHeat, solvePotential } from "greenbook";

const disc = (elements: number): Parameters<typeof solvePotential>[0]["boundary"] => [
  { curve: circle([0, 0], 1), elements, potential: (x, y) => x * y },
];
const solves: Record<string, (signal: AbortSignal) => Promise<unknown>> = {
  "potential, dense, 4,000 unknowns": (signal) =>
    solvePotential({ boundary: disc(2000), method: "dense", signal }),
  "potential, fast, 300,000 unknowns": (signal) =>
    solvePotential({ boundary: disc(150_000), signal }),
  "heat, 8 divisions": (signal) =>
    solveHeat({
      body: box([0, 0, 0], [1, 1, 1]),
      divisions: 8,
      diffusivity: 1,
      source: 1,
      times: [1],
      signal,
    }),
  "axisymmetric modes, 60 elements": (signal) =>
    axisymmetricModes({
      material: { youngsModulus: 1, poissonRatio: 0.3, density: 1 },
      section: [{ curve: arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements: 60 }],
      signal,
    }),
};

for (const [name, solve] of Object.entries(solves)) {
  let [tick, deafest] = [performance.now(), 0];
  const listening = setInterval(() => {
    deafest = Math.max(deafest, performance.now() - tick);
    tick = performance.now();
  }, 10);
  const began = performance.now();
  await solve(new AbortController().signal);
  const whole = performance.now() - began;
  clearInterval(listening);

  const quarter = Math.round(whole / 4);
  const stopAt = performance.now() + quarter;
  await solve(AbortSignal.timeout(quarter)).catch(() => {});
  const [total, deaf, delay] = [whole, deafest, performance.now() - stopAt].map((ms) =>
    (ms / 1000).toFixed(2),
  );
  console.log(
    `${name}: ${total} s, deaf for ${deaf} s at most; stopped a quarter through in ${delay} s`,
  );
}
