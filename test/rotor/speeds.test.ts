import { campbellDiagram, criticalSpeeds, linspace, rotor, rotorModes } from "greenbook";
import { rotorSystem, unbalanceResponse } from "greenbook";
import { describe, expect, test } from "vitest";
import { expectClose, jeffcott, midSpan, quiet, steel, twoDiscs } from "./helpers.js";

const rigid = { kxx: 1e20 };

describe("campbellDiagram", () => {
  test("ignores overdamped roots that come to oscillate", () => {
    const speeds = linspace(0, 1000, 21);
    const { frequencies } = campbellDiagram(twoDiscs({ kxx: 1e6, cxx: 1e4 }), { speeds });
    const crossed = frequencies.map((curve) => speeds.find((speed, i) => curve[i] < speed));
    expect(crossed).toEqual([100, 100, 450, 450, 850, undefined]);
  });

  test("follows a mode through a crossing, in one step or many, in any order", () => {
    const model = jeffcott(0, rigid, {}, { polarInertia: 10, diametralInertia: 6 });
    const [fine, coarse] = [linspace(0, 1000, 41), [1000, 0]].map((speeds) =>
      campbellDiagram(model, { speeds }),
    );
    const bounce = Math.sqrt(midSpan / 30);
    expectClose(fine.frequencies[1], Array(41).fill(bounce), 1e-9);
    expect(fine.frequencies[2]).toSatisfy((curve) => curve[0] > bounce && curve[40] < bounce);
    expectClose(
      coarse.frequencies.map((c) => c[0]),
      fine.frequencies.map((c) => c[40]),
      1e-9,
    );
  });

  test("shows a mode that is overdamped for a while by a frequency of 0", () => {
    const critical = 2 * Math.sqrt(30 * midSpan);
    const cxx = { speeds: [0, 100, 200], values: [0, 1.9 * critical, 0] };
    const speeds = linspace(0, 200, 9);
    const diagram = campbellDiagram(jeffcott(0, rigid, { cxx }), { speeds });
    const ratios = speeds.map((speed) => Math.min(1, 0.019 * Math.min(speed, 200 - speed)));
    for (const k of [0, 1]) {
      ratios.forEach((ratio, i) => {
        expect(diagram.dampingRatios[k][i]).toBeCloseTo(ratio, 8);
        expect(diagram.frequencies[k][i]).toBeCloseTo(
          Math.sqrt((midSpan / 30) * (1 - ratio ** 2)),
          6,
        );
      });
    }
    expect(diagram.warnings).toEqual([]);
  });

  test("follows an overdamped root whose slow whirl turns round", () => {
    const kxy = (speed) => 1e3 * (50 - speed);
    const model = jeffcott(0, rigid, { cxx: 3e4, kxy, kyx: (speed) => -kxy(speed) });
    const diagram = campbellDiagram(model, { speeds: [10, 45, 90] });
    for (const curve of diagram.frequencies) expect(curve[2]).toBeCloseTo(curve[0], 8);
    expect(diagram.whirl.map((curve) => curve[2])).toEqual(
      diagram.whirl.map((curve) => curve[0]).reverse(),
    );
    expect(diagram.warnings).toEqual([]);
  });

  test("keeps up with a mode that rises far faster than the speed", () => {
    const model = jeffcott(1e-9, rigid, {}, { polarInertia: 10, diametralInertia: 0.1 });
    const { frequencies } = campbellDiagram(model, { speeds: [0, 1000], count: 4 });
    expectClose([frequencies[3][1]], [5e4 + Math.hypot(5e4, frequencies[3][0])], 1e-8);
  });

  test("warns where a bearing jumps", () => {
    const model = jeffcott(0, rigid, { kxx: (speed) => (speed < 55 ? 0 : 1e7) });
    expect(campbellDiagram(model, { speeds: [0, 100], ...quiet }).warnings.join()).toMatch(
      /jumps near the speed 55/,
    );
  });
});

describe("criticalSpeeds", () => {
  test.each([6, 18])("of a heavily damped rotor on %d elements", (elements) => {
    const { speeds, whirl } = criticalSpeeds(twoDiscs({ kxx: 1e6, cxx: 1e4 }, elements), {
      upTo: 700,
    });
    expectClose(speeds, [93.07, 93.78, 404.9, 434.9], 5e-4);
    expect(whirl).toEqual(["backward", "forward", "backward", "forward"]);
  });

  test.each([2e3, 1e9])("of a disc that tilts, up to %d", (upTo) => {
    const model = jeffcott(0, rigid, {}, { polarInertia: 2, diametralInertia: 3 });
    const [bounce, , tilt] = rotorModes(model).frequencies;
    const exact = [bounce, bounce, tilt * Math.sqrt(3 / 5), tilt * Math.sqrt(3)];
    expectClose(criticalSpeeds(model, { upTo }).speeds, exact, 1e-9);
  });

  test("finds a mode that rises through the speed, and one that only dips below it", () => {
    // ω² − Ω² = (Ω − 200)(Ω − 204)
    const kxx = (speed) => 30 * (speed ** 2 + (speed - 200) * (speed - 204)) - midSpan;
    const { speeds } = criticalSpeeds(jeffcott(0, rigid, { kxx }), { upTo: 1000 });
    expectClose(speeds, [200, 200, 204, 204], 1e-8);
  });

  test.each([0.5, 0.95, 0.99])("finds a mode with a damping ratio of %d", (ratio) => {
    const model = jeffcott(0, rigid, { cxx: 2 * ratio * Math.sqrt(30 * midSpan) });
    const exact = Math.sqrt((midSpan / 30) * (1 - ratio ** 2));
    const { speeds, dampingRatios } = criticalSpeeds(model, { upTo: 1000 });
    expectClose([...speeds, ...dampingRatios], [exact, exact, ratio, ratio], 1e-8);
  });

  test("needs no coefficient at rest, and finds none on a free rigid rotor", () => {
    const model = jeffcott(0, rigid, { cxx: (speed) => 1e3 / speed });
    expectClose(criticalSpeeds(model, { upTo: 500 }).speeds, [174.968, 174.968], 1e-5);
    const free = jeffcott(0, {}, {}, { polarInertia: 0.1, diametralInertia: 0.2 });
    expect(criticalSpeeds(free, { upTo: 500 }).speeds).toEqual([]);
  });

  test("warns of speeds that a coarse mesh lacks", () => {
    const shaft = [{ length: 2, diameter: 0.02 }];
    const model = rotor({
      material: steel,
      shaft,
      bearings: [0, 1].map((node) => ({ node, ...rigid })),
    });
    const found = criticalSpeeds(model, { upTo: 68, ...quiet }); // the first is at 64
    expect(found).toMatchObject({ speeds: [], warnings: [expect.stringMatching(/too long/)] });
  });
});

describe("unbalanceResponse", () => {
  test.each([1e-30, 0])("is Jeffcott's at density %d, with coefficients that vary", (density) => {
    const seal = { kxx: { speeds: [-500, 500], values: [0, 2e5] }, cxx: (w) => 300 + Math.abs(w) };
    const speeds = [50, 185, 400, -400];
    const found = unbalanceResponse(jeffcott(density, rigid, seal), { speeds });
    speeds.forEach((w, i) => {
      const [re, im] = [midSpan + 1e5 + 200 * w - 30 * w * w, w * (300 + Math.abs(w))];
      expectClose(
        found.amplitudes[i].slice(4, 6),
        Array(2).fill((1e-3 * w * w) / Math.hypot(re, im)),
        1e-10,
      );
      const phase = 0.5 - Math.atan2(im, re);
      expect(Math.cos(found.phases[i][4] - phase)).toBeCloseTo(1, 12);
      expect(Math.sin(phase - found.phases[i][5])).toBeCloseTo(1, 12);
    });
    expect(found.warnings).toEqual([]);
  });

  test("is zero at rest, and warns outside its assumptions", () => {
    const respond = (middle, speeds) =>
      unbalanceResponse(jeffcott(0, rigid, middle), { speeds, ...quiet });
    expect(respond({}, [0]).amplitudes).toEqual([Array(12).fill(0)]);
    expect(respond({ cxx: 10, kxy: 1e5, kyx: -1e5 }, [100]).warnings.join()).toMatch(/unstable/);
    expect(respond({ cubic: 1e16 }, [100]).warnings.join()).toMatch(/cubic/);
    expect(respond({ cubic: 1e9 }, [100]).warnings).toEqual([]);
    const bare = { ...jeffcott(0, rigid), unbalance: [] };
    expect(() => unbalanceResponse(bare, { speeds: [1] })).toThrow(/no unbalance/);
  });
});

describe("a coefficient that varies", () => {
  const kxx = { speeds: [100, 300], values: [1e6, 3e6] };

  test("acts as the constant that it is at that speed", () => {
    const varying = twoDiscs({ kxx, cxx: (speed) => speed, cubic: (speed) => 1e9 * speed });
    const constant = twoDiscs({ kxx: 1.5e6, cxx: 150, cubic: 1.5e11 });
    const [ours, theirs] = [varying, constant].map((model) => rotorSystem(model, { speed: 150 }));
    const x = Array(28).fill(1e-3);
    expect([ours.stiffness, ours.damping, ours.force(0, x)]).toEqual([
      theirs.stiffness,
      theirs.damping,
      theirs.force(0, x),
    ]);
    expect(rotorModes(varying, { speed: 150 })).toEqual(rotorModes(constant, { speed: 150 }));
  });

  test("holds its last value beyond its table, with a warning", () => {
    const beyond = rotorModes(twoDiscs({ kxx }), { speed: 400, ...quiet });
    expect(beyond.frequencies).toEqual(
      rotorModes(twoDiscs({ kxx: 3e6 }), { speed: 400 }).frequencies,
    );
    expect(beyond.warnings.join()).toMatch(/beyond the table of bearings\[0\].kxx/);
  });

  test.each([
    [{ speeds: [2, 1], values: [1, 1] }, /speeds\[1\] must be above/],
    [{ speeds: [1, 2], values: [1] }, /kxx.values/],
    [{ speeds: [], values: [] }, /kxx.speeds/],
    [[1, 2], /speeds, values/],
    [() => NaN, /kxx at speed 0 must be a finite/],
  ])("%o is refused by name", (bad, message) => {
    expect(() => rotorModes(twoDiscs({ kxx: bad }))).toThrow(message);
  });
});
