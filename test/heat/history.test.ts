import { box, linspace, seededRandom, solveHeat } from "greenbook";
import { expect, test } from "vitest";
import { ball, cooling, radius, towards, worstError } from "./shapes.js";

const { PI, sin, cos, exp } = Math;
const inBall = (change) => solveHeat({ body: ball, divisions: 1, diffusivity: 1, ...change });

/** The unit ball at r, with its surface at f. `lag(λ)` is ∫ f′(σ)·exp(−λ·(t − σ)) dσ. */
function following(r, now, lag) {
  let u = now;
  for (let n = 1; n < 400; n++)
    u += ((2 * (-1) ** n * sin(n * PI * r)) / (n * PI * r)) * lag((n * PI) ** 2);
  return u;
}

test("NAFEMS T3 needs no transform", async () => {
  const heat = await solveHeat({
    body: box([0, 0, 0], [0.1, 0.01, 0.01]),
    accuracy: 1e-3,
    diffusivity: 35 / (7200 * 440.5),
    times: [32],
    boundary: {
      xMin: { temperature: 0 },
      xMax: { temperature: { history: (t) => 100 * sin((PI * t) / 40) } },
    },
  });
  expect(Math.abs(heat.temperature([0.08, 0.005, 0.005])[0] - 36.603)).toBeLessThan(0.06);
});

test("thirty cycles, at every hour", async () => {
  const w = 2 * PI * 10;
  const boundary = { surface: { temperature: { history: (t) => sin(w * t) } } };
  const heat = await inBall({ boundary, times: linspace(1 / 240, 3, 720) });
  const exact = (p, t) =>
    following(
      radius(p),
      sin(w * t),
      (l) => (w * (l * cos(w * t) + w * sin(w * t) - l * exp(-l * t))) / (l * l + w * w),
    );
  expect(worstError(heat, [0.3, 0.9, 1].map(towards), exact)).toBeLessThan(1e-5);
});

test("a noisy record takes the same solves, however many rows it has", async () => {
  const random = seededRandom(3);
  const solves = [];
  for (const rows of [5, 4000]) {
    const times = linspace(0, 1, rows);
    const values = times.map((t) => t && random());
    const boundary = { surface: { temperature: { history: { times, values } } } };
    const heat = await inBall({ boundary, times: [1, 0.7321] });
    const lag = (l) =>
      values
        .slice(1)
        .reduce(
          (sum, value, i) =>
            sum * exp(-l / (rows - 1)) -
            ((value - values[i]) * (rows - 1) * Math.expm1(-l / (rows - 1))) / l,
          0,
        );
    expect(heat.temperature(towards(0.9))[0]).toBeCloseTo(following(0.9, values.at(-1), lag), 4);
    solves.push(heat.solves);
  }
  expect(solves[1]).toBe(solves[0]);
});

test.each([
  ["table", { times: [0, 0.2, 0.2], values: [1, 1, 0] }],
  ["function", (t) => (t < 0.2 ? 1 : 0)],
])("a pulse as a %s: during it, at its end, just after and long after", async (_, history) => {
  const boundary = { surface: { convection: { coefficient: 50, ambient: { history, shape: 2 } } } };
  const heat = await inBall({ initial: 1, boundary, times: [0.1, 0.2, 0.200001, 0.3, 5] });
  const left = (p, t) => (t > 0 ? cooling("sphere", radius(p), t, 50).value : 1);
  const exact = (p, t) => 2 * left(p, t - 0.2) - left(p, t);
  expect(worstError(heat, [0, 0.9, 1].map(towards), exact)).toBeLessThan(3e-5);
});

test("a source and a flux, each with its own history, leave their heat", async () => {
  const flash = { times: [0, 1e-6, 2e-6], values: [0, 1e6, 0] };
  const heat = await inBall({
    divisions: 2,
    times: [4],
    source: { history: (t) => exp(-10 * t), shape: (x, y, z) => 10 + z },
    boundary: { surface: { flux: { history: flash } } },
  });
  expect(heat.temperature(towards(0.5))[0]).toBeCloseTo(1 + 3, 3);
  expect(heat.facets(1)[0].temperature[0]).toBeCloseTo(4, 3);
});

test("bad histories", async () => {
  const history = (t) => t;
  for (const [change, message] of [
    [{ source: { history: 3 } }, /source.history must be/],
    [{ source: { history, shap: 1 } }, /no option "shap"/],
    [{ source: { history: () => NaN } }, /source.history at t = 0/],
    [{ source: { history: (x, t) => x * t } }, /t alone/],
    [{ source: { history: { times: [1, 0], values: [0, 0] } } }, /no earlier/],
    [{ source: { history }, inversion: "gaver-wynn-rho" }, /"contour" where a load has a history/],
    [{ source: { history }, sourceTransform: (s) => s }, /sourceTransform must be left out/],
    [{ initial: { history } }, /initial must be/],
  ]) {
    await expect(inBall({ times: [1], ...change })).rejects.toThrow(message);
  }
});

test.each([
  [1000, 0.02],
  [200, 0.0005],
])("every one of %d short pulses in a function is found", async (rate, duty) => {
  const history = (t) => ((t * rate) % 1 < duty ? 1 / duty : 0);
  const heat = await inBall({ times: [1], source: { history } });
  expect(heat.temperature([0, 0, 0])[0]).toBeCloseTo(1, 4);
});

test("a fast ripple in kelvins is followed as it is about 0", async () => {
  const at = async (level) => {
    const temperature = { history: (t) => level + sin(2000 * t) };
    const heat = await inBall({
      initial: level,
      times: [1],
      boundary: { surface: { temperature } },
    });
    return heat.temperature(towards(0.98))[0] - level;
  };
  expect(await at(293)).toBeCloseTo(await at(0), 2);
});

test.each([
  [{ history: (t) => (Math.abs(t - 0.3123) < 1e-9 ? 1e9 : 0) }, /history was 0 wherever/],
  [(x, y, z, t = 0) => 1 + t, /stays at the default/],
  [[1, (x) => (Math.abs(x - 0.3123) < 1e-9 ? 1e9 : 0)], /source was 0 wherever/],
])("a source that goes unread is warned of (%#)", async (source, message) => {
  const boundary = { surface: { flux: 1 } };
  const heat = await inBall({ times: [1], source, boundary, onWarning() {} });
  expect(heat.warnings).toContainEqual(expect.stringMatching(message));
});

test("a bare table is told where it belongs", async () => {
  const table = { times: [0, 1], values: [0, 1] };
  for (const change of [{ source: table }, { boundary: { surface: { flux: table } } }])
    await expect(inBall({ times: [1], ...change })).rejects.toThrow(/bare table.*history/);
});
