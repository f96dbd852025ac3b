/** The largest size in a list of errors. An empty list or a NaN would pass some comparisons. */
export function largest(errors) {
  if (errors.length === 0 || !errors.every(Number.isFinite)) {
    throw new Error(`Expected some finite errors; got [${errors}].`);
  }
  return Math.max(...errors.map(Math.abs));
}
