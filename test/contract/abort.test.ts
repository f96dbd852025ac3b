import * as g from "greenbook";
import { afterEach, describe, expect, test } from "vitest";

afterEach(() => g.setThreads());

const material = { youngsModulus: 1, poissonRatio: 0.3, density: 1 };
const ball = (elements) => [{ curve: g.arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements }];
const disc = (elements) => [{ curve: g.circle([0, 0], 1), elements, potential: (x, y) => x * y }];
const cube = { body: g.box([0, 0, 0], [1, 1, 1]), diffusivity: 1, times: [1], source: 1 };

/** Each call, large enough for threads, with the stages that it goes through. */
const calls = {
  dense: [
    (o) => g.solvePotential({ boundary: disc(320), method: "dense", ...o }),
    ["near field", "preconditioner"],
  ],
  fast: [
    (o) => g.solvePotential({ boundary: disc(600), ...o }),
    ["near field", "preconditioner", "iteration"],
  ],
  heat: [(o) => g.solveHeat({ ...cube, divisions: 3, ...o }), ["solves"]],
  modes: [
    (o) => g.axisymmetricModes({ material, section: ball(24), count: 1, ...o }),
    ["assembly", "factoring", "eigenvalues"],
  ],
  statics: [
    (o) => g.axisymmetricStatics({ material, section: [{ ...ball(101)[0], pressure: 1 }], ...o }),
    ["assembly", "factoring"],
  ],
};
const answer = (result) =>
  result.frequencies ??
  (result.potential ?? result.displacement)?.([0.3, 0.4]) ??
  result.temperature([0.3, 0.4, 0.5]);

describe.each(Object.keys(calls))("%s", (name) => {
  const [solve, stages] = calls[name];

  test("stops at each stage, and the next solve is whole", async () => {
    for (const [i, stage] of stages.entries()) {
      g.setThreads(1 + (i % 2));
      const controller = new AbortController();
      const reason = new Error("enough");
      let late = 0;
      const onProgress = (progress) => {
        late += controller.signal.aborted && progress.stage !== stage;
        if (progress.stage === stage) controller.abort(reason);
      };
      await expect(solve({ signal: controller.signal, onProgress })).rejects.toBe(reason);
      expect(late).toBe(0);
    }
    const seen = [];
    const signal = new AbortController().signal;
    const stoppable = await solve({ signal, onProgress: (progress) => seen.push(progress) });
    expect([...new Set(seen.map(({ stage }) => stage))]).toEqual(stages);
    expect(seen.every(({ fraction }) => fraction >= 0 && fraction <= 1)).toBe(true);
    expect(answer(stoppable)).toEqual(answer(await solve({})));
  });

  test("refuses a signal that is spent, or is none", async () => {
    await expect(solve({ signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
    await expect(solve({ signal: new AbortController() })).rejects.toThrow(
      /must be an AbortSignal/,
    );
  });
});

test.each([1, 2])(
  "an endless task on %i threads is ended, and so is a job in the queue",
  async (threads) => {
    g.setThreads(threads);
    const task = (name) => ({
      module:
        "data:text/javascript,export function spin() { for (;;); }; export const echo = (x) => x",
      name,
    });
    const [first, second] = [new AbortController(), new AbortController()];
    const spinning = g.parallelMap(task("spin"), [1, 2], { signal: first.signal });
    const waiting = g.parallelMap(task("spin"), [1, 2], { signal: second.signal });
    setTimeout(() => second.abort("second"), 300);
    await expect(waiting).rejects.toBe("second");
    first.abort("first");
    await expect(spinning).rejects.toBe("first");
    expect(
      await g.parallelMap(task("echo"), [1, 2, 3], { signal: new AbortController().signal }),
    ).toEqual([1, 2, 3]);
  },
);

test("GMRES and the point sum stop too", async () => {
  const signal = AbortSignal.timeout(20);
  await expect(g.gmresAsync(() => new Promise(() => {}), [1], { signal })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  const plan = g.planPointSum({ sources: [0, 0], targets: [0, 2] });
  await expect(plan.apply({ charges: [1], signal })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect((await plan.apply({ charges: [1] }))[0]).toBeCloseTo(Math.LN2, 12);
});
