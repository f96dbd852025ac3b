import { checkAnswer, sealAnswer } from "greenbook";
import { expect, test, vi } from "vitest";

test("a sealed answer is checked without being shown, and a wrong one gets its hint", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const sealed = sealAnswer([3.14159, 2.5]);
  expect(sealed + atob(sealed)).not.toContain("14159");
  checkAnswer("two", [3.14159, 2.5], sealed);
  expect(log).toHaveBeenCalledWith("Correct: two");
  const wrong = () => checkAnswer("two", [3, 2.5], sealed, { hint: "Think of a circle." });
  expect(wrong).toThrow("two: value 1, 3, is too small. Think of a circle.");
  expect(() => checkAnswer("two", 1, "no seal")).toThrow(/a text from sealAnswer/);
});
