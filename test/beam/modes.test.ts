import { beamBuckling, beamByElements, beamModes, findRoot, seededRandom } from "greenbook";
import { describe, expect, it } from "vitest";
import { ENDS, cantilever, hasRootNear, pinned, steps, worstError } from "./helpers.js";

const waves = Array.from({ length: 400 }, (_, k) => (k + 1) * Math.PI);
const lowest = (values, count = 5) => values.toSorted((a, b) => a - b).slice(0, count);

function expectHonest(result, exact, tolerance = 1e-6) {
  expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
  expect(worstError(result.eigenvalues ?? result.loads, exact)).toBeLessThanOrEqual(
    result.errorEstimate,
  );
}

function expectRoots(beam, breaks, { slack = 0, ...options } = {}) {
  const [modes, buckling] = [beamModes(beam), beamBuckling(beam)];
  for (const [unknown, values, estimate] of [
    ["eigenvalue", modes.eigenvalues, modes.errorEstimate],
    ["load", buckling.loads, buckling.errorEstimate],
  ]) {
    for (const value of [values[0], values[4]]) {
      const found = hasRootNear({ ...beam, breaks }, unknown, value, estimate + slack, options);
      expect(found, `${unknown} ${value} ± ${estimate}`).toBe(true);
    }
  }
}

describe("ends", () => {
  it.each(ENDS.flatMap((a) => ENDS.map((b) => [a, b])))("%s–%s misses no mode", (...ends) => {
    const beam = { ends, stiffness: (x) => 1 + x * x, mass: (x) => 2 - x };
    const { eigenvalues, rigidModes } = beamModes(beam);
    const { values } = beamByElements(beam, { problem: "vibration", elements: 20 });
    expect(rigidModes).toBe(values.filter((value) => value < 1e-3).length);
    expect(worstError(eigenvalues, values.slice(rigidModes, rigidModes + 5))).toBeLessThan(2e-3);
  });

  it("counts rigid modes apart in buckling too", () => {
    for (const [ends, rigidModes] of [
      [["free", "free"], 2],
      [["simple", "free"], 1],
      [["sliding", "sliding"], 1],
    ]) {
      const result = beamBuckling({ ends });
      expect(result.rigidModes).toBe(rigidModes);
      expectHonest(result, lowest(waves.map((k) => k * k)));
    }
  });

  it("finds the nearly rigid modes of a beam on soft springs", () => {
    const beam = { ends: [{ translation: 1e-3 }, { translation: 2e-3, rotation: 1e-3 }] };
    expect(beamModes(beam).rigidModes).toBe(0);
    expectRoots(beam, []);
  });
});

describe("exact solutions", () => {
  it.each([4 * Math.PI ** 4, 36 * Math.PI ** 4, 36.0001 * Math.PI ** 4, 1e6, 1e9])(
    "a foundation of %d, which clusters the loads",
    (foundation) => {
      const beam = { ...pinned, foundation };
      expectHonest(beamBuckling(beam), lowest(waves.map((k) => k * k + foundation / (k * k))));
      expectHonest(beamModes(beam), lowest(waves.map((k) => k ** 4 + foundation)));
    },
  );

  it.each([-1e5, 5, 200, 3000])("an axial load of %d", (load) => {
    const { eigenvalues } = beamModes(pinned, { load });
    expect(worstError(eigenvalues, lowest(waves.map((k) => k ** 4 - load * k * k)))).toBeLessThan(
      1e-6,
    );
  });

  it.each([0.5, 0.99])("a column tapered as (1 − %d·x)⁴", (taper) => {
    const result = beamBuckling({ ...pinned, stiffness: (x) => (1 - taper * x) ** 4 });
    expectHonest(result, lowest(waves.map((k) => (k * (1 - taper)) ** 2)));
  });

  it("forty modes, a tight tolerance, and any units", () => {
    const exact = waves.map((k) => k ** 4);
    expectHonest(beamModes(pinned, { count: 40 }), lowest(exact, 40));
    expectHonest(beamModes({ ...pinned, tolerance: 1e-10 }), lowest(exact), 1e-10);
    expectHonest(
      beamModes({ ...pinned, stiffness: 3e13, mass: 1e-9 }),
      lowest(exact).map((v) => 3e22 * v),
    );
  });

  it("the double modes of two like spans", () => {
    const springs = [{ at: 0.5, stiffness: Infinity, rotation: Infinity }];
    const result = beamModes({ ends: ["free", "free"], springs }, { count: 2 });
    const root = findRoot((b) => Math.cos(b) * Math.cosh(b) + 1, 1, 2);
    expectHonest(result, [16 * root ** 4, 16 * root ** 4]);
    const [a, b] = result.shapes.map(({ deflection }) => [deflection(0), deflection(1)]);
    expect(Math.abs(a[0] * b[1] - a[1] * b[0])).toBeGreaterThan(0.1);
  });
});

describe("the error estimate holds", () => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("on a random stepped beam, seed %d", (seed) => {
    const random = seededRandom(seed);
    const decades = (from, to) => 10 ** (from + (to - from) * random());
    const breaks = [random(), random(), random()].sort((a, b) => a - b);
    const stepped = (from, to) =>
      steps(
        breaks,
        [0, 1, 2, 3].map(() => decades(from, to)),
      );
    const beam = {
      ends: [ENDS[seed % 4], { translation: decades(-1, 6), rotation: decades(-1, 4) }],
      stiffness: stepped(-2, 1),
      mass: stepped(-1, 1),
      foundation: stepped(-1, 4),
      springs: [{ at: random(), stiffness: decades(2, 14) }],
      tolerance: decades(-8, -2),
    };
    expectRoots(beam, breaks);
  });

  it("at a crack of a ten-thousandth of the length", () => {
    const breaks = [0.41371, 0.41381];
    expectRoots({ ...cantilever, stiffness: steps(breaks, [1, 1e-6, 1]) }, breaks);
  });

  it("at a narrower one that is listed in breaks", () => {
    const breaks = [0.3, 0.3 + 1e-7];
    expectRoots({ ...pinned, breaks, stiffness: steps(breaks, [1, 1e-7, 1]) }, breaks);
  });

  it("at a deep, smooth notch", () => {
    const stiffness = (x) => 1 - 0.99 * Math.exp(-(((x - 0.37) / 0.002) ** 2));
    const breaks = [-6, -2, -0.4, 0, 0.4, 2, 6].map((t) => 0.37 + 0.002 * t);
    expectRoots({ ends: ["clamped", "simple"], stiffness }, breaks, { steps: 60, slack: 1e-7 });
  });

  it("at a kink, and between two stiff springs that nearly touch", () => {
    expectRoots({ ...pinned, stiffness: (x) => 0.5 + Math.abs(x - 0.61) }, [0.61], {
      steps: 150,
      slack: 1e-8,
    });
    const springs = [0.4, 0.400001].map((at) => ({ at, stiffness: 1e12 }));
    expectRoots({ ...cantilever, springs }, [], { slack: 1e-10 });
  });

  it("on sixty steps", () => {
    const breaks = Array.from({ length: 59 }, (_, k) => (k + 1) / 60);
    const stiffness = (x) => 1 + 4 * (Math.floor(60 * x) % 2);
    expectRoots({ ...cantilever, stiffness }, breaks, { steps: 1 });
  });
});

describe("shapes", () => {
  it("give all four fields, with unit modal mass", () => {
    const k = 3 * Math.PI;
    const modes = beamModes({ ...pinned, stiffness: 5, mass: 2 }, { load: 4 });
    for (const shape of [
      modes.shapes[2],
      beamBuckling({ ...pinned, stiffness: 5, mass: 2 }).shapes[2],
    ]) {
      for (const x of [0, 0.123, 0.77, 1]) {
        expect(shape.deflection(x)).toBeCloseTo(Math.sin(k * x), 7);
        expect(shape.slope(x) / k).toBeCloseTo(Math.cos(k * x), 7);
        expect(shape.moment(x) / (5 * k ** 2)).toBeCloseTo(-Math.sin(k * x), 7);
        expect(shape.shear(x) / (5 * k ** 3)).toBeCloseTo(-Math.cos(k * x), 7);
      }
    }
  });

  it("of a free beam agree with finite elements", () => {
    const beam = { ends: ["free", "free"], mass: (x) => 1 + 3 * x };
    const elements = beamByElements(beam, { problem: "vibration", elements: 30 });
    const { deflection } = beamModes(beam).shapes[1];
    for (const x of [0, 0.4, 1]) {
      expect(Math.abs(deflection(x))).toBeCloseTo(Math.abs(elements.deflection(3, x)), 4);
    }
  });
});
