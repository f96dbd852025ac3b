import { expect, test } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/axisymmetric.js";

test("one case of each family is right or warned, and meets its accuracy", async () => {
  const { far, close, asked, silent, falseAlarms, exceeded, refused } = await survey(cases(13, 2));
  expect(Math.min(far.length, close.length, asked.length)).toBeGreaterThan(0);
  expect([...silent, ...falseAlarms, ...exceeded, ...refused]).toEqual([]);
}, 120_000);
