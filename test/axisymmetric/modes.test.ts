import { describe, expect, test } from "vitest";
import { axisymmetricModes, circle, findRoot, fittedSlope, linspace } from "greenbook";
import { parametric, seededRandom, segment } from "greenbook";
import { byRitz, CLAMPED, cylinder, material, meridian, path, worstError } from "./bodies";

const solve = (section, options = {}) => axisymmetricModes({ material, section, ...options });
const j1 = (x) => Math.sin(x) / x ** 2 - Math.cos(x) / x;
const nearestError = (values, exact) => Math.min(...values.map((v) => Math.abs(v / exact - 1)));

describe.each([0, 1, 2, 4])("at wavenumber %i", (wavenumber) => {
  test.each([0, 0.5])("a cylinder of bore %f agrees with Ritz", async (bore) => {
    const modes = await solve(cylinder([bore, 1, 1.2], [5, 7]), { wavenumber });
    expect(worstError(modes.frequencies, byRitz([bore, 1, 1.2], { wavenumber }))).toBeLessThan(
      6e-4,
    );
    expect(modes.rigidModes).toBe([1, 2][wavenumber] ?? 0);
    expect(modes.warnings).toEqual([]);
  });
});

test("without the estimate, the frequencies are the same", async () => {
  const section = cylinder([0.3, 1.7, 1], [5, 5]);
  const [checked, bare] = [await solve(section), await solve(section, { estimate: false })];
  expect(bare.frequencies).toEqual(checked.frequencies);
  expect(checked.errorEstimate).toBeGreaterThan(0);
  expect(bare.errorEstimate).toBeNull();
  await expect(solve(section, { estimate: false, tolerance: 0.01 })).rejects.toThrow(/estimate/);
});

test.each([3, 30])("without the shapes, %i frequencies are the same", async (count) => {
  const section = cylinder([0.3, 1.7, 1], [3, 3]);
  const all = await solve(section, { count, estimate: false });
  const bare = await solve(section, { count, estimate: false, shapes: false });
  expect(worstError(bare.frequencies, all.frequencies)).toBeLessThan(1e-9);
  expect([all.shapes.length, bare.shapes.length]).toEqual([count, 0]);
});

test("a mesh that is solved again, with other supports or material, gives what it would afresh", async () => {
  const changes = [[["z"], 0.3], [["r", "theta"], 0.3], [[], 0.3], [["z"], 0.3], [["z"], 0.2]]; // prettier-ignore
  async function sweep(options) {
    const found = [];
    for (const [fixed, poissonRatio] of changes) {
      const section = cylinder([0.3, 1.7, 1], [3, 3], { 0: { fixed } });
      const given = { material: { ...material, poissonRatio }, wavenumber: 1, estimate: false };
      found.push((await solve(section, { ...given, ...options })).frequencies);
    }
    return found;
  }
  // A call with a signal always assembles its own matrices.
  expect(await sweep({})).toEqual(await sweep({ signal: new AbortController().signal }));
});

test("the error falls at about the fourth order", async () => {
  const exact = byRitz([0.3, 1.7, 1], { tolerance: 1e-7 });
  const [meshes, errors] = [[3, 6, 12], []]; // prettier-ignore
  for (const n of meshes)
    errors.push(worstError((await solve(cylinder([0.3, 1.7, 1], [n, n]))).frequencies, exact));
  expect(fittedSlope(meshes, errors)).toBeLessThan(-3);
  expect(errors[2]).toBeLessThan(5e-5);
});

describe("spheres", () => {
  test("a free one breathes as Lamb found, inside too", async () => {
    const x = findRoot((x) => (3.5 * Math.sin(x)) / 4 - j1(x), 2, 3);
    const { frequencies, shapes } = await solve([meridian(1, 14)]);
    const k = frequencies.findIndex((value) => Math.abs(value / (x * Math.sqrt(3.5)) - 1) < 5e-4);
    const surface = shapes[k]([1, 0]).r;
    expect(shapes[k]([0.3, 0.4]).z / surface).toBeCloseTo((0.8 * j1(x / 2)) / j1(x), 2);
    expect(shapes[k]([0, -1]).z / surface).toBeCloseTo(-1, 2);
  });

  test("a clamped one twists at the first zero of j₁, about any axis", async () => {
    const section = [meridian(1, 12, { fixed: CLAMPED })];
    const exact = findRoot(j1, 4, 5);
    const twist = await solve(section, { torsional: true, count: 1 });
    expect(nearestError(twist.frequencies, exact)).toBeLessThan(5e-4);
    expect(nearestError((await solve(section, { wavenumber: 1 })).frequencies, exact)).toBeLessThan(
      5e-4,
    );
  });

  test("a hollow one has its lowest mode at n = 0, 1 and 2", async () => {
    const lowest = [];
    for (const wavenumber of [0, 1, 2]) {
      lowest.push(
        (await solve([meridian(0.7, 12), meridian(1, 16)], { wavenumber, count: 1 }))
          .frequencies[0],
      );
    }
    expect(worstError(lowest, Array(3).fill(lowest[0]))).toBeLessThan(5e-4);
  });
});

test("a slender torus bends as a thin ring", async () => {
  const { frequencies } = await solve([{ curve: circle([1, 0], 0.02), elements: 16 }], {
    wavenumber: 2,
    count: 2,
  });
  const exact = [5.3, 5].map((divisor) => 0.06 * Math.sqrt(2.6 / divisor));
  expect(worstError(frequencies, exact)).toBeLessThan(3e-3);
});

test("a free mode carries no momentum", async () => {
  const { shapes } = await solve(cylinder([0, 1, 2], [3, 6]), { wavenumber: 1, count: 2 });
  // The first is symmetric about the middle, and the second is not. A rigid part would spoil that.
  const parities = shapes.map((shape) => shape([1, 0.2]).r / shape([1, 1.8]).r);
  expect(parities.map(Math.abs)).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(shapes[0]([0, 1]).theta).toBeCloseTo(-shapes[0]([0, 1]).r, 10);
});

test("a thin wall needs the sinh transformation", async () => {
  const size = [0.9995, 1.0005, 0.5];
  const exact = byRitz(size, { count: 2 });
  const run = async (nearQuadrature) =>
    worstError(
      (await solve(cylinder(size, [1, 40]), { nearQuadrature, count: 2 })).frequencies,
      exact,
    );
  expect(await run("sinh")).toBeLessThan(1e-4);
  expect(await run("gauss")).toBeGreaterThan(1e-2);
});

describe("tolerance", () => {
  test("is met, from a coarse start", async () => {
    const modes = await solve(cylinder([0, 1, 1], [1, 1]), {
      tolerance: 3e-4,
      wavenumber: 2,
      count: 3,
    });
    const error = worstError(modes.frequencies, byRitz([0, 1, 1], { wavenumber: 2, count: 3 }));
    expect(error).toBeLessThan(Math.min(3e-4, 2 * modes.error));
    expect(modes.error).toBeLessThan(3e-4);
  });

  test("is met on a clamped face", async () => {
    const section = cylinder([1, 2, 3], [1, 2], { 0: { fixed: CLAMPED } });
    const { frequencies } = await solve(section, { tolerance: 1e-4, torsional: true, count: 2 });
    expect(worstError(frequencies, [Math.PI / 6, Math.PI / 2])).toBeLessThan(1e-4);
  });

  test("throws when it is out of reach", async () => {
    const run = solve([meridian(1, 4)], { tolerance: 1e-7, maxUnknowns: 300 });
    await expect(run).rejects.toThrow(/not settled/);
  });
});

test("a mesh that is too coarse says so", async () => {
  const sparse = await solve(cylinder([0.3, 1.7, 1], [12, 12]), { interior: [], count: 12 });
  expect(sparse.warnings.join()).toMatch(/more interior points/);
  const rough = await solve(cylinder([0.3, 1.7, 1], [2, 2]), { count: 20 });
  expect(rough.warnings.join()).toMatch(/more elements/);
  const locked = await solve(cylinder([0.9995, 1.0005, 0.5], [2, 10], { 0: { fixed: ["z"] } }), {
    wavenumber: 2,
  });
  expect(locked.spurious[0].re).toBeLessThan(0);
  expect(locked.warnings.join()).toMatch(/Negative or complex.*wall is thick/);
  await expect(solve([meridian(1, 2)], { interior: [], count: 50 })).rejects.toThrow(
    /usable modes/,
  );
});

test.each([1, 2, 3, 4, 5, 6])(
  "units, place, order and direction don't matter (seed %i)",
  async (seed) => {
    const random = seededRandom(seed);
    const bore = seed % 2 ? 0 : 0.2 + random();
    const corners = [[bore, 0], [bore + 1 + random(), 0.3 * random()], [bore + 0.5 + random(), 1], [bore, 1 + random()]]; // prettier-ignore
    if (bore > 0) corners.push(corners[0]);
    const supports = { 1: { fixed: CLAMPED.filter(() => random() < 0.4) } };
    const options = { wavenumber: seed % 3, count: 3 };
    const first = await solve(path(corners, 3, supports), options);

    const [scale, stiffer, heavier] = [1, 2, 3].map(() => 10 ** (18 * random() - 9));
    const moved = path(
      corners.map(([r, z]) => [scale * r, scale * (z + 40)]),
      3,
      supports,
    )
      .map((piece) =>
        random() < 0.5 ? piece : { ...piece, curve: parametric((u) => piece.curve.point(1 - u)) },
      )
      .reverse();
    const other = { ...material, youngsModulus: 2.6 * stiffer, density: heavier };
    const second = await solve(moved, { ...options, material: other });
    const rescaled = second.frequencies.map(
      (value) => value * scale * Math.sqrt(heavier / stiffer),
    );
    expect(worstError(rescaled, first.frequencies)).toBeLessThan(1e-8);
  },
);

test("a chain with kinks, and one piece per element, give the same modes", async () => {
  const corners = linspace(-1, 1, 9).map((t) => [t * t === 1 ? 0 : Math.cos((t * Math.PI) / 2), t]);
  const pieces = path(corners, 1);
  const chain = parametric((u) => {
    const k = Math.min(7, Math.floor(8 * u));
    return pieces[k].curve.point(8 * u - k);
  });
  const [apart, joined] = [await solve(pieces), await solve([{ curve: chain, elements: 8 }])];
  expect(worstError(apart.frequencies, joined.frequencies)).toBeLessThan(1e-10);
});

test("a curve with an uneven pace gives a graded mesh", async () => {
  const section = cylinder([0, 1, 1], [6, 6]);
  section[0].curve = parametric((u) => segment([1, 0], [0, 0]).point(u ** 3));
  expect(
    worstError((await solve(section, { count: 2 })).frequencies, byRitz([0, 1, 1], { count: 2 })),
  ).toBeLessThan(2e-3);
});
