import { requireFinite } from "./validate.js";

/**
 * A root of `f` between two points where its signs differ, to the last digit. The Illinois rule
 * gives speed; a bisection whenever three steps fail to halve the bracket makes sure that it ends.
 */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  function valueAt(x: number): number {
    const value = f(x);
    // Wording the message would take longer than most functions do.
    return Number.isFinite(value) ? value : requireFinite(`The function's value at ${x}`, value);
  }
  let [a, b] = [requireFinite("from", from), requireFinite("to", to)];
  let [fa, fb] = [valueAt(a), valueAt(b)];
  if (fa === 0) return a;
  if (Math.sign(fa) === Math.sign(fb)) {
    throw new RangeError(`No root is bracketed: the function has one sign at ${from} and ${to}.`);
  }
  let earlierWidth = Math.abs(b - a);
  for (let step = 1; fb !== 0; step++) {
    const middle = a / 2 + b / 2;
    if (middle === a || middle === b) break;
    let x = b - (b - a) * (fb / (fb - fa));
    const checking = step % 4 === 0;
    const stalled = checking && Math.abs(b - a) > earlierWidth / 2;
    if (stalled || !(x > Math.min(a, b) && x < Math.max(a, b))) x = middle;
    const fx = valueAt(x);
    if (Math.sign(fx) === Math.sign(fb)) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
    if (checking) earlierWidth = Math.abs(b - a);
  }
  return b;
}
