// The solvers' contract, for all the structural calls and their references.
import * as gb from "greenbook";
import { describe, expect, test } from "vitest";
import { cantilever } from "./helpers.js";

const member = { length: 1, torsionalRigidity: 4, warpingRigidity: 1, rotaryInertia: 1 };
const mesh = { ...member, elements: 6 };
const torsion = { ...mesh, ends: ["simple", "simple"] };
const steel = { youngsModulus: 2e11, shearModulus: 8e10, density: 7800 };
const description = {
  material: steel,
  shaft: Array(8).fill({ length: 0.125, diameter: 0.05, material: steel }),
  discs: [{ node: 1, mass: 2 }],
  bearings: [0, 8].map((node) => ({ node, kxx: 1e6, cxx: { speeds: [0, 1e3], values: [9, 5] } })),
  unbalance: [{ node: 1, amount: 1e-4 }],
};
const model = gb.rotor(description);
const beam = {
  ends: ["clamped", { rotation: 1 }],
  springs: [{ at: 0.5, stiffness: 1 }],
  masses: [{ at: 0.5, mass: 1 }],
};
const forces = [{ at: 1, amplitude: 1 }];
const material = { youngsModulus: 1, poissonRatio: 0.3, density: 1 };
const walls = { height: 2, width: 1, thickness: 0.1 };

const SOLVERS = [
  ["torsionModes", [torsion]],
  ["torsionModes", [{ ...torsion, method: "exact" }]],
  ["beamModes", [beam, { count: 2 }]],
  ["beamBuckling", [beam, { count: 2 }]],
  ["beamStability", [cantilever, { count: 2 }]],
  ["beamBranches", [beam, { loads: [0, 1], count: 2 }]],
  ["beamResponse", [beam, { forces }]],
  ["beamNonlinear", [beam, { forces }]],
  ["integrate", [{ mass: [[1]] }, { step: 0.1, steps: 1234 }]],
  ["rotorModes", [model, {}]],
  ["campbellDiagram", [model, { speeds: [0, 10] }]],
  ["criticalSpeeds", [model, { upTo: 500 }]],
  ["unbalanceResponse", [model, { speeds: [0, 10] }]],
];
const OTHERS = [
  ["torsionElement", [member]],
  ["channelSection", [walls]],
  ["boxSection", [walls]],
  ["thinWalledSection", [{ walls: [{ from: [0, 0], to: [1, 0], thickness: 0.1 }] }]],
  ["beamRadialScheme", [{ ...cantilever, points: 3 }]],
  ["duhamelMatrices", [{ frequency: 1, step: 1 }]],
  ["rotor", [description]],
  ["rotorSystem", [model, {}]],
  ["staticTorsionBySeries", [mesh, 1]],
  ["beamByElements", [beam, { problem: "vibration", elements: 2 }]],
  ["beamCharacteristic", [beam, { load: 1 }]],
  ["beamDoubleRoot", [cantilever, { load: 20, eigenvalue: 121 }]],
  ["duffingMotion", [{ frequency: 1, cubic: 1, amplitude: 1 }]],
  ["decayingMassMotion", [{ frequency: 1, decay: 1, amplitude: 1 }]],
  ["coolingBySeries", [{ shape: "slab", position: 0, fourier: 1 }]],
  ["rotatingSphere", [{ material, radius: 1, speed: 1 }]],
  [
    "cylinderModesByRitz",
    [
      {
        material,
        innerRadius: 0,
        outerRadius: 1,
        height: 1,
        symmetry: "symmetric",
        degrees: [3, 4],
      },
    ],
  ],
];

/** Copies of a value, each with an unknown key in one of its objects. A rotor's model is a result. */
function withTypo(value) {
  if (Array.isArray(value))
    return value.flatMap((v, k) => withTypo(v).map((w) => value.with(k, w)));
  if (value?.constructor !== Object || value === model) return [];
  const inner = Object.keys(value).flatMap((k) =>
    withTypo(value[k]).map((w) => ({ ...value, [k]: w })),
  );
  return [{ ...value, typo: 1 }, ...inner];
}

test.each([...SOLVERS, ...OTHERS])("%s refuses an unknown key at every level", (name, given) => {
  gb[name](...given);
  const spoilt = withTypo(given);
  expect(spoilt.length).toBeGreaterThan(0);
  for (const args of spoilt) expect(() => gb[name](...args)).toThrow(/no option "typo"/);
});

test.each(SOLVERS)("%s reports progress, warnings and its estimate", (name, given) => {
  const fractions = [];
  const listeners = {
    onProgress: ({ fraction }) => fractions.push(fraction),
    onWarning: expect.fail,
  };
  const result = gb[name](...given.with(-1, { ...given.at(-1), ...listeners }));
  expect(result.warnings).toEqual([]);
  if (name !== "integrate") expect(result.errorEstimate).toEqual(expect.any(Number));
  expect(fractions.every((fraction) => fraction >= 0 && fraction <= 1)).toBe(true);
  expect(fractions.at(-1)).toBe(1);
});

test("a perturbation that breaks down throws a ConvergenceError", () => {
  const coarse = { ...torsion, method: "perturbation", elements: 10, count: 20 };
  expect(() => gb.torsionModes(coarse)).toThrow(gb.ConvergenceError);
});

describe("a reference takes what belongs to its solver", () => {
  test.each([{ points: 9 }, { tolerance: 1e-4 }])("a beam with %o", (grid) => {
    const both = (beam) => [
      gb.beamByElements(beam, { problem: "buckling", elements: 4 }).values,
      gb.beamCharacteristic(beam, { load: 1, count: 3 }),
    ];
    expect(both({ ...beam, ...grid })).toEqual(both(beam));
  });

  test("a result of beamStability, as a guess", () => {
    const flutter = gb.beamStability(cantilever);
    expect(gb.beamDoubleRoot(cantilever, flutter).load).toBeCloseTo(flutter.load, 4);
  });

  test("a torsion problem with a section spread into it", () => {
    const whole = { ...gb.channelSection(walls), ...torsion, method: "static", count: 2 };
    expect(gb.staticTorsionBySeries(whole, 1)).toBe(gb.staticTorsionBySeries(mesh, 1));
  });
});
