/** The beams that the references solve: (K₁W″)″ + λW″ + κW − ω²K₂W = 0 on 0 ≤ x ≤ 1. */
import { refuse, requireBetween, requireChoice, requireFinite } from "../numerics/validate.js";
import { readList, requireNonNegative, requireOptions } from "../numerics/validate.js";
import { requireKeys } from "./input.js";

type Coefficient = number | ((x: number) => number);
type End = "clamped" | "simple" | "free" | "sliding" | { translation?: number; rotation?: number };

/** As for `beamModes`, but every jump or kink of a coefficient has to be listed in `breaks`. */
export interface ReferenceBeam {
  ends: readonly End[];
  stiffness?: Coefficient;
  mass?: Coefficient;
  foundation?: Coefficient;
  springs?: readonly { at: number; stiffness: number; rotation?: number }[];
  masses?: readonly { at: number; mass: number; inertia?: number }[];
  breaks?: readonly number[];
}

/** A place where the beam's description changes, with what is attached there. */
export interface Station {
  x: number;
  translation: number;
  rotation: number;
  mass: number;
  inertia: number;
}

const NAMED: Record<string, { translation?: number; rotation?: number }> = {
  clamped: { translation: Infinity, rotation: Infinity },
  simple: { translation: Infinity },
  sliding: { rotation: Infinity },
  free: {},
};

/** K₁, K₂ and κ at x. */
export function coefficientsAt(beam: ReferenceBeam, x: number): number[] {
  return [beam.stiffness ?? 1, beam.mass ?? 1, beam.foundation ?? 0].map((c) =>
    requireFinite("A coefficient of the beam", typeof c === "function" ? c(x) : c),
  );
}

/** The ends, springs, masses and breaks, with `divisions` equal steps between each two. */
export function stationsOf(beam: ReferenceBeam, divisions: number): Station[] {
  const own = ["ends", "stiffness", "mass", "foundation", "springs", "masses", "breaks"];
  requireKeys("The beam", beam, own, ["points", "tolerance", "accuracy"]);
  if (beam.ends?.length !== 2) refuse("ends", "a pair of ends", beam.ends);
  const springs = [
    ...beam.ends.map((end, at) => {
      if (typeof end === "object") requireOptions(`ends[${at}]`, end, ["translation", "rotation"]);
      const { translation = 0, rotation = 0 } =
        typeof end === "object" ? end : NAMED[requireChoice("An end", end, Object.keys(NAMED))];
      return { at, stiffness: translation, rotation };
    }),
    ...readList("springs", beam.springs ?? [], (name, spring) => {
      requireOptions(name, spring, ["at", "stiffness", "rotation"]);
      return spring;
    }),
  ];
  const masses = readList("masses", beam.masses, (name, point) => {
    requireOptions(name, point, ["at", "mass", "inertia"]);
    const inertia = requireNonNegative(`${name}.inertia`, point.inertia ?? 0);
    return { at: point.at, mass: requireNonNegative(`${name}.mass`, point.mass), inertia };
  });
  const places = [
    ...new Set([...[...springs, ...masses].map(({ at }) => at), ...(beam.breaks ?? [])]),
  ]
    .map((x) => requireBetween("The place of a spring, mass or break", x, 0, 1))
    .sort((a, b) => a - b);
  const xs = places.flatMap((x, k) =>
    x === 1
      ? [1]
      : Array.from({ length: divisions }, (_, i) => x + ((places[k + 1] - x) * i) / divisions),
  );
  return xs.map((x) => {
    const here = springs.filter(({ at }) => at === x);
    const carried = masses.filter(({ at }) => at === x);
    return {
      x,
      mass: carried.reduce((sum, point) => sum + point.mass, 0),
      inertia: carried.reduce((sum, point) => sum + point.inertia, 0),
      translation: here.reduce((sum, spring) => sum + spring.stiffness, 0),
      rotation: here.reduce((sum, spring) => sum + (spring.rotation ?? 0), 0),
    };
  });
}
