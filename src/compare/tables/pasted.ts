/** Text from a PDF, where a space may part two cells, two words of a name, or a number's pieces. */
import { give, isInteger, isNotPrinted, isNumber, isNumberLike, NOTE, periodOf } from "./grid.js";
import { shape, TITLE, type Reading, type Row } from "./grid.js";

/** Spaces that can't be the end of a cell. */
const WITHIN_A_NUMBER = [
  / (?=(?:±|\+\/?-) ?\d)|(?<=±|\+\/-) /g,
  /(?<=\d|\)) (?=[×x·⋅] ?10)|(?<=[\d)] ?[×x·⋅]) (?=10)|(?<=[×x·⋅] ?10) (?=[−^]\d)/g,
  /(?<=\d[ED]) (?=[+−-] ?\d)|(?<=\d[ED] ?[+−-]) (?=\d)/gi,
  /(?<=\d) (?=(?:%|[*∗†‡]+|\([+−-]\d+\))(?: |$))/g,
];
const WITHIN_A_NAME = [
  / (?=[=×] )|(?<= ?[=×]) /g,
  /(?<=\p{L}\S{0,20}) (?=[([][^\s.]*[)\]](?: |$))/gu,
];
const NUMBERED =
  /(?<=\b(?:mode|case|ref\.?|no\.?|eq\.?|example|model|mesh|test|level)) (?=\d+\b)/gi;
/** An author's year, which would otherwise be the row's first value. */
const CITED = /(?<=\p{L}[.,]{0,2}) (?=(?:19|20)\d\d[a-z]? )/gu;
/** Tried last, since a dash alone is a cell too. */
const AFTER_A_SIGN = /(?<= [−+]) (?=\d)/g;
const SMALL_WORD = /(?<=\p{L}\.?) (?=\p{Ll}{2})/gu;

/** A line's words, where the spaces that `patterns` find don't count. */
function words(text: string, patterns: RegExp[]): string[] {
  const places = new Set(patterns.flatMap((one) => [...text.matchAll(one)].map((m) => m.index)));
  const kept = text.replace(/ /g, (space, at) => (places.has(at) ? "\0" : space));
  return kept.split(" ").map((word) => word.replaceAll("\0", " "));
}

const isValue = (word: string): boolean => isNumberLike(word) || isNotPrinted(word);

/** A name of any number of words, and the numbers after it. */
function nameAndValues(cells: string[]): string[] {
  const start = Math.max(1, cells.findLastIndex((cell) => !isValue(cell)) + 1);
  return [cells.slice(0, start).join(" "), ...cells.slice(start)];
}

interface Line {
  line: number;
  source: string;
  whole: string;
  /** Its possible cells, from the most literal to the boldest. */
  ways: string[][];
  /** Those of them that end in values. */
  asData: string[][];
}

function readLine({ line, cells }: Row, source: string): Line {
  const whole = source.trim().replace(/\s+/g, " ");
  const named = [...WITHIN_A_NUMBER, ...WITHIN_A_NAME];
  const patterns = [
    named,
    [...named, NUMBERED],
    [...named, NUMBERED, SMALL_WORD],
    [...named, AFTER_A_SIGN],
    [...named, CITED],
  ];
  const literal = whole.includes('"') ? cells.filter(Boolean) : words(whole, WITHIN_A_NUMBER);
  const ways = [literal, source.trim().split(/\s{2,}|\t/), ...patterns.map((p) => words(whole, p))];
  // A value that slid into the name would be lost.
  const isSound = ([name, ...rest]: string[]): boolean =>
    (rest.some(isNumber) || (rest.length > 0 && rest.every(isNotPrinted))) &&
    !rest.some((cell) => /[=×]$|^=/.test(cell)) &&
    !/(?<![=×]) [−-]?\d*[.,]\d+$/.test(name);
  const endsInValues = (way: string[]): boolean =>
    nameAndValues(way).length > 1 || isNumber(way[0]);
  const isSentence =
    literal.filter((word) => /\p{L}/u.test(word)).length > 2 &&
    /\p{L}\S{0,20} \(?(19|20)\d\d[).]*$/u.test(whole);
  const isAside =
    TITLE.test(whole) ||
    /^[#%](?!\d)/.test(whole) ||
    isSentence ||
    (/^\w+:/.test(whole) && NOTE.test(whole));
  const isData =
    !isAside &&
    (endsInValues(ways[2]) || ways[2].slice(1).some((word) => isNumber(word) && !isInteger(word)));
  const asData =
    isData && ways[2].length > 1 ? [...ways, ...ways.map(nameAndValues)].filter(isSound) : [];
  return { line, source, whole, ways: TITLE.test(whole) ? [] : ways, asData };
}

const ofWidth = (ways: string[][], width: number): string[] | undefined =>
  ways.find((way) => way.length === width);

/** Where a line's cells start and end, if they stand two spaces apart. */
const stretches = (source: string): [number, number, string][] =>
  [...source.matchAll(/\S+(?: \S+)*/g)].map((m) => [m.index, m.index + m[0].length, m[0]]);

/** A short line's cells, if each stands under exactly one cell of a full line. */
function aligned(source: string, full: string | undefined): string[] | undefined {
  if (full === undefined) return undefined;
  const columns = stretches(full);
  const cells = columns.map(() => "");
  for (const [from, to, text] of stretches(source)) {
    const under = columns.flatMap(([left, right], i) => (from < right && left < to ? [i] : []));
    if (under.length !== 1 || cells[under[0]]) return undefined;
    cells[under[0]] = text;
  }
  return cells;
}

/** Group headings, each at the start of the repeated headings that it covers. */
function overGroups(ways: string[][], below: string[]): string[] | undefined {
  const keys = below.findIndex(
    (cell, i) =>
      i > 0 &&
      periodOf(below.slice(i)) > 0 &&
      (!isNumber(cell) || (!isNumber(below[0]) && isInteger(cell))),
  );
  if (keys < 0) return undefined;
  const period = periodOf(below.slice(keys));
  const count = (below.length - keys) / period;
  const way = [count, count + keys].flatMap((n) => ways.filter((one) => one.length === n))[0];
  if (!way) return undefined;
  const corner = way.length > count ? way.slice(0, keys) : Array<string>(keys).fill("");
  return [...corner, ...way.slice(-count).flatMap((name) => [name, ...Array(period - 1).fill("")])];
}

/** The number of columns that suits most lines of values, and a line of headings. */
function widthOf(lines: Line[]): number {
  const data = lines.filter(({ asData }) => asData.length > 0);
  const widths = new Set(data.flatMap(({ asData }) => asData.map((way) => way.length)));
  const suited = (width: number): number => {
    const full = data.findLast(({ source }) => stretches(source).length === width)?.source;
    const fitting = data.filter((one) => ofWidth(one.asData, width) ?? aligned(one.source, full));
    const above = lines.slice(0, lines.indexOf(fitting[0])).slice(-3);
    // "Mode 1" is more likely a name than a name and a value.
    const isTorn =
      data[0].asData[0].length === width &&
      data[0].whole.search(NUMBERED) === data[0].ways[0][0].length;
    return (
      fitting.length -
      (isTorn ? 0.25 : 0) +
      (above.some(({ ways }) => ofWidth(ways, width)) ? 1.5 : 0)
    );
  };
  const [best] = [...widths]
    .slice(0, 20)
    .map((width) => [suited(width), width])
    .sort((a, b) => b[0] - a[0]);
  return best?.[1] ?? 0;
}

/** Regroups rows that were split at every space into the table's cells. */
export function regroup(split: Row[], text: string, reading: Reading): Row[] {
  const sources = text.split("\n");
  const lines = split.map((row) => readLine(row, sources[row.line - 1] ?? ""));
  const width = reading.options.headings?.length ?? widthOf(lines);
  const full = lines.findLast(({ source }) => stretches(source).length === width)?.source;
  const first = lines.findIndex(
    ({ asData, source }) => ofWidth(asData, width) ?? (asData.length > 0 && aligned(source, full)),
  );
  const last = lines.findLastIndex(({ asData }) => ofWidth(asData, width));

  const rows = lines.map(({ line, source, whole, ways, asData }, i): Row => {
    const exact = ofWidth(ways, width);
    if (/^[#%](?!\d)/.test(whole)) {
      const joined = ways.map(([mark, name, ...rest]) => [`${mark} ${name}`, ...rest]);
      return {
        line,
        cells: (/^. /.test(whole) ? ofWidth(joined, width) : undefined) ?? exact ?? [whole],
      };
    }
    // A row of words is kept whole, unless it is a row of the table with nothing readable in it.
    const isRow = i > first && exact && (isNumber(exact[0]) || exact.slice(1).every(isValue));
    if (asData.length === 0) return { line, cells: isRow ? exact : [whole] };
    const cells = ofWidth(asData, width) ?? aligned(source, full);
    if (cells) return { line, cells };
    // Outside the values, words with a number among them are a title or a note.
    const isProse = ways[0].filter((word) => /\p{L}/u.test(word)).length > 2 || NOTE.test(whole);
    if (ways[3].length === 1 || ((i < first || i > last) && isProse)) {
      if (isNumber(ways[3].at(-1)))
        reading.warn(
          `"${whole}" is left out, as text. To settle it, ${give('"rows": [first, last]')}`,
          line,
        );
      return { line, cells: [whole] };
    }
    if (i === first - 1 && ways[0].length === width - 1) return { line, cells: [whole] };
    const cause = "spaces alone don't show which column each value is in; use tabs or commas";
    return reading.refuse(cause, line, ways[0].length - 1);
  });

  // Above "Mode 10 20", a line that is one word short is a title.
  const [top, next] = rows.slice(first).filter(({ cells }) => cells.length === width);
  const mayLackCorner =
    !next ||
    shape(top.cells[0]) === shape(next.cells[0]) ||
    (width > 2 && !/\d/.test(next.cells[0]) && !top.cells.some(isInteger));
  // The header stands just above the values, or above their first subheading.
  const headings = (i: number): string[] | undefined => {
    if (i < 0 || /^[#%](?!\d)/.test(lines[i].whole) || lines[i].ways.length === 0) return undefined;
    const cornerless = mayLackCorner ? ofWidth(lines[i].ways, width - 1) : undefined;
    return (
      ofWidth(lines[i].ways, width) ??
      aligned(lines[i].source, full) ??
      (cornerless && ["", ...cornerless])
    );
  };
  const hasSubheadings = rows.slice(first, last).some(({ cells }) => cells.length === 1);
  const at = first - (hasSubheadings && headings(first - 2) ? 2 : 1);
  if (at < 0) return rows;
  const header = overGroups(lines[at].ways, rows[at + 1].cells) ?? headings(at);
  if (!header) return rows;
  rows[at].cells = header;
  const upper =
    at > 0 &&
    (overGroups(lines[at - 1].ways, header) ?? (!header[0] && ofWidth(lines[at - 1].ways, width)));
  if (upper) rows[at - 1].cells = upper;
  else if (!header[0] && !full && !reading.options.headings) {
    const doubt = "it has one heading too few, so the first column is taken to have none";
    reading.warn(`${doubt}. To settle it, ${give('"headings": [...]')}`, rows[at].line);
  }
  return rows;
}
