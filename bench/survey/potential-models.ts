// The families of the potential survey, in a plane where they are about 1 across and isotropic.
type Random = () => number;
type Analytic = (x: number, y: number) => number[];
type Kind = "potential" | "flux" | "convection";

export interface Side {
  /** Traced with the domain on its left. */
  at(u: number): number[];
  kind: Kind;
  /** The potential, or a flux of zero, where that is the same all along. */
  constant?: number;
  /** Its total flux, where the imaginary part doesn't give it. */
  total?: number;
  /** Its number of elements is a multiple of this. */
  multiple?: number;
}

export interface Model {
  note: string;
  /** An analytic function, and its derivative. */
  f: Analytic;
  slope: Analytic;
  sides: Side[];
  inside: number[][];
  /** Where the potential jumps. */
  jumps?: number[][];
}

const { PI, cos, sin, exp, log, hypot, atan2 } = Math;
const between = (random: Random, low: number, high: number): number =>
  low * (high / low) ** random();
const short = (value: number): number => +value.toPrecision(2);
const anyKind = (random: Random): Kind =>
  (["potential", "flux", "convection"] as const)[Math.floor(3 * random())];
const polar = (r: number, angle: number): number[] => [r * cos(angle), r * sin(angle)];
const line = (p: number[], q: number[]) => (u: number) => p.map((x, k) => (1 - u) * x + u * q[k]);
const ring =
  (x: number, r: number, way: number, phase = 0) =>
  (u: number) =>
    polar(r, phase + 2 * PI * way * u).map((c, k) => (k ? c : c + x));

/** Sides through the corners. One at least fixes the level of the potential. */
function polygon(corners: number[][], random: Random): Side[] {
  const sides = corners.map((p, i) => ({
    at: line(p, corners[(i + 1) % corners.length]),
    kind: anyKind(random),
  }));
  sides[1].kind = "potential";
  return sides;
}
const rectangle = (height: number, random: Random): Side[] =>
  polygon(
    [
      [0, -height],
      [1, -height],
      [1, 0],
      [0, 0],
    ],
    random,
  );

/** exp(c·z), and a pole of a strength at (px, py). */
function wave(random: Random, px = 9, py = 0, strength = 0): Pick<Model, "f" | "slope"> {
  const [a, b] = polar(between(random, 0.5, 4), 2 * PI * random());
  const sum = (x: number, y: number, power: number, factor: number[]): number[] => {
    const [re, im] = polar(exp(a * x - b * y), b * x + a * y);
    const pole = polar(
      (power === 1 ? strength : -strength) / hypot(x - px, y - py) ** power,
      -power * atan2(y - py, x - px) + 1,
    );
    return [factor[0] * re - factor[1] * im + pole[0], factor[0] * im + factor[1] * re + pole[1]];
  };
  return { f: (x, y) => sum(x, y, 1, [1, 0]), slope: (x, y) => sum(x, y, 2, [a, b]) };
}

/** ln(z − a), for a on the x axis and z below it. */
const logBelow = (x: number, y: number, a: number): number[] => [
  log(hypot(x - a, y) || 1e-300),
  -atan2(Math.abs(y), x - a),
];

export const FAMILIES: Record<string, (random: Random) => Model> = {
  "star with a hole"(random) {
    const [petals, depth, radius] = [
      3 + Math.floor(5 * random()),
      0.3 * random(),
      between(random, 0.02, 0.4),
    ];
    const floating = random() < 0.3;
    const at = (u: number): number[] => polar(1 + depth * cos(2 * PI * petals * u), 2 * PI * u);
    const outer = floating ? "flux" : random() < 0.5 ? "potential" : "convection";
    return {
      note: `${petals} petals, hole ${short(radius)}${floating ? ", only fluxes" : ""}`,
      ...wave(random, 0.1, 0, radius),
      sides: [
        { at, kind: outer, multiple: 4 },
        { at: ring(0.1, radius, -1), kind: floating ? "flux" : anyKind(random), multiple: 3 },
      ],
      inside: [
        [-0.5, 0],
        [0, 0.6],
      ],
    };
  },
  "slender strip"(random) {
    const height = between(random, 1e-3, 0.1);
    const sides = rectangle(height, random);
    if (random() < 0.6) sides[0].kind = sides[2].kind = "flux";
    return { note: `1 by ${short(height)}`, ...wave(random), sides, inside: [[0.4, -height / 2]] };
  },
  "thin ring"(random) {
    const wall = between(random, 1e-3, 0.1);
    const sides: Side[] = [
      { at: ring(0, 1, 1), kind: random() < 0.5 ? "potential" : "convection", multiple: 8 },
      { at: ring(0, 1 - wall, -1, random()), kind: anyKind(random), multiple: 8 },
    ];
    return {
      note: `wall ${short(wall)}`,
      ...wave(random),
      sides,
      inside: [polar(1 - wall / 2, 2)],
    };
  },
  "eccentric cylinders"(random) {
    const [gap, r] = [between(random, 1e-5, 0.1), 0.2 + 0.5 * random()];
    const d = 1 - r - gap;
    // Two line sources, each the other's image in both circles.
    const sum = (1 + d * d - r * r) / d;
    const a = (sum - Math.sqrt(sum * sum - 4)) / 2;
    const f: Analytic = (x, y) => [log(hypot(a * x - 1, a * y) / hypot(x - a, y)), 0];
    return {
      note: `gap ${short(gap)}`,
      f,
      slope: () => [NaN, NaN],
      sides: [
        {
          at: ring(0, 1, 1, random()),
          kind: "potential",
          constant: 0,
          total: -2 * PI,
          multiple: 6,
        },
        {
          at: ring(d, r, -1, random()),
          kind: "potential",
          constant: f(d - r, 0)[0],
          total: 2 * PI,
          multiple: 6,
        },
      ],
      inside: [
        [1 - gap / 2, 0],
        [-0.9, 0],
      ],
    };
  },
  "peaked load"(random) {
    const [width, at] = [between(random, 1e-3, 0.2), 0.2 + 0.6 * random()];
    return {
      note: `width ${short(width)}`,
      ...wave(random, at, width, 5 * width),
      sides: rectangle(0.7, random),
      inside: [
        [at, 0],
        [at, -width],
        [0.5, -0.3],
      ],
    };
  },
  "strip of flux or potential"(random) {
    const [width, a, heater] = [between(random, 1e-3, 0.3), 0.1 + 0.5 * random(), random() < 0.5];
    const ends = [a, a + width];
    const less = (g: (end: number) => number[]): number[] =>
      g(ends[0]).map((value, k) => value - g(ends[1])[k]);
    // With L = ln(z − end), the real part of (z − end)·L has a step in its flux, and that of i·L in its value.
    const f: Analytic = (x, y) =>
      less((end) => {
        const [re, im] = logBelow(x, y, end);
        return heater ? [(x - end) * re - y * im, (x - end) * im + y * re] : [-im, re];
      });
    const slope: Analytic = (x, y) =>
      less((end) =>
        heater ? logBelow(x, y, end) : [y, x - end].map((c) => c / hypot(x - end, y) ** 2),
      );
    const sides = rectangle(0.6, random);
    sides[2].kind = heater ? "flux" : "potential";
    const inside = [
      [a + width / 2, 0],
      [a, -width],
      [0.5, -0.3],
    ];
    return { note: `${sides[2].kind}, width ${short(width)}`, f, slope, sides, inside };
  },
  corner(random) {
    const [first, second] = [random() < 0.5, random() < 0.5];
    const angle =
      PI *
      (first === second ? [1.25, 1.5, 1.9, 1.99] : [0.75, 1, 1, 1.5])[Math.floor(4 * random())];
    const power = PI / angle / (first === second ? 1 : 2);
    const turn = (x: number, y: number): number =>
      ((atan2(y, x) - angle / 2 + 3 * PI) % (2 * PI)) - PI + angle / 2;
    const raise =
      (p: number, factor: number): Analytic =>
      (x, y) =>
        polar(factor * hypot(x, y) ** p, p * turn(x, y) - (first ? PI / 2 : 0));
    const rim = [0, 1, 2, 3, 4].map((i) => polar(0.7 + 0.3 * random(), (i * angle) / 4));
    const sides = polygon([[0, 0], ...rim], random);
    Object.assign(sides[0], { kind: first ? "potential" : "flux", constant: 0 });
    Object.assign(sides[5], { kind: second ? "potential" : "flux", constant: 0 });
    const inside = [1e-5, 1e-3, 0.1, 0.3].map((r) => polar(r, angle / 3));
    return {
      note: `${Math.round((180 * angle) / PI)}°, power ${short(power)}`,
      f: raise(power, 1),
      slope: raise(power - 1, power),
      sides,
      inside,
    };
  },
  "jump at a corner"(random) {
    const height = between(random, 0.2, 2);
    const sides = rectangle(height, random);
    Object.assign(sides[2], { kind: "potential", constant: 0, total: Infinity });
    Object.assign(sides[3], { kind: "potential", constant: PI / 2, total: Infinity });
    const f: Analytic = (x, y) => [-logBelow(x, y, 0)[1], logBelow(x, y, 0)[0]];
    const slope: Analytic = (x, y) => [y, x].map((c) => c / (x * x + y * y));
    return {
      note: `1 by ${short(height)}`,
      f,
      slope,
      sides,
      inside: [
        [0.5, -height / 2],
        [1e-4, -1e-4],
      ],
      jumps: [[0, 0]],
    };
  },
  "kinks in one curve"(random) {
    const count = 3 + Math.floor(5 * random());
    const corners = Array.from({ length: count }, (_, i) =>
      polar(0.6 + 0.4 * random(), (2 * PI * i) / count),
    );
    const sides = polygon(corners, random);
    const at = (u: number): number[] => sides[Math.floor(count * u) % count].at((count * u) % 1);
    const kind = random() < 0.5 ? "potential" : "convection";
    return {
      note: `${count} kinks, ${kind}`,
      ...wave(random),
      sides: [{ at, kind, multiple: count }],
      inside: [[0, 0.1]],
    };
  },
  "convection all round"(random) {
    const height = between(random, 0.1, 3);
    const sides = rectangle(height, random).map((side): Side => ({ ...side, kind: "convection" }));
    return { note: `1 by ${short(height)}`, ...wave(random), sides, inside: [[0.5, -height / 2]] };
  },
};
