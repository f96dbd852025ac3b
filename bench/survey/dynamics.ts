// Seeded problems for `integrate`, each with a closed-form or manufactured motion.
import { decayingMassMotion, duffingMotion, integrate, seededRandom } from "greenbook";
import type { DynamicSystem, IntegrationMethod } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";

type Random = (low: number, high: number) => number;
type Motion = { x: number[]; v: number[] };

interface Problem {
  /** A new one for each run, as it may have a memory. */
  system(): DynamicSystem;
  exact(t: number): Motion;
  duration: number;
  /** The shortest time that matters, by which the steps are chosen. */
  scale: number;
}

const one = ({ x, v }: { x: number; v: number }): Motion => ({ x: [x], v: [v] });

/** ẍ + 2ζω·ẋ + ω²·x = 0 from x = 1 at rest, for any ζ but 1. */
function release(omega: number, zeta: number, t: number): { x: number; v: number } {
  if (t <= 0) return { x: 1, v: 0 };
  const [a, b] = [zeta * omega, omega * Math.sqrt(Math.abs(1 - zeta * zeta))];
  const [slow, fast] = [Math.exp((-omega * omega * t) / (a + b)), Math.exp(-(a + b) * t)];
  const [cos, sin] =
    zeta < 1
      ? [Math.cos(b * t), Math.sin(b * t)].map((wave) => Math.exp(-a * t) * wave)
      : [(slow + fast) / 2, (slow - fast) / 2];
  return { x: cos + (a / b) * sin, v: (-omega * omega * sin) / b };
}

const FAMILIES: Record<string, (random: Random) => Problem> = {
  duffing(random) {
    const [cubic, inForce] = [random(0.05, 50), random(1, 4) > 2 ? 1 : 0];
    const motion = duffingMotion({ frequency: 1, cubic, amplitude: 1 });
    const scale = (2 * Math.PI) / Math.sqrt(1 + cubic);
    const force = (_t: number, [x]: number[]): number[] => [-inForce * x - cubic * x ** 3];
    return {
      system: () => ({ mass: [[1]], stiffness: [[1 - inForce]], force }),
      exact: (t) => one(motion(t)),
      duration: scale * random(1, 40),
      scale,
    };
  },
  "stiff force"(random) {
    const [omega, zeta] = [random(10, 1e4), random(1e-3, 300)];
    const scale = zeta < 1 ? (2 * Math.PI) / omega : zeta / omega;
    const force = (_t: number, [x]: number[], [v]: number[]): number[] => [
      -omega * (omega * x + 2 * zeta * v),
    ];
    return {
      system: () => ({ mass: [[1]], force }),
      exact: (t) => one(release(omega, zeta, t)),
      duration: scale * random(3, 60),
      scale,
    };
  },
  pulse(random) {
    const [zeta, duration] = [random(1e-3, 0.3), random(5, 50)];
    const [from, width] = [duration * random(0.05, 0.6), duration * random(1e-4, 0.3)];
    const push = (t: number): number[] => [t >= from && t < from + width ? 1 / width : 0];
    const exact = (t: number): Motion => {
      const [free, on, off] = [0, from, from + width].map((start) => release(1, zeta, t - start));
      return one({ x: free.x + (off.x - on.x) / width, v: free.v + (off.v - on.v) / width });
    };
    const name = width > duration / 1000 && random(1, 4) > 2.5 ? "force" : "load";
    return {
      system: () => ({ mass: [[1]], damping: [[2 * zeta]], stiffness: [[1]], [name]: push }),
      exact,
      duration,
      scale: Math.min(6, Math.max(20 * width, 0.5)),
    };
  },
  // A soft spring on one side of zero, and a wall on the other.
  contact(random) {
    const wall = random(3, 300);
    const period = Math.PI * (1 + 1 / wall);
    const exact = (t: number): Motion => {
      const s = (t + Math.PI / 2) % period;
      const phase = wall * (s - Math.PI);
      return one(
        s < Math.PI
          ? { x: Math.sin(s), v: Math.cos(s) }
          : { x: -Math.sin(phase) / wall, v: -Math.cos(phase) },
      );
    };
    const force = (_t: number, [x]: number[]): number[] => [x < 0 ? (1 - wall * wall) * x : 0];
    return {
      system: () => ({ mass: [[1]], stiffness: [[1]], force }),
      exact,
      duration: random(3, 20),
      scale: 12 / wall,
    };
  },
  // Thrown from its rest, the spring yields once, and then swings about its new set.
  yielding(random) {
    const limit = random(0.05, 0.9);
    const [first, speed] = [Math.asin(limit), Math.sqrt(1 - limit * limit)];
    const exact = (t: number): Motion => {
      const [s, flow] = [t - first, speed / limit];
      if (s < 0) return one({ x: Math.sin(t), v: Math.cos(t) });
      if (s < flow) return one({ x: limit + s * (speed - (limit * s) / 2), v: speed - limit * s });
      return one({
        x: (speed * flow) / 2 + limit * Math.cos(s - flow),
        v: -limit * Math.sin(s - flow),
      });
    };
    function system(): DynamicSystem {
      let set = 0;
      const stretch = (x: number): number => Math.max(-limit, Math.min(limit, x - set));
      return {
        mass: [[1]],
        force: (_t, [x]) => [-stretch(x)],
        commit: (_t, [x]) => (set = x - stretch(x)),
      };
    }
    return { system, exact, duration: first + speed / limit + random(1, 20), scale: 2 * Math.PI };
  },
  "decaying mass"(random) {
    const decay = random(0.01, 0.1);
    const motion = decayingMassMotion({ frequency: 1, decay, amplitude: 1 });
    const chi = (t: number): number => Math.exp(-2 * decay * t);
    const duration = random(0.3, 1.5) / decay;
    const system = (): DynamicSystem => ({
      mass: [[1]],
      stiffness: [[1]],
      varyingMass: chi,
      force: (t, _x, [v]) => [2 * decay * chi(t) * v],
    });
    return {
      system,
      exact: (t) => one(motion(t)),
      duration,
      scale: 2 * Math.PI * Math.sqrt(chi(duration)),
    };
  },
  // The load is whatever makes a chosen motion right. Some masses are tiny or zero.
  chain(random) {
    const n = Math.round(random(2, 6));
    const each = <T>(make: (i: number) => T): T[] => Array.from({ length: n }, (_, i) => make(i));
    const masses = each((i) => (i > 0 && random(1, 10) < 1.6 ? 0 : random(1e-4, 10)));
    const springs = each(() => random(1, 1e4));
    const rates = each(() => random(0.5, 8));
    const [dashpot, cubic] = [random(1e-3, 0.1), random(1, 4) > 2 ? random(0.1, 10) : 0];
    const stiffness = each((i) =>
      each((j) =>
        i === j
          ? springs[i] + (springs[i + 1] ?? 0)
          : Math.abs(i - j) === 1
            ? -springs[Math.max(i, j)]
            : 0,
      ),
    );
    const damping = each((i) =>
      each((j) =>
        masses[i] && masses[j] ? dashpot * stiffness[i][j] + (i === 0 && j === 0 ? 1 : 0) : 0,
      ),
    );
    const exact = (t: number): Motion => ({
      x: rates.map((w, i) => Math.cos(w * t + i)),
      v: rates.map((w, i) => -w * Math.sin(w * t + i)),
    });
    function load(t: number): number[] {
      const { x, v } = exact(t);
      const inertia = each((i) => cubic * x[i] ** 3 - masses[i] * rates[i] ** 2 * x[i]);
      return inertia.map((own, i) =>
        x.reduce((sum, _, j) => sum + stiffness[i][j] * x[j] + damping[i][j] * v[j], own),
      );
    }
    const mass = each((i) => each((j) => (i === j ? masses[i] : 0)));
    const force = cubic
      ? (_t: number, x: number[]): number[] => x.map((u) => -cubic * u ** 3)
      : undefined;
    return {
      system: () => ({ mass, damping, stiffness, load, force }),
      exact,
      duration: random(3, 20),
      scale: (2 * Math.PI) / Math.max(...rates),
    };
  },
};

/** The same system with lengths in another unit. */
function inUnits(system: DynamicSystem, metre: number): DynamicSystem {
  const { force, load, commit } = system;
  const times = (values: ArrayLike<number>, factor: number): number[] =>
    Array.from(values, (value) => value * factor);
  return {
    ...system,
    load: load && ((t) => times(load(t), metre)),
    force: force && ((t, x, v) => times(force(t, times(x, 1 / metre), times(v, 1 / metre)), metre)),
    commit: commit && ((t, x, v) => commit(t, times(x, 1 / metre), times(v, 1 / metre))),
  };
}

const METHODS: IntegrationMethod[] = ["duhamel", "collocation", "newmark", "hermite"];

export function cases(count: number, seed: number = 1): SurveyCase[] {
  const uniform = seededRandom(seed);
  const random: Random = (low, high) => low * (high / low) ** uniform();
  const families = Object.entries(FAMILIES);
  return Array.from({ length: count }, (_, k): SurveyCase => {
    const [family, make] = families[k % families.length];
    const { system, exact, duration, scale } = make(random);
    const accuracy = k % 3 === 0 ? random(1e-10, 1e-3) : undefined;
    const steps = Math.ceil(
      accuracy ? random(3, 300) : Math.min(20_000, (duration / scale) * random(2, 400)),
    );
    const [method, metre] = [
      accuracy ? undefined : METHODS[Math.floor(4 * uniform())],
      random(1e-9, 1e6),
    ];
    function run(): { error: number; warnings: string[] } {
      const [x0, v0] = [exact(0).x, exact(0).v].map((part) => part.map((value) => value * metre));
      const options = {
        x0,
        v0,
        step: duration / steps,
        steps,
        method,
        accuracy,
        onWarning(): void {},
      };
      const history = integrate(inUnits(system(), metre), options);
      const between = Array.from({ length: 2000 }, (_, i) => exact(duration * (i / 2000) ** 2));
      const right = history.t.map(exact);
      const errorOf = (part: "x" | "v"): number => {
        let [worst, largest] = [0, 0];
        right.forEach((motion, i) =>
          motion[part].forEach(
            (value, j) => (worst = Math.max(worst, Math.abs(history[part][i][j] / metre - value))),
          ),
        );
        for (const motion of [...right, ...between])
          largest = Math.max(largest, ...motion[part].map(Math.abs));
        return worst / largest;
      };
      return { error: Math.max(errorOf("x"), errorOf("v")), warnings: history.warnings };
    }
    return {
      name: `${k} ${family}, ${steps} steps, ${method ?? `to ${accuracy!.toExponential(0)}`}`,
      accuracy,
      run,
    };
  });
}
