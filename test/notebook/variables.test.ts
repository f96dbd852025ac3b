import { expect, test } from "vitest";
import { finishOutput } from "../../dist/notebook/session/rewrite.js";

/** A linked variable is seen by its cell's functions, and is slow in a loop. */
function isLinked(code) {
  const use = { read: new Set(), assigned: new Set(), linked: new Set() };
  finishOutput(`let sum = 0; exports.sum = sum; ${code}`, use);
  return use.linked.has("sum");
}

test.each([
  "function f() { let sum = 0; return sum; }",
  "const f = (sum) => () => sum;",
  "const f = (list) => { for (const sum of list) g(sum); };",
  "const f = (a) => ({ sum: a.sum });",
])("a variable stays quick beside %s", (code) => expect(isLinked(code)).toBe(false));

test.each([
  "const f = () => sum;",
  "function f() { { let sum = 0; } return sum; }",
  "function f(a = sum) { var sum = 1; }",
  "const f = (a) => ({ sum, b: a[sum] });",
  "class A { size = sum; }",
])("a variable is linked for %s", (code) => expect(isLinked(code)).toBe(true));
