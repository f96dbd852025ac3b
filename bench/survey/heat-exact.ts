// Exact temperatures in an insulated box, by images. A load is a product of three profiles.
const { PI, exp, sqrt, abs } = Math;

/** A profile on a line, after it has diffused freely for a·t = `spread`. */
export type Profile = (x: number, spread: number) => number;

function erf(x: number): number {
  if (abs(x) > 6) return Math.sign(x);
  let [term, sum] = [x, x];
  for (let n = 1; abs(term) > 1e-17 * abs(sum); n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return (2 / sqrt(PI)) * exp(-x * x) * sum;
}

/** Of unit area. With no width, it is an impulse. */
export const bell =
  (centre: number, sigma: number): Profile =>
  (x, spread) => {
    const variance = sigma ** 2 + 2 * spread;
    return exp(-((x - centre) ** 2) / (2 * variance)) / sqrt(2 * PI * variance);
  };

export const band =
  (from: number, to: number): Profile =>
  (x, spread) => {
    if (spread === 0) return x >= from && x <= to ? 1 / (to - from) : 0;
    const reach = 2 * sqrt(spread);
    return (erf((x - from) / reach) - erf((x - to) / reach)) / (2 * (to - from));
  };

/** The same between insulated walls at 0 and `length`. */
export const walled =
  (profile: Profile, length: number): Profile =>
  (x, spread) => {
    if (spread > 2.5 * length ** 2) return 1 / length;
    const reach = spread === 0 ? 1 : 1 + Math.ceil((5 * sqrt(spread)) / length);
    let sum = 0;
    for (let k = -reach; k <= reach; k++)
      sum += profile(2 * k * length + x, spread) + profile(2 * k * length - x, spread);
    return sum;
  };

const GAUSS = [
  [0.046910077030668, 0.118463442528095],
  [0.230765344947158, 0.239314335249683],
  [0.5, 0.284444444444444],
  [0.769234655052842, 0.239314335249683],
  [0.953089922969332, 0.118463442528095],
];

/** ∫ f(t − τ)·h(τ) dτ, where h may go as 1/√τ, and f may bend at `breaks`. */
export function duhamel(
  h: (lag: number) => number,
  t: number,
  f: (t: number) => number = () => 1,
  breaks: number[] = [],
): number {
  const halvings = Array.from({ length: 40 }, (_, k) => sqrt(t) / 1.5 ** k);
  const kinks = breaks.filter((at) => at > 0 && at < t).map((at) => sqrt(t - at));
  const roots = [0, ...halvings, ...kinks].sort((a, b) => a - b);
  let sum = 0;
  for (let i = 1; i < roots.length; i++) {
    for (const [node, weight] of GAUSS) {
      const width = roots[i] - roots[i - 1];
      const root = roots[i - 1] + node * width;
      if (width > 0) sum += 2 * root * weight * width * h(root * root) * f(t - root * root);
    }
  }
  return sum;
}
