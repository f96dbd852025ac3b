// Bodies whose frequencies are known: by Ritz's method, exactly, or in a slender limit.
import { axisymmetricModes, cylinderModesByRitz, findRoot } from "greenbook";
import type { AxisymmetricModeInput } from "greenbook";
import type { SurveyCase } from "../../harness/survey.js";
import { cylinder, round, type Draw, type Family } from "./draw.js";

const CLAMPED = ["r", "theta", "z"] as const;

function modeCase(name: string, problem: AxisymmetricModeInput, exact: () => number[]): SurveyCase {
  const mesh = problem.section.map(({ elements }) => elements ?? "").join(" ");
  return {
    name: `${name}, n = ${problem.wavenumber ?? 0}, ${problem.count} modes, ${problem.accuracy?.toExponential(0) ?? mesh}`,
    accuracy: problem.accuracy,
    async run() {
      const { frequencies, warnings, errorEstimate } = await axisymmetricModes(problem);
      const error = Math.max(...exact().map((value, k) => Math.abs(frequencies[k] / value - 1)));
      return { error, warnings, errorEstimate };
    },
  };
}

/** The speed of a wave of modulus `modulus`·E, over the unit of length. */
const unit = ({ material, length }: Draw, modulus = 1): number =>
  Math.sqrt((modulus * material.youngsModulus) / material.density) / length;

/** Half of a free cylinder, on its plane of symmetry. */
function halfCylinder(draw: Draw, inner: number, height: number, best: number): SurveyCase {
  const { material, length, pick, elements } = draw;
  const [wavenumber, count] = [pick([0, 0, 1, 2, 5]), pick([1, 3, 6])];
  const aspect = Math.sqrt(height / (1 - inner));
  const section = cylinder(draw, inner, 1, height).map(({ curve }, i) => ({
    curve,
    elements: elements(9 * (i % 2 ? aspect ** 1.2 : aspect ** -1.2)),
    fixed: i === 0 ? (["z"] as const) : [],
  }));
  const options = draw.options(best);
  const shape = { innerRadius: inner * length, outerRadius: length, height: 2 * height * length };
  const tolerance = (options.accuracy ?? 1e-3) / 20;
  return modeCase(
    `cylinder of bore ${inner.toPrecision(3)} and height ${height.toPrecision(2)}`,
    { material, section, wavenumber, count, ...options },
    () =>
      cylinderModesByRitz({
        material,
        ...shape,
        symmetry: "symmetric",
        wavenumber,
        count,
        tolerance,
      }).frequencies,
  );
}

const stout: Family = (draw) =>
  halfCylinder(draw, draw.pick([0, 0.2 + 0.5 * draw.random()]), draw.between(0.3, 3), 1e-6);

const thin: Family = (draw) => {
  const ratio = draw.between(10, 60);
  const [inner, height] = draw.pick([[0, 1 / ratio], [0, ratio], [1 - 1 / ratio, 1]]); // prettier-ignore
  return halfCylinder(draw, inner, height, 1e-4);
};

/** The lowest mode that twists a sphere, at a root of j₂(x) = x·j₃(x). */
const sphere: Family = (draw) => {
  const { material, elements } = draw;
  const x = findRoot((x) => (12 - x * x) * x * Math.cos(x) + (5 * x * x - 12) * Math.sin(x), 2, 3);
  const section = [
    { curve: round(draw, [0, 0], 1).curve, elements: (elements(14) ?? NaN) + 1 || undefined },
  ];
  const problem = { material, section, torsional: true, count: 1, ...draw.options(1e-7) };
  return modeCase("twisting sphere", problem, () => [
    x * unit(draw, 0.5 / (1 + material.poissonRatio)),
  ]);
};

/** With ν = 0, the theories of beams and plates are right to the square of the slenderness. */
const clamped: Family = (draw) => {
  const { elements, pick, between } = draw;
  const [ratio, isWire] = [between(120, 250), pick([true, false])];
  const faces = isWire ? cylinder(draw, 0, 0.5 / ratio, 1) : cylinder(draw, 0, 1, 1 / ratio);
  const section = faces.map(({ curve }, i) => ({
    curve,
    elements: elements(i % 2 === +isWire ? 90 : 2),
    fixed: i === +!isWire ? CLAMPED : [],
  }));
  const material = { ...draw.material, poissonRatio: 0 };
  const problem = { material, section, wavenumber: +isWire, count: 1, ...draw.options(1e-3) };
  const factor = isWire ? 3.516015 / 4 : 10.215826 / Math.sqrt(12);
  return modeCase(
    `clamped ${isWire ? "wire" : "plate"} of ${ratio.toFixed(0)} to 1`,
    problem,
    () => [(factor * unit(draw)) / ratio],
  );
};

/** A thin ring bends out of its plane, and in it. */
const ring: Family = (draw) => {
  const { material, elements, between, pick } = draw;
  const [a, n] = [1 / between(300, 3000), pick([2, 3])];
  const section = [
    { curve: round(draw, [1, 0], a).curve, elements: (elements(50) ?? NaN) + 3 || undefined },
  ];
  const problem = { material, section, wavenumber: n, count: 2, ...draw.options(1e-3) };
  return modeCase(`ring of ${(1 / a).toFixed(0)} to 1`, problem, () =>
    [material.poissonRatio, 0].map(
      (nu) => ((a / 2) * n * (n * n - 1) * unit(draw)) / Math.sqrt(n * n + 1 + nu),
    ),
  );
};

export const MODE_FAMILIES = [stout, sphere, thin, clamped, ring, stout];
