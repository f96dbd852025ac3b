// Members of every end pair, slenderness and unit, by each kind of element, against the exact method.
import { seededRandom, torsionModes, type TorsionEnd, type TorsionMethod } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";

const ENDS: TorsionEnd[] = ["simple", "clamped", "free"];
const METHODS: TorsionMethod[] = ["static", "dynamic", "perturbation"];

export function cases(count: number, seed = 1): SurveyCase[] {
  const random = seededRandom(seed);
  const decades = (from: number, to: number): number => 10 ** (from + (to - from) * random());
  const pick = <T>(list: T[]): T => list[Math.floor(random() * list.length)];
  return Array.from({ length: count }, (_, k) => {
    const [length, warpingRigidity, kl] = [decades(-2, 4), decades(-3, 12), decades(-1, 3)];
    const member = {
      length,
      warpingRigidity,
      torsionalRigidity: warpingRigidity * (kl / length) ** 2,
      rotaryInertia: decades(-6, 3),
      ends: [pick(ENDS), pick(ENDS)],
      count: pick([1, 3, 5, 10]),
    };
    const method = pick(METHODS);
    const accuracy = k % 3 === 2 ? decades(method === "static" ? -6 : -10, -2) : undefined;
    const elements = accuracy ? undefined : Math.ceil((member.count / 2 + 1) * decades(0, 0.8));
    return {
      name: `${method}, ${member.ends.join("–")}, KL ${kl.toPrecision(2)}, ${member.count} modes, ${elements ?? "chosen"} elements`,
      accuracy,
      run() {
        const exact = torsionModes({ ...member, method: "exact" }).eigenvalues;
        const found = torsionModes({ ...member, method, elements, accuracy, onWarning() {} });
        const errors = found.eigenvalues.map((value, i) => Math.abs(value / exact[i] - 1));
        return { ...found, error: Math.max(...errors) };
      },
    };
  });
}
