/** The constants of any open section of straight thin walls, by Vlasov's theory. */
import { readList, refuse, requireFinite } from "../../numerics/validate.js";
import { requireOptions, requirePositive } from "../../numerics/validate.js";
import type { ThinWalledSection } from "./sections.js";
import { walkWalls, type Strip, type Wall } from "./wall-tree.js";

/** A wall's centre line, from one point [x, y] to another. */
export interface SectionWall {
  from: readonly number[];
  to: readonly number[];
  thickness: number;
}

const MAX_WALLS = 2000;

function readWall(name: string, wall: SectionWall): Wall {
  requireOptions(name, wall, ["from", "to", "thickness"]);
  const [from, to] = (["from", "to"] as const).map((end) => {
    const point = readList(`${name}.${end}`, wall[end], requireFinite);
    return point.length === 2 ? point : refuse(`${name}.${end}`, "a point [x, y]", wall[end]);
  });
  return { from, to, thickness: requirePositive(`${name}.thickness`, wall.thickness) };
}

/** ∫ f·g dA, for two functions that are given at the joints and linear along each strip. */
function integral(strips: Strip[], f: number[], g: number[]): number {
  return strips.reduce(
    (sum, { start: i, end: j, area }) =>
      sum + (area * (f[i] * (2 * g[i] + g[j]) + f[j] * (g[i] + 2 * g[j]))) / 6,
    0,
  );
}

/** The centroid and the shear centre are in the walls' coordinates. */
export function thinWalledSection(section: { walls: readonly SectionWall[] }): ThinWalledSection {
  requireOptions("thinWalledSection", section, ["walls"]);
  const walls = readList("walls", section.walls, readWall);
  if (walls.length < 1 || walls.length > MAX_WALLS) {
    refuse("walls", `a list of 1 to ${MAX_WALLS} walls`, section.walls);
  }
  const { joints, strips } = walkWalls(walls);
  const ones = joints.map(() => 1);
  const area = integral(strips, ones, ones);
  const mean = (f: number[]): number => integral(strips, f, ones) / area;
  const [cx, cy] = [0, 1].map((axis) => mean(joints.map((point) => point[axis])));
  const [dx, dy] = [joints.map(([x]) => x - cx), joints.map(([, y]) => y - cy)];

  // In the principal axes u and v, the two conditions on the shear centre come apart.
  const spread = integral(strips, dx, dx) - integral(strips, dy, dy);
  const angle = Math.atan2(2 * integral(strips, dx, dy), spread) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const u = dx.map((x, i) => cos * x + sin * dy[i]);
  const v = dx.map((x, i) => cos * dy[i] - sin * x);
  const [uu, vv] = [integral(strips, u, u), integral(strips, v, v)];

  // The sectorial coordinate ω is twice the area that a ray from the centroid sweeps.
  const swept = joints.map(() => 0);
  for (const { start: i, end: j } of strips) swept[j] = swept[i] + u[i] * v[j] - v[i] * u[j];
  // About the shear centre, ω is orthogonal to 1, u and v. A flat section has it at its walls'
  // centroid, weighted with t³, since they then resist by their own bending alone.
  const isFlat = vv < 1e-20 * uu;
  const plates = strips.map((strip) => ({ ...strip, area: strip.area * strip.thickness ** 2 }));
  const torsionConstant = integral(plates, ones, ones) / 3;
  const su = isFlat
    ? integral(plates, u, ones) / (3 * torsionConstant)
    : integral(strips, swept, v) / vv;
  const sv = -integral(strips, swept, u) / uu;
  const level = mean(swept);
  const omega = swept.map((value, i) => value - level - su * v[i] + sv * u[i]);
  const polarMoment = uu + vv + area * (su ** 2 + sv ** 2);
  const warping = integral(strips, omega, omega);
  return {
    area,
    torsionConstant,
    // Walls that all meet in one point don't warp, and what is left is rounding.
    warpingConstant: warping < (1e-20 * polarMoment ** 2) / area ? 0 : warping,
    polarMoment,
    warpingFactor: 1,
    centroid: [cx, cy],
    shearCentre: [cx + cos * su - sin * sv, cy + sin * su + cos * sv],
  };
}
