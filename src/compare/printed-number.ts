/** A number as a paper prints it. Its last digit sets the tolerance, so the text is kept. */
export interface PrintedNumber {
  text: string;
  value: number;
  /** One unit of the last printed digit. */
  unit: number;
  /** Where one is printed, as in 1.234(5) or 1.2 ± 0.1. It then sets the tolerance. */
  uncertainty?: number;
}

/** What stands between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

/** What the 3 of 1.2(3) is. With a sign, as in 1.2(-3), it is always a power of ten. */
export type Parentheses = "uncertainty" | "exponent";

/** How far a value may lie from the printed one, and still be that value. */
export const printedTolerance = ({ unit, uncertainty = 0 }: PrintedNumber): number =>
  Math.max(unit, uncertainty);

const SUPERSCRIPTS = /[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g;
const EXPONENT =
  /(?: ?[eEdD] ?([+-]? ?\d+)| ?[×x*·⋅] ?10(?: ?(?:\^|\*\*) ?[({]?([+-]?\d+)[)}]?|(-\d+)))$/;
/** Footnote marks: symbols, raised letters, ^a, and (a) or [a]. */
const MARKS = /(?: ?(?:[*∗⋆†‡§¶#\p{Lm}ª]|\^\{?[a-z*]\}?|[([][a-z][)\]])[,)]?)+(?= ?%?$)/u;
/** Text from a PDF loses the raising. Only a, b and c are safe: e, k, m or i could be more. */
const FLAT_MARK = /(?<=[.,]\d+) ?[a-c](?:,[a-d])*\)?$/;

/** The number in ASCII, without footnote marks or the brackets round it. */
function plain(text: string): string {
  return text
    .replace(/[\u200b-\u200f\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^['*∗†‡]+/, "")
    .replace(MARKS, "")
    .replace(FLAT_MARK, "")
    .replace(SUPERSCRIPTS, (power) => `^${power}`)
    .normalize("NFKC")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/\+\/?-/, "±")
    .replace(/^\(([^()]*)\)$|^\[([^[\]]*)\]$/, "$1$2")
    .trim();
}

/** Splits off a power of ten. */
function split(text: string): [digits: string, exponent: number] {
  const match = EXPONENT.exec(text);
  if (!match) return [text, 0];
  return [text.slice(0, match.index), Number((match[1] ?? match[2] ?? match[3]).replace(" ", ""))];
}

const DIGITS = {
  ".": /^([+-]?)(\d*|[1-9]\d{0,2}(?:[ ,'’]\d{3})+)(?:\.(\d*|(?:\d{3} )+\d{1,4}))?$/,
  ",": /^([+-]?)(\d*|[1-9]\d{0,2}(?:[ .'’]\d{3})+)(?:,(\d*|(?:\d{3} )+\d{1,4}))?$/,
};

type Reading = Omit<PrintedNumber, "text">;

/** One number with no uncertainty, times 10 to the `shift`. */
function single(text: string, mark: DecimalMark, shift: number): Reading | undefined {
  const [digits, exponent] = split(text.replace(/ ?%$/, "").replace(/^([+-]) /, "$1"));
  const match = DIGITS[mark].exec(digits);
  if (!match) return undefined;
  const [whole, fraction] = [match[2], match[3] ?? ""].map((part) => part.replace(/\D/g, ""));
  const power = exponent + shift - fraction.length;
  const [value, unit] = [Number(`${match[1]}${whole}${fraction}e${power}`), Number(`1e${power}`)];
  return Number.isFinite(value) && unit < Infinity ? { value, unit } : undefined;
}

function uncertain(number: Reading | undefined, spread: number | undefined): Reading | undefined {
  return number && spread !== undefined && spread >= 0
    ? { ...number, uncertainty: spread }
    : undefined;
}

/** 1.2 ± 0.1, 1.2e-3 ± 1e-4, and (1.2 ± 0.1)×10⁻³. */
function plusMinus(text: string, mark: DecimalMark): Reading | undefined {
  const [bracketed, exponent] = split(text.replace(/(?<=\)) ?%$/, ""));
  const shared = /^\((.*)\)$/.exec(bracketed);
  const [centre, spread, extra] = (shared?.[1] ?? text).split("±").map((part) => part.trim());
  // In 1.2 ± 5 % and 1.2 ± 0.1×10⁻³, the ending may belong to both numbers or to the second.
  const endsAlone = (ending: RegExp): boolean => ending.test(spread) && !ending.test(centre);
  if (extra !== undefined || spread === undefined || endsAlone(/%/)) return undefined;
  if (endsAlone(/[×x*·⋅]/)) return undefined;
  const shift = shared ? exponent : 0;
  return uncertain(single(centre, mark, shift), single(spread, mark, shift)?.value);
}

/** 1.2(-3) and 1.2[-3] for a power of ten; 1.234(5) and 1.234(5)e-3 for the last digits' spread. */
function bracketed(text: string, mark: DecimalMark, meaning?: Parentheses): Reading | undefined {
  const [digits, exponent] = split(text.replace(/ ?%$/, ""));
  const match = /^(.+?) ?([([])([+-]?)([\d.,]+)[)\]]$/.exec(digits);
  if (!match) return undefined;
  const [, centre, bracket, sign, inner] = match;
  const whole = /^\d+$/.test(inner);
  if (sign || meaning === "exponent") {
    const alone = whole && digits === text && !EXPONENT.test(centre);
    return alone ? single(centre, mark, Number(sign + inner)) : undefined;
  }
  // 1.23 [4] may cite a source, and 1.23 (1.25) may be another author's value.
  if (bracket === "[" || (!whole && meaning !== "uncertainty")) return undefined;
  const number = single(centre, mark, exponent);
  const lastDigit = Math.round(Math.log10(number?.unit ?? 1));
  return uncertain(number, single(inner, mark, whole ? lastDigit : exponent)?.value);
}

/**
 * Reads 0.138005E+6, −1.2D-3, 1.2×10^-3, 12 345.678 9, 1.2(-3), 1.234(5), 1.2 ± 0.1, 1.23* and
 * the like; undefined if it is none.
 */
export function parsePrinted(
  text: string,
  mark: DecimalMark = ".",
  parentheses?: Parentheses,
): PrintedNumber | undefined {
  if (text.length > 100 || !/\p{Nd}/u.test(text)) return undefined;
  if (/\d\s*\n\s*\d/.test(text)) return undefined; // Two lines hold two numbers.
  const bare = /^-?[\d.]+$/.test(text) ? text : plain(text);
  const number = bare.includes("±")
    ? plusMinus(bare, mark)
    : (single(bare, mark, 0) ?? bracketed(bare, mark, parentheses));
  return number && { text: text.trim(), ...number };
}
