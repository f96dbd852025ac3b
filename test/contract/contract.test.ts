import * as g from "greenbook";
import { afterEach, describe, expect, test, vi } from "vitest";
import { notebook, workspace } from "../support/workspace.js";

afterEach(() => vi.restoreAllMocks());

const material = { youngsModulus: 1, poissonRatio: 0.3, density: 1 };
const ball = (elements) => [{ curve: g.arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements }];
const beam = { ends: ["clamped", "simple"] };
const forces = [{ at: 0.5, amplitude: 1 }];
const member = { length: 1, torsionalRigidity: 1, warpingRigidity: 1, rotaryInertia: 1 };
const shaft = g.rotor({
  material: { youngsModulus: 2e11, shearModulus: 8e10, density: 7800 },
  shaft: Array(8).fill({ length: 0.1, diameter: 0.05 }),
  bearings: [0, 8].map((node) => ({ node, kxx: 1e6 })),
});

/** An easy problem for each solver, with `o` among its options. */
const solvers = {
  torsionModes: (o) =>
    g.torsionModes({ ...member, ends: ["simple", "simple"], elements: 20, count: 1, ...o }),
  beamModes: (o) => g.beamModes(beam, o),
  beamBuckling: (o) => g.beamBuckling(beam, o),
  beamStability: (o) => g.beamStability(beam, o),
  beamBranches: (o) => g.beamBranches(beam, { loads: [0, 1], ...o }),
  beamResponse: (o) => g.beamResponse(beam, { forces, ...o }),
  beamNonlinear: (o) => g.beamNonlinear(beam, { forces, ...o }),
  integrate: (o) =>
    g.integrate({ mass: [[1]], stiffness: [[1]] }, { x0: [1], step: 0.1, steps: 9, ...o }),
  rotorModes: (o) => g.rotorModes(shaft, { count: 2, ...o }),
  campbellDiagram: (o) => g.campbellDiagram(shaft, { speeds: [0, 10], count: 2, ...o }),
  solvePotential: (o) =>
    g.solvePotential({
      boundary: [{ curve: g.circle([0, 0], 1), elements: 24, potential: (x) => x }],
      ...o,
    }),
  axisymmetricModes: (o) => g.axisymmetricModes({ material, section: ball(10), count: 1, ...o }),
  axisymmetricStatics: (o) =>
    g.axisymmetricStatics({ material, section: [{ ...ball(8)[0], pressure: 1 }], ...o }),
  solveHeat: (o) =>
    g.solveHeat({
      body: g.box([0, 0, 0], [1, 1, 1]),
      divisions: 2,
      diffusivity: 1,
      source: 1,
      times: [1],
      ...o,
    }),
  invertLaplace: (o) => g.invertLaplace((s) => s.plus(1).inverse(), [1], o),
};

describe.each(Object.entries(solvers))("%s", (_, solver) => {
  const solve = async (options) => solver(options);

  test("takes the listeners, and returns warnings and an estimate", async () => {
    const [onWarning, onProgress] = [vi.fn(), vi.fn()];
    const { warnings, errorEstimate } = await solve({ onWarning, onProgress });
    expect([warnings, onWarning.mock.calls]).toEqual([[], []]);
    expect(errorEstimate).toSatisfy((error) => error === null || (error >= 0 && error < 0.05));
    for (const [{ stage, fraction }] of onProgress.mock.calls) {
      expect([typeof stage, fraction >= 0 && fraction <= 1]).toEqual(["string", true]);
    }
  });

  test("refuses an unknown key, and a listener that is no function", async () => {
    await expect(solve({ onWarnings: () => {} })).rejects.toThrow(/no option "onWarnings"/);
    await expect(solve({ onWarning: true })).rejects.toThrow(/onWarning must be a function/);
    await expect(solve({ onProgress: 1 })).rejects.toThrow(/onProgress must be a function/);
  });
});

test("a warning goes to the listener, or else is printed once", async () => {
  const printed = vi.spyOn(console, "warn").mockImplementation(() => {});
  const coarse = { material, section: ball(3), count: 8 };
  const heard = [];
  const { warnings } = await g.axisymmetricModes({
    ...coarse,
    onWarning: (one) => heard.push(one),
  });
  expect(warnings.length).toBeGreaterThan(0);
  expect([heard, printed.mock.calls]).toEqual([warnings, []]);
  for (let i = 0; i < 2; i++) await g.axisymmetricModes(coarse);
  expect(printed.mock.calls).toEqual(warnings.map((one) => [`Warning: ${one}`]));
});

test("in a notebook, each cell shows its warnings, and a long call's bar is not stored", async () => {
  const coarse = `await g.axisymmetricModes({ material: ${JSON.stringify(material)}, count: 8,
    section: [{ curve: g.arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements: 3 }] }); void 0;`;
  // A clock that gains a second at each reading makes any call a long one.
  const long = `const jupyter = require.cache[Object.keys(require.cache).find((path) => /tslab.dist.jupyter/.test(path))!]!.exports;
    const [write, now, bars] = [jupyter.lastWriteDisplayData, performance.now, [] as string[]];
    jupyter.lastWriteDisplayData = (content: any, update: boolean) => (bars.push(content.data["text/plain"]), write(content, update));
    let clock = 0;
    performance.now = () => (clock += 1000);
    g.beamBranches({ ends: ["clamped", "free"] }, { loads: [0, 1, 2, 3] });
    performance.now = now;
    console.log(bars[0], bars.at(-1));`;
  const space = workspace({
    "n.ipynb": notebook('import * as g from "greenbook";', coarse, coarse, long),
  });
  const { code, text } = await space.greenbook("run", "n.ipynb");
  expect(code, text).toBe(0);
  const [, first, second, last] = space.json("out/n.ipynb").cells.map((cell) => cell.outputs);
  expect(first).toMatchObject([
    { name: "stderr", text: expect.arrayContaining([expect.stringMatching(/^Warning: /)]) },
  ]);
  expect(second).toEqual(first);
  expect(last).toMatchObject([
    { text: [expect.stringMatching(/^beamBranches: .*\d+ % undefined/)] },
  ]);
});
