// Discs on light shafts against their exact roots, and stepped or tapered rotors against fine meshes.
import { criticalSpeeds, rotor, rotorModes, seededRandom, unbalanceResponse } from "greenbook";
import { ComplexNumber, type RotorDesign, type RotorModel, type RotorModes } from "greenbook";
import type { SolverResult } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";

type Random = () => number;

const steel = { youngsModulus: 211e9, shearModulus: 81.2e9, density: 7810 };
const quiet = { onWarning(): void {} };
const decades = (random: Random, from: number, to: number): number =>
  10 ** (from + (to - from) * random());
const pick = <T>(random: Random, list: T[]): T => list[Math.floor(random() * list.length)];

const rootsOf = ({ frequencies, dampingRatios }: RotorModes): ComplexNumber[] =>
  frequencies.map(
    (w, k) => new ComplexNumber((-dampingRatios[k] * w) / Math.sqrt(1 - dampingRatios[k] ** 2), w),
  );

/** A disc at mid-span: (ms² ∓ iq)(ks + b) + ks·b = 0, with b = 2(k + cs) and ks the shaft's stiffness. */
function lightShaft(random: Random): SurveyCase {
  const density = pick(random, [1e-9, 1e-15, 1e-30, 0]);
  const [span, diameter, mass] = [
    decades(random, -0.3, 0.5),
    decades(random, -1.7, -1),
    decades(random, 0, 3),
  ];
  const [kxx, cxx] = [pick(random, [1e5, 1e7, 1e20]), decades(random, 0, 2)];
  const nu = steel.youngsModulus / (2 * steel.shearModulus) - 1;
  const shear = ((6 + 6 * nu) / (7 + 6 * nu)) * steel.shearModulus * (Math.PI / 4) * diameter ** 2;
  const ks =
    1 / (span ** 3 / (0.75 * Math.PI * steel.youngsModulus * diameter ** 4) + span / (4 * shear));
  const seal = Math.min(ks, kxx) * pick(random, [0, 1e-3, 3e-2]);
  const [half, speed] = [pick(random, [1, 3]), pick(random, [0, 300])];
  return {
    name: `density ${density}, bearings of ${kxx}`,
    run() {
      const exact = [1, -1].map((sense) => {
        let s = new ComplexNumber(0, 1);
        for (let step = 0; step < 200; step++) {
          const b = s.times(2 * cxx).plus(2 * kxx);
          const stiffness = b
            .times(ks)
            .over(b.plus(ks))
            .minus({ re: 0, im: sense * seal });
          s = stiffness.over(mass).sqrt().times({ re: 0, im: 1 });
        }
        return s;
      });
      const model = rotor({
        material: { ...steel, density },
        shaft: Array(2 * half).fill({ length: span / (2 * half), diameter }),
        discs: [{ node: half, mass }],
        bearings: [
          ...[0, 2 * half].map((node) => ({ node, kxx, cxx })),
          { node: half, kxy: seal, kyx: -seal },
        ],
      });
      const found = rotorModes(model, { speed, count: 2, ...quiet });
      const roots = rootsOf(found);
      const errors = exact.map(
        (s) => Math.min(...roots.map((root) => root.minus(s).abs())) / s.abs(),
      );
      const grows = exact.some((s) => s.re > 1e-10 * s.im);
      return { ...found, error: found.stable === grows ? 1 : Math.max(...errors) };
    },
  };
}

/** The same rotor with each element cut into so many parts. */
function divided(design: RotorDesign, parts: number): RotorModel {
  const moved = <T extends { node: number }>(list: readonly T[] = []): T[] =>
    list.map((part) => ({ ...part, node: part.node * parts }));
  const shaft = design.shaft.flatMap(({ length, diameter }) => {
    const [start, end] = typeof diameter === "number" ? [diameter, diameter] : diameter;
    const at = (k: number): number => start + ((end - start) * k) / parts;
    return Array.from({ length: parts }, (_, k) => ({
      length: length / parts,
      diameter: [at(k), at(k + 1)],
    }));
  });
  const { discs, bearings, unbalance } = design;
  return rotor({
    ...design,
    shaft,
    discs: moved(discs),
    bearings: moved(bearings),
    unbalance: moved(unbalance),
  });
}

function meshed(random: Random): SurveyCase {
  const last = pick(random, [2, 3, 4]);
  const thickness = (): number => decades(random, -1.4, -0.9);
  const kxx = pick(random, [1e6, 1e8, 1e20]);
  const design: RotorDesign = {
    material: steel,
    shaft: Array.from({ length: last }, () => ({
      length: decades(random, -0.7, -0.1),
      diameter: random() < 0.25 ? [thickness(), thickness()] : thickness(),
    })),
    discs: pick(random, [[], [1], [1, last]]).map((node) => ({
      node,
      width: 0.05,
      diameter: 0.2 + 0.2 * random(),
    })),
    bearings: [0, pick(random, [last, last - 1])].map((node) => ({
      node,
      kxx,
      kyy: 0.7 * kxx,
      cxx: 200,
    })),
    unbalance: [{ node: 1, amount: 1e-3 }],
  };
  const [parts, count, speed] = [
    pick(random, [1, 1, 2]),
    pick(random, [2, 6, 10]),
    decades(random, 2, 3.5),
  ];
  const call = pick(random, ["modes", "modes", "critical speeds", "unbalance"]);
  function solve(parts: number): SolverResult & { values: ComplexNumber[] } {
    const model = divided(design, parts);
    if (call === "modes") {
      const found = rotorModes(model, { speed, count, ...quiet });
      return { ...found, values: rootsOf(found) };
    }
    if (call === "critical speeds") {
      const found = criticalSpeeds(model, { upTo: speed, ...quiet });
      return { ...found, values: found.speeds.map(ComplexNumber.from) };
    }
    const found = unbalanceResponse(model, { speeds: [speed], ...quiet });
    const shared = [...found.phases[0].keys()].filter((k) => k % (4 * parts) < 2);
    const values = shared.map((k) =>
      new ComplexNumber(0, found.phases[0][k]).exp().times(found.amplitudes[0][k]),
    );
    return { ...found, values };
  }
  return {
    name: `${call}, ${last * parts} elements, bearings of ${kxx}, speed ${speed.toFixed(0)}`,
    run() {
      const [found, { values: fine }] = [solve(parts), solve(12)];
      const peak = Math.max(...fine.map((value) => value.abs()));
      // A critical speed that the mesh puts beyond the search counts as lying at its end.
      const errors = fine.map(
        (value, k) =>
          value.minus(found.values[k] ?? speed).abs() / (call === "unbalance" ? peak : value.abs()),
      );
      return { ...found, error: Math.max(0, ...errors) };
    },
  };
}

export function cases(count: number, seed = 1): SurveyCase[] {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, k) =>
    k % 4 === 0 ? lightShaft(random) : meshed(random),
  );
}
