/** The built-in bodies. All their faces are exact, and free of poles. */
import { refuse, requireBetween, requireNonNegative } from "../../numerics/validate.js";
import { requireOptions, requirePositive } from "../../numerics/validate.js";
import type { FacedBody, ParametricFace } from "./face.js";
import { along, cross, distance, minus, requirePoint, unit, type Vector } from "./vector.js";

/** A cube's six faces. `place` maps a point of the unit cube to the body. */
function cubeFaces(place: (x: number, y: number, z: number) => Vector): ParametricFace[] {
  return ["Min", "Max"]
    .flatMap((end, side): ParametricFace[] => [
      { name: `x${end}`, point: (u, v) => place(side, u, v) },
      { name: `y${end}`, point: (u, v) => place(u, side, v) },
      { name: `z${end}`, point: (u, v) => place(u, v, side) },
    ])
    .sort((a, b) => a.name[0].localeCompare(b.name[0]));
}

/** The box between two opposite corners. Faces: xMin, xMax, yMin, yMax, zMin, zMax. */
export function box(corner: readonly number[], opposite: readonly number[]): FacedBody {
  const [a, b] = [requirePoint("corner", corner), requirePoint("opposite", opposite)];
  if (a.some((x, k) => x === b[k])) refuse("opposite", "apart from corner in x, y and z", opposite);
  const [x0, y0, z0] = a.map((x, k) => Math.min(x, b[k]));
  const [dx, dy, dz] = minus(a, b).map(Math.abs);
  return { faces: cubeFaces((x, y, z) => [x0 + x * dx, y0 + y * dy, z0 + z * dz]) };
}

/** One face, "surface", in six pieces: a cube's, projected at equal angles. */
export function sphere(centre: readonly number[], radius: number): FacedBody {
  const origin = requirePoint("centre", centre);
  requirePositive("radius", radius);
  const slope = (t: number): number => Math.tan((Math.PI / 2) * (t - 0.5));
  const faces = cubeFaces((x, y, z) => along(origin, unit([slope(x), slope(y), slope(z)]), radius));
  return { faces: faces.map((face) => ({ ...face, name: "surface" })) };
}

/** The cylinder whose axis runs between two points. Faces: side, bottom (at `from`), top. */
export function cylinder(
  from: readonly number[],
  to: readonly number[],
  radius: number,
): FacedBody {
  const [start, end] = [requirePoint("from", from), requirePoint("to", to)];
  if (distance(start, end) === 0) refuse("to", "a point other than from", to);
  requirePositive("radius", radius);
  const axis = minus(end, start);
  const first = unit(cross(axis, Math.abs(unit(axis)[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0]));
  const second = cross(unit(axis), first);
  const place = (x: number, y: number, height: number): Vector =>
    along(along(along(start, axis, height), first, radius * x), second, radius * y);

  // An end is a square of half-width CORE, and four pieces that blend its sides into the rim.
  const CORE = 0.45;
  const disc = (name: string, height: number): ParametricFace[] => [
    {
      name,
      density: [0.6, 0.6],
      point: (u, v) => place(CORE * (2 * u - 1), CORE * (2 * v - 1), height),
    },
    ...[
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ].map(([cos, sin]): ParametricFace => ({
      name,
      density: [0.75, 0.5],
      point(u, v) {
        const angle = (Math.PI / 2) * (u - 0.5);
        const x = (1 - v) * CORE + v * Math.cos(angle);
        const y = (1 - v) * CORE * (2 * u - 1) + v * Math.sin(angle);
        return place(cos * x - sin * y, sin * x + cos * y, height);
      },
    })),
  ];
  const side: ParametricFace = {
    name: "side",
    density: [3, 1.2],
    point: (u, v) => place(Math.cos(2 * Math.PI * u), Math.sin(2 * Math.PI * u), v),
  };
  return { faces: [side, ...disc("bottom", 0), ...disc("top", 1)] };
}

/** The dimensions of a bent pipe. */
export interface ElbowPipeOptions {
  /** The radius of the centre line, which starts at [bendRadius, 0, 0] and turns about the z axis. */
  bendRadius: number;
  outerRadius: number;
  innerRadius: number;
  /** In radians, up to π. Default: π/2. */
  angle?: number;
  /** The length of the straight pipe at each end. Default: 0. */
  legLength?: number;
}

/** A bent pipe. Faces: outer, inner, inlet (where the centre line starts), outlet. */
export function elbowPipe(options: ElbowPipeOptions): FacedBody {
  requireOptions("elbowPipe", options, [
    "bendRadius",
    "outerRadius",
    "innerRadius",
    "angle",
    "legLength",
  ]);
  const { bendRadius, outerRadius, innerRadius, angle = Math.PI / 2, legLength = 0 } = options;
  if (requirePositive("innerRadius", innerRadius) >= requirePositive("outerRadius", outerRadius)) {
    refuse("innerRadius", "less than outerRadius", innerRadius);
  }
  if (requirePositive("bendRadius", bendRadius) <= outerRadius) {
    refuse("bendRadius", "more than outerRadius", bendRadius);
  }
  requireBetween("angle", requirePositive("angle", angle), 0, Math.PI);
  requireNonNegative("legLength", legLength);

  /** Round the section by u; the section lies `beyond` along the tangent at the angle `turn`. */
  function place(radius: number, u: number, turn: number, beyond: number): Vector {
    const reach = bendRadius + radius * Math.cos(2 * Math.PI * u);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return [
      reach * cos - beyond * sin,
      reach * sin + beyond * cos,
      radius * Math.sin(2 * Math.PI * u),
    ];
  }
  const ends = [
    { name: "inlet", turn: 0, beyond: -legLength },
    { name: "outlet", turn: angle, beyond: legLength },
  ];
  const legDensity = Math.min(1, legLength / (bendRadius * angle));
  const wall = (name: string, radius: number): ParametricFace[] => [
    { name, density: [2, 1], point: (u, v) => place(radius, u, v * angle, 0) },
    ...(legLength > 0 ? ends : []).map(({ turn, beyond }): ParametricFace => ({
      name,
      density: [2, legDensity],
      point: (u, v) => place(radius, u, turn, v * beyond),
    })),
  ];
  const rims = ends.map(({ name, turn, beyond }): ParametricFace => ({
    name,
    density: [2, 0.25],
    point: (u, v) => place(innerRadius + v * (outerRadius - innerRadius), u, turn, beyond),
  }));
  return { faces: [...wall("outer", outerRadius), ...wall("inner", innerRadius), ...rims] };
}
