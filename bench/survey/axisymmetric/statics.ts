// Static problems with exact solutions, and with manufactured ones.
import { axisymmetricStatics, findRoot, linspace, rotatingSphere } from "greenbook";
import type { AxisymmetricStaticInput, CylindricalVector } from "greenbook";
import type { SurveyCase } from "../../harness/survey.js";
import { cylinder, polygon, round, type Draw, type Face, type Family } from "./draw.js";
import { exp, manufacture, power, sum, times, type Jet } from "./manufactured.js";

type Exact = (point: readonly number[]) => Partial<CylindricalVector>;

/** The error is taken at `points`, and unless `only` is set, along each piece too. */
function staticCase(
  name: string,
  problem: AxisymmetricStaticInput,
  exact: Exact,
  points: number[][] = [],
  only = false,
): SurveyCase {
  const mesh = problem.section.map(({ elements }) => elements ?? "").join(" ");
  const along = problem.section.flatMap(({ curve }) =>
    linspace(0, 1, only ? 2 : 98).map((u) => curve.point(u)),
  );
  return {
    name: `${name}, n = ${problem.wavenumber ?? 0}, ${problem.accuracy?.toExponential(0) ?? mesh}`,
    accuracy: problem.accuracy,
    async run() {
      const { displacement, warnings, errorEstimate } = await axisymmetricStatics(problem);
      let [miss, largest] = [0, 0];
      for (const point of only ? points : [...along, ...points]) {
        const [ours, right] = [displacement(point), exact(point)];
        for (const c of ["r", "theta", "z"] as const) {
          miss = Math.max(miss, Math.abs(ours[c] - (right[c] ?? 0)));
          largest = Math.max(largest, Math.abs(right[c] ?? 0));
        }
      }
      return { error: miss / largest, warnings, errorEstimate };
    },
  };
}

interface Made {
  name: string;
  faces: Face[];
  /** For each face. */
  fine: number[];
  /** The face whose displacement is given. The others have their traction. */
  held: number;
  wavenumber: number;
  field: (r: Jet, z: Jet) => (Jet | number)[];
  /** With a body force, the error is also taken here. */
  inside?: number[];
  best: number;
}

function manufactured(
  draw: Draw,
  { name, faces, fine, held, wavenumber, field, inside, best }: Made,
): SurveyCase {
  const { material, length, level, elements } = draw;
  const made = manufacture(field, material, wavenumber, draw);
  const section = faces.map(({ curve, normal }, i) => {
    const [count, closed] = [elements(fine[i]), faces.length < 3];
    const load = i === held ? { displacement: made.held } : { traction: made.traction(normal) };
    return { curve, elements: count && count + (closed ? 5 : 0), ...load };
  });
  const problem = {
    material,
    section,
    wavenumber,
    bodyForce: inside && made.bodyForce,
    ...draw.options(best),
  };
  return staticCase(
    name,
    problem,
    made.displacement,
    inside && [[length * inside[0], length * inside[1] + level]],
  );
}

/** The gradient of rⁿ / R²ⁿ⁺¹, about a point of the axis. It needs no body force. */
const pole =
  (n: number, height: number): Made["field"] =>
  (r, z) => {
    const up = sum(z, -height);
    const squared = sum(times(r, r), times(up, up));
    const round = n === 0 ? 0 : times(n, power(r, n - 1), power(squared, -n - 0.5));
    const outwards = times(-2 * n - 1, power(r, n), power(squared, -n - 1.5));
    return [sum(round, times(outwards, r)), times(-1, round), times(outwards, up)];
  };

const lame: Family = (draw) => {
  const { material, length, level, elements, between } = draw;
  const { youngsModulus: E, poissonRatio: nu } = material;
  const a = 1 - between(0.02, 0.8);
  const section = [1, a].map((radius) => {
    const count = elements(18);
    return {
      curve: round(draw, [0, 0], radius).curve,
      elements: count && count + 2,
      pressure: radius < 1 ? E : 0,
    };
  });
  return staticCase(
    `hollow sphere of bore ${a.toPrecision(2)}`,
    { material, section, ...draw.options(1e-7) },
    ([r, z]) => {
      const stretch =
        (a ** 3 / (1 - a ** 3)) *
        (1 - 2 * nu + (1 + nu) / 2 / (Math.hypot(r, z - level) / length) ** 3);
      return { r: stretch * r, z: stretch * (z - level) };
    },
  );
};

const spinning: Family = (draw) => {
  const { material, length, level, elements } = draw;
  const count = elements(20);
  const section = [{ curve: round(draw, [0, 0], 1).curve, elements: count && count + 1 }];
  const bodyForce = { r: (r: number) => material.density * r };
  const exact = rotatingSphere({ material, radius: length, speed: 1 });
  const problem = { material, section, bodyForce, ...draw.options(1e-7) };
  return staticCase("spinning sphere", problem, ([r, z]) => exact([r, z - level]), [
    [length / 2, level],
  ]);
};

const cavity: Family = (draw) => {
  const [gap, radius, wavenumber] = [
    draw.between(2e-3, 0.3),
    draw.between(0.2, 0.5),
    draw.pick([0, 1, 2]),
  ];
  const height = 1 - gap - radius;
  return manufactured(draw, {
    name: `cavity ${gap.toPrecision(2)} from the surface`,
    faces: [round(draw, [0, 0], 1), round(draw, [0, height], radius, -1)],
    fine: [45, 25],
    held: draw.pick([0, 1]),
    wavenumber,
    field: pole(wavenumber, height),
    best: 1e-6,
  });
};

/** A pole just above a stepped shaft or a cone loads it in a narrow spot. */
const spot: Family = (draw) => {
  const [width, wavenumber] = [draw.between(0.005, 0.5), draw.pick([0, 1, 3])];
  // prettier-ignore
  const corners = draw.pick([
    [[0, 0], [1, 0], [1, 0.5], [0.5, 0.5], [0.5, 1], [0, 1]],
    [[0, 0], [0.4, 0], [1, 1], [0, 1]],
  ]);
  const faces = polygon(draw, corners);
  const fine = faces.map((_, i) => (i === faces.length - 1 ? 40 : 8));
  const [name, field] = [`spot ${width.toPrecision(2)} wide`, pole(wavenumber, 1 + width)];
  return manufactured(draw, { name, faces, fine, held: 0, wavenumber, field, best: 1e-6 });
};

/** A bump on a smooth field, within a tube or a torus. */
const bump: Family = (draw) => {
  const [width, wavenumber] = [draw.between(0.03, 1.5), draw.pick([0, 1, 2])];
  const inside = [1.3 + 0.4 * draw.random(), 0.3 + 0.4 * draw.random()];
  const faces = draw.pick([cylinder(draw, 1, 2, 1), [round(draw, [1.5, 0.5], 0.5)]]);
  const field: Made["field"] = (r, z) => {
    const squared = sum(power(sum(r, -inside[0]), 2), power(sum(z, -inside[1]), 2));
    const height = exp(times(squared, -1 / width ** 2));
    return [
      sum(height, times(0.2, r, z)),
      times(0.5, height),
      sum(times(-1, height), times(0.1, r)),
    ];
  };
  const fine = faces.map(() => 28 / faces.length);
  const name = `body force ${width.toPrecision(2)} wide`;
  return manufactured(draw, { name, faces, fine, held: 0, wavenumber, field, inside, best: 1e-4 });
};

/** Saint-Venant's flexure of a rod, and the bending of a plate, each held at its exact values. */
const slender: Family = (draw) => {
  const [ratio, nu] = [draw.between(10, 250), draw.material.poissonRatio];
  const h = 1 / ratio;
  const rod: Made["field"] = (r, z) => {
    const w = times(z, z, sum(3, times(-1, z)));
    const poisson = times(3 * nu, r, r, sum(1, times(-1, z)));
    const warping = sum(
      times(-1.5, r, r),
      ((4.5 + 3 * nu) * h * h) / 4,
      times(z, sum(-6, times(3, z))),
    );
    return [sum(w, poisson), sum(times(-1, w), poisson), times(r, warping)];
  };
  const plate: Made["field"] = (r, top) => {
    const [z, rest] = [sum(top, -h / 2), sum(1, times(-1, r, r))];
    const shear = times(32 / (1 - nu), sum(times((2 - nu) / 6, z, z), (-h * h) / 4));
    const thinning = times((4 * nu) / (1 - nu), z, z, sum(-1, times(2, r, r)));
    return [times(r, z, sum(times(4, rest), shear)), 0, sum(times(rest, rest), thinning)];
  };
  const along = Math.min(80, 2 * ratio);
  const name = `of ${ratio.toFixed(0)} to 1`;
  return manufactured(
    draw,
    draw.pick<Made>([
      {
        name: `rod ${name}`,
        faces: cylinder(draw, 0, h / 2, 1),
        fine: [2, along, 2],
        held: 0,
        wavenumber: 1,
        field: rod,
        best: 1e-4,
      },
      {
        name: `plate ${name}`,
        faces: cylinder(draw, 0, 1, h),
        fine: [along / 2, 2, along / 2],
        held: 1,
        wavenumber: 0,
        field: plate,
        inside: [0.1, h / 2],
        best: 1e-4,
      },
    ]),
  );
};

/** Bessel's integral, by the trapezoidal rule. */
function bessel(order: number, x: number): number {
  const count = Math.ceil(0.6 * x + 20);
  let total = 0;
  for (let i = 0; i < count; i++) {
    const angle = (Math.PI * (i + 0.5)) / count;
    total += Math.cos(order * angle - x * Math.sin(angle));
  }
  return total / count;
}
let roots: number[] | undefined;

/** A band of pressure on a tall column in a smooth sleeve, by a Fourier–Bessel series. */
const punch: Family = (draw) => {
  const { material, length, level, elements, between, pick, random } = draw;
  const { youngsModulus: E, poissonRatio: nu } = material;
  const from = pick([0, 0.5 * random()]);
  const to = from + between(0.01, 0.5);
  const pressure = (r: number): number => (r >= from * length && r < to * length ? E : 0);
  const section = cylinder(draw, 0, 1, 5).map(({ curve }, i) => ({
    curve,
    elements: elements([4, 20, 30][i]),
    ...[{ fixed: ["z"] as const }, { fixed: ["r"] as const }, { pressure }][i],
  }));
  const exact: Exact = ([x, y]) => {
    const [r, z] = [x / length, (y - level) / length];
    roots ??= linspace(1, 200, 200).map((m) =>
      findRoot((k) => bessel(1, k), m * Math.PI, (m + 0.5) * Math.PI),
    );
    const u = { r: 0, z: (-(to * to - from * from) * z * (1 - 2 * nu)) / (1 - nu) };
    for (const k of roots) {
      const depth = k * (5 - z);
      const load =
        (2 * (to * bessel(1, k * to) - from * bessel(1, k * from))) / (k * bessel(0, k) ** 2);
      u.r -= (load / k) * Math.exp(-depth) * bessel(1, k * r) * (1 - 2 * nu - depth);
      u.z -= (load / k) * Math.exp(-depth) * bessel(0, k * r) * (2 - 2 * nu + depth);
    }
    return { r: (1 + nu) * length * u.r, z: (1 + nu) * length * u.z };
  };
  const points = [0, from, (from + to) / 2, to, 0.9].flatMap((r) =>
    [4.98, 3].map((z) => [length * r, length * z + level]),
  );
  const name = `pressure from ${from.toPrecision(2)} to ${to.toPrecision(2)}`;
  return staticCase(name, { material, section, ...draw.options(1e-5) }, exact, points, true);
};

export const STATIC_FAMILIES = [lame, spinning, punch, spot, cavity, slender, bump];
