import { expect, test } from "vitest";
import { survey } from "../../bench/harness/survey.js";
import { cases } from "../../bench/survey/potential.js";

test("a quick part of the survey", async () => {
  const tally = await survey(cases(60).filter(({ accuracy = 1 }) => accuracy > 1e-6));
  expect([tally.silent, tally.falseAlarms, tally.exceeded]).toEqual([[], [], []]);
  for (const list of [tally.far, tally.close, tally.asked]) expect(list.length).toBeGreaterThan(4);
});
