// Modes and statics of bodies of revolution, over shapes, units, loads and meshes.
import { seededRandom } from "greenbook";
import type { SurveyCase } from "../harness/survey.js";
import { MODE_FAMILIES } from "./axisymmetric/modes.js";
import { STATIC_FAMILIES } from "./axisymmetric/statics.js";

/** Their number is no multiple of 3, so each family takes its turn at `accuracy`. */
const FAMILIES = [...MODE_FAMILIES, ...STATIC_FAMILIES];

export function cases(count: number, seed = 1): SurveyCase[] {
  return Array.from({ length: count }, (_, i) => {
    const random = seededRandom(1000 * seed + i);
    const between = (low: number, high: number): number => low * (high / low) ** random();
    const [asked, fineness, length] = [i % 3 === 2, between(0.1, 1.4), between(1e-4, 1e3)];
    return FAMILIES[i % FAMILIES.length]({
      random,
      between,
      pick: (choices) => choices[Math.floor(random() * choices.length)],
      material: {
        youngsModulus: between(1, 1e12),
        poissonRatio: 0.48 * random(),
        density: between(1, 1e4),
      },
      length,
      level: length * 20 * (random() - 0.5),
      elements: (fine) => (asked ? undefined : Math.ceil(fine * fineness)),
      options: (best) => ({ accuracy: asked ? between(best, 1e-3) : undefined, onWarning() {} }),
    });
  });
}
