import { expect, test } from "vitest";
import {
  axisymmetricModes,
  axisymmetricStatics,
  ConvergenceError,
  parametric,
  rotatingSphere,
} from "greenbook";
import { largest } from "../geometry/largest.js";
import { byRitz, CLAMPED, cylinder, material, meridian, path, worstError } from "./bodies";

const unmeshed = (section) => section.map((piece) => ({ ...piece, elements: undefined }));
const body = (size, extras) => unmeshed(cylinder(size, [1, 1], extras));

test.each([
  [0, { wavenumber: 0 }],
  [0, { wavenumber: 1 }],
  [0, { wavenumber: 5, count: 2 }],
  [0.5, { torsional: true }],
])("a free cylinder of bore %f reaches 1e-6, with %o", async (bore, options) => {
  const modes = await axisymmetricModes({
    material,
    section: body([bore, 1, 2]),
    accuracy: 1e-6,
    ...options,
  });
  const exact = byRitz([bore, 1, 2], { ...options, tolerance: 1e-7 });
  expect(worstError(modes.frequencies, exact)).toBeLessThan(1e-6);
  expect(modes.errorEstimate).toBeLessThanOrEqual(1e-6);
  expect([modes.warnings, modes.spurious]).toEqual([[], []]);
});

test("its shapes and its mesh mean what they do on a given mesh", async () => {
  const problem = { material, wavenumber: 1, count: 1 };
  const { shapes, mesh, rigidModes } = await axisymmetricModes({
    ...problem,
    section: body([0, 1, 3]),
    accuracy: 1e-5,
  });
  const given = await axisymmetricModes({ ...problem, section: cylinder([0, 1, 3], [4, 12]) });
  const points = [...mesh.outlines[0], ...mesh.interior];
  expect(largest(points.flatMap((point) => Object.values(shapes[0](point))))).toBeCloseTo(1, 6);
  expect([mesh.outlines[0][0], mesh.outlines[0].at(-1), rigidModes]).toEqual([[0, 0], [0, 3], 2]); // prettier-ignore
  const ratio = (shape) => shape([0.3, 1.4]).r / shape([1, 0]).z;
  expect(ratio(shapes[0])).toBeCloseTo(ratio(given.shapes[0]), 2);
});

test("a clamped wire and a clamped plate, 200 to 1, reach 1e-3", async () => {
  const solve = async (section, wavenumber) =>
    (await axisymmetricModes({ material, section, wavenumber, count: 1, accuracy: 1e-3 }))
      .frequencies;
  const wire = await solve(body([0, 0.0025, 1], { 0: { fixed: CLAMPED } }), 1);
  expect(worstError(wire, [3.516015 * 0.00125 * Math.sqrt(2.6)])).toBeLessThan(1e-3);
  const plate = await solve(body([0, 1, 0.01], { 1: { fixed: CLAMPED } }), 0);
  expect(worstError(plate, [10.215826 * 0.01 * Math.sqrt(2.6 / 12 / 0.91)])).toBeLessThan(1e-3);
});

test("the rotating sphere and Lamé's hollow one reach 1e-8", async () => {
  const points = [[0, 1], [0, 0.7], [0.6, 0.8], [0.9, 0.1], [1 - 1e-7, 0]]; // prettier-ignore
  const miss = ({ displacement }, exact) =>
    largest(points.flatMap((p) => ["r", "z"].map((c) => displacement(p)[c] - exact(p)[c])));
  const spin = {
    material,
    section: unmeshed([meridian(1)]),
    bodyForce: { r: (r) => r },
    accuracy: 1e-8,
  };
  expect(
    miss(await axisymmetricStatics(spin), rotatingSphere({ material, radius: 1, speed: 1 })),
  ).toBeLessThan(1e-9);
  const section = unmeshed([meridian(1), meridian(0.5, 1, { pressure: 7 })]);
  const lame = ([r, z], stretch = 1 / 6.5 + 0.25 / Math.hypot(r, z) ** 3) => ({
    r: stretch * r,
    z: stretch * z,
  });
  expect(miss(await axisymmetricStatics({ material, section, accuracy: 1e-8 }), lame)).toBeLessThan(
    5e-9,
  );
});

test("a change of support within a face is refined, as at a rigid punch", async () => {
  const corners = [[0, 0], [1, 0], [1, 1], [0.5, 1], [0, 1]]; // prettier-ignore
  const solve = (accuracy) => {
    const section = unmeshed(
      path(corners, 1, { 0: { fixed: CLAMPED }, 3: { displacement: { z: -1 } } }),
    );
    return axisymmetricStatics({ material, section, accuracy });
  };
  const [loose, tight] = [await solve(1e-3), await solve(1e-5)];
  const near = [0.5 + 1e-6, 0.5001, 0.51, 0.7, 1].map((r) => [r, 1]);
  expect(largest(near.map((p) => loose.displacement(p).z - tight.displacement(p).z))).toBeLessThan(
    1e-3,
  );
  // The surface leaves a smooth punch as the root of the distance.
  const rise = (gap) => tight.displacement([0.5 + gap, 1]).z + 1;
  expect(rise(4e-4) / rise(1e-4)).toBeCloseTo(2, 2);
});

test("kinks and an uneven pace within one curve are found", async () => {
  const faces = cylinder([0, 1, 2], [1, 1]);
  const curve = parametric((u, k = Math.min(2, Math.floor(3 * u * u))) =>
    faces[k].curve.point(3 * u * u - k),
  );
  const { frequencies } = await axisymmetricModes({
    material,
    section: [{ curve }],
    count: 2,
    accuracy: 1e-5,
  });
  expect(worstError(frequencies, byRitz([0, 1, 2], { count: 2, tolerance: 1e-6 }))).toBeLessThan(
    1e-5,
  );
});

test("what is out of reach is refused, with what was reached", async () => {
  const post = { material, section: body([0, 1, 2], { 0: { fixed: CLAMPED } }), count: 1 };
  const error = await axisymmetricModes({ ...post, accuracy: 1e-10, maxUnknowns: 600 }).catch(
    (e) => e,
  );
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.reached).toBeLessThan(1e-2);
  const foil = axisymmetricModes({ material, section: body([0, 1, 1e-6]), accuracy: 1e-3 });
  await expect(foil).rejects.toThrow(/too thin/);
});

test("it reports progress, and stops on a signal", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "factoring" && controller.abort();
  const run = axisymmetricModes({
    material,
    section: body([0, 1, 2]),
    accuracy: 1e-6,
    onProgress,
    signal: controller.signal,
  });
  await expect(run).rejects.toMatchObject({ name: "AbortError" });
});

test.each([
  [{}, /section\[0\].elements must be.*unless accuracy/],
  [{ accuracy: 0 }, /accuracy must be/],
  [{ accuracy: 1e-3, tolerance: 1e-3 }, /tolerance can't be used with accuracy/],
  [{ accuracy: 1e-3, interior: [] }, /interior can't be used with accuracy/],
])("%o is refused", async (options, message) => {
  await expect(
    axisymmetricModes({ material, section: body([0, 1, 2]), ...options }),
  ).rejects.toThrow(message);
});
