import { refuse } from "./validate.js";

/** A real number, or anything with a real and an imaginary part. */
export type ComplexLike = number | { re: number; im: number };

/** A complex number, such as the variable s of a Laplace transform. */
export class ComplexNumber {
  constructor(
    readonly re: number,
    readonly im: number = 0,
  ) {}

  static from(z: ComplexLike): ComplexNumber {
    if (z instanceof ComplexNumber) return z;
    return typeof z === "number" ? new ComplexNumber(z) : new ComplexNumber(z.re, z.im);
  }

  plus(other: ComplexLike): ComplexNumber {
    const z = ComplexNumber.from(other);
    return new ComplexNumber(this.re + z.re, this.im + z.im);
  }

  minus(other: ComplexLike): ComplexNumber {
    const z = ComplexNumber.from(other);
    return new ComplexNumber(this.re - z.re, this.im - z.im);
  }

  times(other: ComplexLike): ComplexNumber {
    const z = ComplexNumber.from(other);
    return new ComplexNumber(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  /** The conjugate is scaled to c − id first, so that no square overflows. */
  over(other: ComplexLike): ComplexNumber {
    const { re, im } = ComplexNumber.from(other);
    const larger = Math.max(Math.abs(re), Math.abs(im));
    const c = re / larger;
    const d = im / larger;
    const size = re * c + im * d;
    return new ComplexNumber(
      (this.re * c + this.im * d) / size,
      (this.im * c - this.re * d) / size,
    );
  }

  inverse(): ComplexNumber {
    return new ComplexNumber(1).over(this);
  }

  abs(): number {
    const size = Math.sqrt(this.re * this.re + this.im * this.im);
    // Math.hypot is slow, and needed only where the squares leave the range of numbers.
    return size > 1e-150 && size < 1e150 ? size : Math.hypot(this.re, this.im);
  }

  exp(): ComplexNumber {
    return polar(Math.exp(this.re), this.im);
  }

  /** Like `pow` and `log`, it has its cut along the negative real axis. */
  sqrt(): ComplexNumber {
    return polar(Math.sqrt(this.abs()), Math.atan2(this.im, this.re) / 2);
  }

  pow(exponent: number): ComplexNumber {
    return polar(this.abs() ** exponent, exponent * Math.atan2(this.im, this.re));
  }

  log(): ComplexNumber {
    return new ComplexNumber(Math.log(this.abs()), Math.atan2(this.im, this.re));
  }

  /** Lets JavaScript's own operators work on a real s, and stops them from giving NaN otherwise. */
  valueOf(): number {
    if (this.im === 0) return this.re;
    throw new TypeError(
      "On the contour s is complex: write s.plus(1).inverse() for 1 / (s + 1), or invert by " +
        '"gaver-wynn-rho", whose s is real.',
    );
  }
}

function polar(size: number, angle: number): ComplexNumber {
  return new ComplexNumber(size * Math.cos(angle), size * Math.sin(angle));
}

/** Σ weights[i]·values[i]. */
export function weightedSum(weights: ArrayLike<number>, values: ComplexNumber[]): ComplexNumber {
  return values.reduce((sum, value, i) => sum.plus(value.times(weights[i])), new ComplexNumber(0));
}

/** Checks what a user's transform returned at s. */
export function transformValue(name: string, s: ComplexNumber, value: ComplexLike): ComplexNumber {
  const parts = typeof value === "number" ? [value, 0] : [value?.re, value?.im];
  const where = (): string => `${name} at s = ${s.re.toPrecision(4)} + ${s.im.toPrecision(4)}i`;
  if (!parts.every(Number.isFinite))
    refuse(`The real and imaginary parts of ${where()}`, "finite", parts);
  // A plain number off the real axis means that the imaginary part of s was dropped.
  if (typeof value === "number" && value !== 0 && s.im !== 0) {
    refuse(where(), 'complex, as s is (only "gaver-wynn-rho" keeps s real)', value);
  }
  return ComplexNumber.from(value);
}
