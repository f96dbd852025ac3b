import { expect, test } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/heat.js";

test("a quick part of the survey: coarse meshes, and a source to an accuracy", async () => {
  const quick = cases(18, 1).filter(({ name }) => /"divisions":[12]|: source/.test(name));
  const { far, asked, silent, falseAlarms, exceeded, refused } = await survey(quick);
  expect([far.length > 3, asked.length > 0]).toEqual([true, true]);
  expect([...silent, ...falseAlarms, ...exceeded, ...refused]).toEqual([]);
});
