/** The shapes of report.json and of a paper's data. docs/data.md describes both. */
import type { PrintedNumber } from "./printed-number.js";
import type { TableOptions } from "./tables/grid.js";

export const VERDICTS = [
  "reproduced",
  "agrees",
  "erratum",
  "unresolved",
  "verified",
  "quoted",
  "not comparable",
  "failed",
] as const;
/** What a check found. docs/data.md defines each. */
export type Verdict = (typeof VERDICTS)[number];

export const CLAIM_VERDICTS = ["holds", "does not hold", "not comparable"] as const;

export const SUBJECTS = ["paper", "copy", "reconstruction", "implementation"] as const;
/** Whose fault a finding is. Only "paper" is held against the paper. */
export type About = (typeof SUBJECTS)[number];

/** The verdict on one published value, or on one result against its reference. */
export interface Check {
  id: string;
  published: string | null;
  /** Null where nothing was computed, or the result was not finite. */
  computed: number | null;
  reference: number | null;
  tolerance: number | null;
  verdict: Verdict;
  note: string | null;
  /** For an erratum or an unresolved value, where paper.json says. */
  about?: About;
  /** What a plausible other method gives. Null if that is infinite. */
  rival?: number | null;
  rivalName?: string;
  /** Set if the rival would pass too, so that the check can't tell the two apart. */
  weak?: true;
}

/** The verdict on a statement in a paper's prose. */
export interface Claim {
  id: string;
  statement: string;
  verdict: (typeof CLAIM_VERDICTS)[number];
  measured: string;
  /** Set where the measurement is a time, which differs from run to run. */
  timing?: true;
  /** Always there if the claim does not hold. */
  about?: About;
}

/** The checks and claims of one paper. */
export interface Results {
  checks: Check[];
  claims: Claim[];
}

/** The largest of the given bounds applies. */
export interface Tolerance {
  absolute?: number;
  relative?: number;
  /** Relative to the largest reference value of a list, for a curve that passes through zero. */
  ofLargest?: number;
}

export interface Rule extends Tolerance {
  checks: string[];
  reason: string;
}

/** What the errata page says of a finding, beside its numbers. */
export interface Argument {
  about?: About;
  where?: string;
  right?: string;
  evidence?: string;
  assumed?: string;
}

export interface ClaimEntry extends Argument {
  statement: string;
  timing?: boolean;
  printed?: string;
  cause?: string;
}

export interface Erratum extends Tolerance, Argument {
  title: string;
  cause: string;
  printed: Record<string, string>;
}

export interface Unresolved extends Tolerance, Argument {
  title: string;
  tried: string;
  values: Record<string, { printed: string; pinned: number }>;
}

export interface TableFile extends TableOptions {
  caption: string;
  file?: string;
  /** The printed heading of a row or a column, by its id. A pair is a group and a heading in it. */
  labels?: Record<string, string | [string, string]>;
  rowHeading?: string;
  /** The paper prints the file's columns as rows. */
  transposed?: boolean;
}

/** The points of a digitised figure or a measured record. */
export interface CurvePoints {
  x: number[];
  y: number[];
}

/** Which part of a file is the curve. */
export interface CurveOptions extends Pick<TableOptions, "decimal" | "sheet" | "rows"> {
  /** A dataset's name, or the heading of its y. */
  dataset?: string;
}

/** How far a point may have been misread: in the axis's units, or relative, as on a log axis. */
export type ReadingError = number | { absolute?: number; relative?: number };

/** A digitised figure, as paper.json lists it. */
export interface FigureFile extends CurveOptions {
  caption: string;
  file?: string;
  x: string | { label: string; log?: boolean };
  y: string | { label: string; log?: boolean };
  readingError: { x?: ReadingError; y?: ReadingError };
}

export interface PaperFile {
  format: 1;
  title: string;
  shortName: string;
  citation: string;
  doi?: string;
  transcription?: string;
  summary?: string;
  tables: Record<string, TableFile>;
  figures: Record<string, FigureFile>;
  values: Record<string, { printed: string; where: string }>;
  verified: Record<string, Tolerance & { statement: string }>;
  claims: Record<string, ClaimEntry>;
  parameters: Record<string, { value: unknown; affects: string[] }>;
  tolerances: Rule[];
  quoted: Rule[];
  inputs: Rule[];
  notComparable: Rule[];
  errata: Erratum[];
  unresolved: Unresolved[];
  /** Why a claim or a verification is not judged, for the notebooks that still make it. */
  withdrawn: Record<string, string>;
  /** By edition of the notebook: the patterns that an earlier edition can't be held to. */
  since: Record<string, string[]>;
}

export interface PaperData extends PaperFile {
  id: string;
  folder: string;
  /** Every printed number by its check id: tables column by column, then the prose. */
  published: Map<string, PrintedNumber>;
  /** Where those of the tables stand. */
  places: Map<string, Place>;
  /** The digitised curves by check id: a figure's id, and the dataset's name if it has several. */
  curves: Map<string, CurvePoints & { figure: string }>;
  /** What the readers of the tables and figures had to guess. */
  warnings: string[];
}

export interface Place {
  table: string;
  row: string;
  column: string;
}
