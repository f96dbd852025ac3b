import { expect, test } from "vitest";
import { arc, axisymmetricModes, axisymmetricStatics, circle } from "greenbook";
import { cylinder, material, meridian, path } from "./bodies";

const section = cylinder([1, 2, 1], [2, 2]);
const ring = (centre, elements) => [{ curve: circle([centre, 0], 1), elements }];

// prettier-ignore
test.each([
  [{ section: ring(0.5, 8) }, /section\[0\] has a negative radius/],
  [{ section: ring(1, 8) }, /touches the axis/],
  [{ section: ring(3, 1) }, /turns too far/],
  [{ section: section.slice(1) }, /open at/],
  [{ section: [{ curve: arc([0, 0], 1, 0, Math.PI / 2), elements: 4 }] }, /open at/],
  [{ section: path([[1, 0], [2, 1], [2, 0], [1, 1], [1, 0]], 2) }, /crosses/],
  [{ section: path([[0, 0], [1, 0], [0, 1], [0, 0]], 2) }, /section\[2\] lies on the axis/],
  [{ section: path([[0, 0], [1, 0], [1, 1], [0, 0]], 2) }, /single point/],
  [{ section: [meridian(1, 2), meridian(0.999, 9)] }, /too loosely/],
  [{ section: [] }, /section must be/],
  [{ section: [meridian(1, 1e7)] }, /too large/],
  [{ section: [meridian(1, 4, { fixed: ["x"] })] }, /section\[0\].fixed must be one of/],
  [{ section: [meridian(1, 4, { pressure: 1 })] }, /no option "pressure"/],
  [{ material: { ...material, poissonRatio: 0.5 } }, /poissonRatio/],
  [{ material: { ...material, poissonRatio: -1 } }, /poissonRatio/],
  [{ material: { ...material, density: undefined } }, /density/],
  [{ interior: [[1.5, 0.5], [1.2, 0.2], [1.5, 0.5]] }, /interior\[2\].*duplicate of interior\[0\]/],
  [{ interior: [[0.5, 0.5]] }, /outside the section/],
  [{ interior: [[1, 0.3]] }, /on the section's boundary/],
  [{ interior: [[1.5, NaN]] }, /interior\[0\] must be a point/],
  [{ interior: [], tolerance: 1e-3 }, /can't be used with interior/],
  [{ wavenumber: 1.5 }, /wavenumber/],
  [{ wavenumber: 1, torsional: true }, /0 for torsional/],
  [{ count: 0 }, /count/],
  [{ shapes: 0 }, /shapes/],
])("bad input %# is refused", async (change, message) => {
  await expect(axisymmetricModes({ material, section, ...change })).rejects.toThrow(message);
});

test("a load that isn't finite, and a point outside, are refused", async () => {
  const problem = { material, section: [meridian(1, 4, { pressure: 1 })] };
  const singular = axisymmetricStatics({ ...problem, bodyForce: { r: (r) => 1 / r } });
  await expect(singular).rejects.toThrow(/bodyForce.r at \(0, -1\)/);
  const { displacement } = await axisymmetricStatics(problem);
  for (const point of [[1, 1], [-0.1, 0]]) expect(() => displacement(point)).toThrow(/outside/); // prettier-ignore
});
