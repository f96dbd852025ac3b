import * as z from "zod";
import { SUBJECTS, type PaperFile, type Tolerance } from "./types.js";

const text = z.string().trim().min(1);
const bound = z.number().nonnegative().optional();
const tolerance = { absolute: bound, relative: bound };
const patterns = z.union([text.transform((pattern) => [pattern]), z.array(text)]);
const plainRule = z.strictObject({ checks: patterns, reason: text });
const rule = plainRule.extend(tolerance);
const argument = {
  about: z.enum(SUBJECTS).optional(),
  where: text.optional(),
  right: text.optional(),
  evidence: text.optional(),
  assumed: text.optional(),
};

/** Whether a rule states any tolerance. */
export function hasBound(rule: Tolerance): boolean {
  return (rule.absolute ?? rule.relative ?? rule.ofLargest) !== undefined;
}
const NEEDS_BOUND = 'give a tolerance, "absolute" or "relative"';

const byId = <T extends z.ZodType>(entry: T): z.ZodDefault<z.ZodRecord<typeof text, T>> =>
  z.record(text, entry).default({});

const count = z.number().int().positive();
const part = {
  decimal: z.enum([".", ","]).optional(),
  sheet: z.union([text, count]).optional(),
  rows: z
    .tuple([count, count])
    .refine(([first, last]) => first <= last, "give [first, last]")
    .optional(),
};
/** The keys that settle a table's layout. */
export const tableOptionsSchema = z.strictObject({
  ...part,
  headerRows: z.number().int().min(0).max(10).optional(),
  headings: z.array(z.string()).min(2).optional(),
  keyColumns: count.optional(),
  textColumns: z.array(text).optional(),
  missing: z.array(text).optional(),
  parentheses: z.enum(["uncertainty", "exponent"]).optional(),
  bracketed: z.enum(["positive", "negative"]).optional(),
  comments: z.boolean().optional(),
});
/** The keys that choose a curve in a file. */
export const curveOptionsSchema = z.strictObject({ ...part, dataset: text.optional() });

const axis = z.union([text, z.strictObject({ label: text, log: z.boolean().optional() })]);
const error = z.union([
  z.number().positive(),
  z.strictObject(tolerance).refine(hasBound, NEEDS_BOUND),
]);
const figure = curveOptionsSchema.extend({
  caption: text,
  file: text.optional(),
  x: axis.default("x"),
  y: axis.default("y"),
  readingError: z.union(
    [error.transform((y) => ({ y })), z.strictObject({ x: error.optional(), y: error })],
    'give how far a point may have been misread: a number for y, or { "x": …, "y": … }',
  ),
});

/** paper.json, format 1. */
export const paperSchema: z.ZodType<PaperFile> = z.strictObject({
  format: z.literal(1, "this greenbook reads format 1"),
  title: text,
  shortName: text,
  citation: text,
  doi: text.optional(),
  transcription: text.optional(),
  summary: text.optional(),
  tables: byId(
    tableOptionsSchema.extend({
      caption: text,
      file: text.optional(),
      labels: z.record(text, z.union([text, z.tuple([text, text])])).optional(),
      rowHeading: text.optional(),
      transposed: z.boolean().optional(),
    }),
  ),
  figures: byId(figure),
  values: byId(z.strictObject({ printed: text, where: text })),
  verified: byId(
    z
      .strictObject({ statement: text, ...tolerance, ofLargest: bound })
      .refine(hasBound, NEEDS_BOUND),
  ),
  claims: byId(
    z.strictObject({
      statement: text,
      timing: z.boolean().optional(),
      printed: text.optional(),
      cause: text.optional(),
      ...argument,
    }),
  ),
  parameters: byId(z.strictObject({ value: z.json(), affects: patterns })),
  tolerances: z.array(rule.refine(hasBound, NEEDS_BOUND)).default([]),
  quoted: z.array(rule).default([]),
  inputs: z.array(plainRule).default([]),
  notComparable: z.array(plainRule).default([]),
  withdrawn: byId(text),
  since: z.record(z.string().regex(/^\d+$/), patterns).default({}),
  errata: z
    .array(
      z.strictObject({
        title: text,
        cause: text,
        printed: z.record(text, text),
        ...tolerance,
        ...argument,
      }),
    )
    .default([]),
  unresolved: z
    .array(
      z.strictObject({
        title: text,
        tried: text,
        values: z.record(text, z.strictObject({ printed: text, pinned: z.number() })),
        ...tolerance,
        ...argument,
      }),
    )
    .default([]),
});
