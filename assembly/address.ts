/** Callers count in doubles; loads and stores count in bytes. */
export function bytes(doubles: i32): usize {
  return (doubles as usize) << 3;
}

/** The sum of a vector's two lanes. */
export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a·b in both lanes. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum − a·b in both lanes. */
export function lessProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}
