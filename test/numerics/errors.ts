// Measures of error that throw on a short, long, empty or NaN result, so that it can't pass.

function worstOf(values, exact, error) {
  if (values.length !== exact.length || exact.length === 0) {
    throw new Error(`Got ${values.length} values to compare with ${exact.length}.`);
  }
  const worst = Math.max(...Array.from(exact, (value, k) => error(values[k], value)));
  if (Number.isNaN(worst)) throw new Error("A value to compare is not a number.");
  return worst;
}

/** The largest error, each relative to its own exact value. */
export const worstError = (values, exact) => worstOf(values, exact, (a, b) => Math.abs(a / b - 1));

/** The largest error, relative to the largest exact value. */
export const relativeError = (values, exact) =>
  worstOf(values, exact, (a, b) => Math.abs(a - b)) / Math.max(...Array.from(exact, Math.abs));
