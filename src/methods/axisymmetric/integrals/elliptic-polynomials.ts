/**
 * K and E as Zhou & Chen (2019) compute them, by eqs 42 and 43 with five terms. The paper prints no
 * coefficients. Ours are those of least largest error, 4e-10, among all that are exact at m = 0.
 * They were found by Remez's exchange algorithm.
 */

/** Of 1, x, x², …, where x = 1 − m². Each integral is plain(x) + log(x)·ln(1/x). */
// prettier-ignore
const K = {
  plain: [Math.log(4), 0.0965786196143613, 0.03155943125867, 0.023761224055951, 0.025962889445588, 0.006639801300436],
  log: [0.5, 0.124999295976049, 0.070148757902668, 0.044983876403255, 0.018751661019451, 0.001847234185958],
};
// prettier-ignore
const E = {
  plain: [1, 0.443152874725188, 0.057566998511664, 0.031761145854209, 0.030662347490158, 0.007652960213678],
  log: [0, 0.249999202735786, 0.093564907825178, 0.054260524294468, 0.021836020698466, 0.002124791685852],
};

/** The complete elliptic integrals [K, E] at x = 1 − m². */
export function ellipticByPolynomials(x: number): number[] {
  const at = (coefficients: number[]): number => coefficients.reduceRight((sum, c) => sum * x + c);
  return [K, E].map(({ plain, log }) => at(plain) - at(log) * Math.log(x));
}
