// Heat problems with exact solutions, over shapes, units, load widths, times and meshes.
import {
  box,
  coolingBySeries,
  cylinder,
  elbowPipe,
  linspace,
  seededRandom,
  solveHeat,
  sphere,
} from "greenbook";
import type { ComplexNumber, FacedBody, TimedHeatCondition, TimedHeatProblem } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";
import { band, bell, duhamel, walled, type Profile } from "./heat-exact.js";

type Point = readonly number[];

interface Exact {
  name: string;
  problem: Omit<TimedHeatProblem, "diffusivity">;
  /** Points inside, or of special interest. Points all over the surface are added. */
  points: Point[];
  exact(point: Point, t: number): number;
  /** The least `accuracy` that is asked of it, so that the survey stays quick. */
  finest?: number;
}

/** Random numbers, and the units of one problem: it is `size` long, and its diffusivity is `a`. */
interface Dice {
  between(low: number, high: number): number;
  spread(low: number, high: number): number;
  pick<T>(list: T[]): T;
  size: number;
  a: number;
  origin: Point;
}

const { PI, exp, hypot, sin, abs } = Math;
const brief = (x: number): string => x.toPrecision(2);
const minus = (p: Point, q: Point): number[] => p.map((x, k) => x - q[k]);
const plus = (p: Point, q: Point): number[] => p.map((x, k) => x + q[k]);
const cooled = (coefficient: number): TimedHeatCondition =>
  coefficient === Infinity ? { temperature: 0 } : { convection: { coefficient, ambient: 0 } };
const cooling = (
  shape: "slab" | "cylinder",
  position: number,
  fourier: number,
  biot: number,
): number =>
  biot ? coolingBySeries({ shape, position: Math.min(1, abs(position)), fourier, biot }).value : 1;

function inBox({ between, origin }: Dice, sides: number[]): { body: FacedBody; points: Point[] } {
  const points = Array.from({ length: 6 }, () =>
    plus(
      origin,
      sides.map((side) => between(0, side)),
    ),
  );
  return { body: box(origin, plus(origin, sides)), points };
}

/** A block, a plate or a bar that cools through some of its faces. */
function coolingBox(dice: Dice): Exact {
  const { spread, pick, size, a, origin } = dice;
  const thin = 1 / spread(5, 200);
  const shape = pick([
    [1, spread(0.4, 1), spread(0.4, 1)],
    [1, spread(0.4, 1), thin],
    [1, thin, thin],
  ]);
  const sides = shape.map((side) => side * size);
  const biots = shape.map((side, k) =>
    k ? pick([0, spread(0.3, 10) * side ** 2]) : pick([Infinity, spread(1, 30)]),
  );
  const fourier = spread(3e-4, 0.3);
  const faces = [0, 1, 2]
    .filter((k) => biots[k])
    .map((k) => [`${"xyz"[k]}Max`, cooled(biots[k] / sides[k])]);
  const { body, points } = inBox(dice, sides);
  return {
    name: `box ${shape.map(brief).join(" × ")} at ${brief(fourier)}`,
    problem: {
      body,
      initial: 1,
      boundary: Object.fromEntries(faces),
      times: [(fourier * size ** 2) / a],
    },
    points,
    exact: (p, t) =>
      sides.reduce(
        (u, L, k) => u * cooling("slab", (p[k] - origin[k]) / L, (a * t) / L ** 2, biots[k]),
        1,
      ),
  };
}

/** A wire, a billet or a disc. */
function coolingCylinder({ spread, pick, size, a, origin }: Dice): Exact {
  const [R, H] = pick([
    [0.5 / spread(5, 200), 1],
    [0.5, spread(0.4, 1)],
    [0.5, 1 / spread(5, 200)],
  ]).map((x) => x * size);
  const hard = pick([Infinity, spread(1, 30)]);
  const [side, top] =
    R < H
      ? [pick([0, spread(1, 5) * (R / H) ** 2]), hard]
      : [hard, pick([0, spread(1, 5) * (H / R) ** 2])];
  const fourier = spread(0.003, 0.2);
  return {
    name: `cylinder ${brief(H / (2 * R))} diameters long at ${brief(fourier)}`,
    problem: {
      body: cylinder(origin, plus(origin, [0, 0, H]), R),
      initial: 1,
      boundary: { side: cooled(side / R), top: cooled(top / H) },
      times: [(fourier * size ** 2) / a],
    },
    points: [0.1, 0.5, 0.9].map((z) => plus(origin, [0.3 * z * R, 0, z * H])),
    exact(p, t) {
      const [x, y, z] = minus(p, origin);
      return (
        cooling("cylinder", hypot(x, y) / R, (a * t) / R ** 2, side) *
        cooling("slab", z / H, (a * t) / H ** 2, top)
      );
    },
    finest: 1e-3,
  };
}

/** A step, a pulse, a noisy record or a cycle, up to the time `end`. */
function course(
  { between, spread, pick }: Dice,
  end: number,
): {
  name: string;
  history?: { times: number[]; values: number[] } | ((t: number) => number);
  f?: (t: number) => number;
  breaks?: number[];
} {
  const name = pick(["pulse", "record", "cycle"]);
  if (name === "cycle") {
    const periods = spread(1, 20);
    const f = (t: number): number => sin((2 * PI * periods * t) / end);
    return { name, history: f, f, breaks: linspace(0, end, 81) };
  }
  const length = end * spread(0.003, 0.9);
  const times = name === "pulse" ? [0, length, length, 2 * end] : linspace(0, 1.01 * end, 60);
  const values = name === "pulse" ? [1, 1, 0, 0] : times.map(() => between(-0.5, 1));
  const f = (t: number): number => {
    const i = times.findLastIndex((time) => time <= t);
    return values[i] + ((values[i + 1] - values[i]) * (t - times[i])) / (times[i + 1] - times[i]);
  };
  return { name, history: { times, values }, f, breaks: times };
}

/** A spot or a strip of flux, a Gaussian source or a Gaussian start, in an insulated box. */
function loadedBox(dice: Dice, kind: "spot" | "strip" | "source" | "initial" | "history"): Exact {
  const { between, spread, pick, size, a, origin } = dice;
  const sides = [1, between(0.6, 1), kind === "spot" ? pick([1, 0.5, 0.05]) : between(0.5, 1)].map(
    (x) => x * size,
  );
  const onFace = kind !== "source" && kind !== "initial";
  const width =
    size *
    {
      spot: spread(0.015, 0.4),
      strip: spread(0.002, 0.2),
      history: spread(0.2, 2),
      source: spread(0.05, 0.3),
      initial: spread(0.05, 0.3),
    }[kind];
  const centre = sides.map((side, k) => (onFace && k === 2 ? 0 : side * between(0.25, 0.75)));
  const profiles = sides.map((side, k): Profile => {
    if (onFace && k === 2) return walled(bell(0, 0), side);
    if (kind === "strip" && k === 0)
      return walled(band(centre[0] - width, centre[0] + width), side);
    return width > 0.5 * size || kind === "strip"
      ? () => 1 / side
      : walled(bell(centre[k], width), side);
  });
  const shape = (...p: number[]): number =>
    profiles.reduce(
      (all, profile, k) => (onFace && k === 2 ? all : all * profile(p[k] - origin[k], 0)),
      1,
    );
  const fourier = spread(0.002, 3);
  const end = (fourier * size ** 2) / a;
  const {
    name = "",
    history,
    f,
    breaks,
  } = kind === "history" ? course(dice, end) : ({} as Partial<ReturnType<typeof course>>);
  const flux = history ? { history, shape } : shape;
  const { body, points } = inBox(dice, sides);
  const impulse = (p: Point, t: number): number =>
    profiles.reduce((all, profile, k) => all * profile(p[k] - origin[k], a * t), 1);
  return {
    name: `${kind} ${name} ${brief(width / size)} wide, ${brief(sides[2] / size)} deep, at ${brief(fourier)}`,
    problem: {
      body,
      times: history ? [0.37 * end, end] : [end],
      ...(onFace ? { boundary: { zMin: { flux } } } : { [kind]: shape }),
    },
    points: [
      ...points,
      ...[0, 0.7, 1.5].map((k) =>
        plus(origin, centre.with(0, Math.min(size, centre[0] + k * width))),
      ),
    ],
    exact: (p, t) =>
      kind === "initial" ? impulse(p, t) : a * duhamel((lag) => impulse(p, lag), t, f, breaks),
    finest: onFace && width < 0.1 * size ? 1e-2 : 1e-3,
  };
}

/** A curved body, with points in it and a point outside the solid. The cavity may nearly touch. */
function curved({ between, spread, pick, size, origin }: Dice): {
  name: string;
  body: FacedBody;
  points: Point[];
  outside: Point;
} {
  const at = (...p: number[]): Point =>
    plus(
      origin,
      p.map((x) => x * size),
    );
  const gap = spread(0.003, 0.25);
  const cavity = sphere(at(0.25 - gap, 0, 0), 0.25 * size).faces.map((face) => ({
    ...face,
    name: "cavity",
  }));
  const wall = spread(0.01, 0.1);
  const pipe = elbowPipe({
    bendRadius: 0.7 * size,
    outerRadius: 0.25 * size,
    innerRadius: (0.25 - wall) * size,
  });
  const inWall = [0.1, 0.4, 0.77].map((t) => {
    const [outer, inner] = pipe.faces.slice(0, 2).map((face) => face.point(t, t));
    return plus(outer, inner).map((x) => x / 2);
  });
  const away = between(0.7, 1.2);
  return pick([
    {
      name: "ball",
      body: sphere(origin, size / 2),
      points: [at(0, 0, 0), at(0.3, 0.1, 0.2), at(0.47, 0.05, 0.1)],
      outside: at(away, 0.1, 0),
    },
    {
      name: `cavity ${brief(gap)} from the surface`,
      body: { faces: [...sphere(origin, size / 2).faces, ...cavity] },
      points: [at(0.5 - gap / 2, 0, 0), at(-0.4, 0, 0)],
      outside: at(0.22 - gap, 0, 0),
    },
    { name: `pipe with a wall of ${brief(wall)}`, body: pipe, points: inWall, outside: [0, 0, 0] },
  ]);
}

/** An impulse of heat outside the solid, with its own flux or temperature on every face. */
function impulseOutside(dice: Dice): Exact {
  const { spread, pick, size, a } = dice;
  const { name, body, points, outside } = curved(dice);
  const temperature = (s: ComplexNumber, p: Point): ComplexNumber => {
    const r = hypot(...minus(p, outside));
    return s
      .over(a)
      .sqrt()
      .times(-r)
      .exp()
      .over(4 * PI * a * r);
  };
  const flux = (s: ComplexNumber, p: Point, n: Point): ComplexNumber => {
    const arm = minus(p, outside);
    const [r, outward] = [hypot(...arm), arm.reduce((sum, x, k) => sum + x * n[k], 0)];
    return temperature(s, p)
      .times(
        s
          .over(a)
          .sqrt()
          .plus(1 / r),
      )
      .times(-outward / r);
  };
  const conditions = body.faces.map((face) => [
    face.name,
    pick([{ flux: { transform: flux } }, { temperature: { transform: temperature } }]),
  ]);
  const fourier = spread(0.02, 0.5);
  return {
    name: `impulse by a ${name} at ${brief(fourier)}`,
    problem: { body, boundary: Object.fromEntries(conditions), times: [(fourier * size ** 2) / a] },
    points,
    exact: (p, t) =>
      exp(-(hypot(...minus(p, outside)) ** 2) / (4 * a * t)) / (4 * PI * a * t) ** 1.5,
    finest: 1e-3,
  };
}

/** u = 1/(1 + r²) stays as it is under its own source. Neither is a polynomial or a mode. */
function steadyField(dice: Dice): Exact {
  const { spread, size, a } = dice;
  const { name, body, points, outside } = curved(dice);
  const reach = size * spread(0.4, 1);
  const u = (...p: number[]): number => 1 / (1 + (hypot(...minus(p, outside)) / reach) ** 2);
  const source = (...p: number[]): number => (8 * u(...p) ** 3 - 2 * u(...p) ** 2) / reach ** 2;
  const boundary = Object.fromEntries(body.faces.map((face) => [face.name, { temperature: u }]));
  return {
    name: `steady field in a ${name}`,
    problem: { body, initial: u, source, boundary, times: [(spread(0.003, 3) * size ** 2) / a] },
    points,
    exact: (p) => u(...p),
    finest: 1e-3,
  };
}

const FAMILIES: ((dice: Dice) => Exact)[] = [
  coolingBox,
  (dice) => loadedBox(dice, "spot"),
  coolingCylinder,
  (dice) => loadedBox(dice, "history"),
  impulseOutside,
  (dice) => loadedBox(dice, "strip"),
  coolingBox,
  (dice) => loadedBox(dice, dice.pick(["source", "initial"])),
  (dice) => loadedBox(dice, "spot"),
  steadyField,
];

/** The temperature against its largest value, at the case's points and all over the surface. */
async function measure(
  { problem, points, exact }: Exact,
  options: { diffusivity: number; accuracy?: number; divisions?: number },
  random: () => number,
): Promise<{ error: number; warnings: string[]; estimate: number | null; nodes: number }> {
  const heat = await solveHeat({ ...problem, ...options, onWarning: () => {} });
  const { faces } = problem.body;
  // Edges and the layers along them get their share.
  const place = (): number => [0, 1, 0.03, 0.97][Math.floor(10 * random())] ?? random();
  const surface = Array.from({ length: 36 }, (_, i) =>
    faces[i % faces.length].point(place(), place()),
  );
  let [error, largest] = [0, 0];
  for (const point of [...points, ...surface]) {
    heat.temperature(point).forEach((value, i) => {
      const right = exact(point, heat.times[i]);
      [error, largest] = [Math.max(error, abs(value - right)), Math.max(largest, abs(right))];
    });
  }
  return {
    error: error / largest,
    warnings: heat.warnings,
    estimate: heat.errorEstimate,
    nodes: heat.nodes,
  };
}

export function cases(count: number, seed = 1): SurveyCase[] {
  const random = seededRandom(seed);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const spread = (low: number, high: number): number => low * (high / low) ** random();
  const pick = <T>(list: T[]): T => list[Math.floor(list.length * random())];
  return Array.from({ length: count }, (_, i) => {
    const [size, a] = [spread(1e-3, 1e2), spread(1e-7, 10)];
    const origin = [0, 1, 2].map(() => size * between(-3, 3));
    const exact = FAMILIES[i % FAMILIES.length]({ between, spread, pick, size, a, origin });
    const accuracy =
      i % 3 === 2 ? Math.max(exact.finest ?? 0, pick([1e-2, 1e-2, 1e-3, 1e-4])) : undefined;
    const many = exact.problem.body.faces.length > 6;
    const mesh = accuracy ? { accuracy } : { divisions: pick(many ? [1, 2, 3] : [1, 2, 3, 4, 5]) };
    return {
      name: `heat ${i}: ${exact.name}, ${JSON.stringify(mesh)}`,
      accuracy,
      run: () => measure(exact, { diffusivity: a, ...mesh }, seededRandom(seed + i)),
    };
  });
}
