/** Answers `history_request` from the cells of this kernel's one session. */

/** A cell that ran, and its value as text. */
export interface HistoryEntry {
  input: string;
  output: string | null;
}

interface Query {
  hist_access_type?: string;
  output?: boolean;
  session?: number;
  start?: number;
  stop?: number | null;
  n?: number | null;
  pattern?: string;
  unique?: boolean;
}

const SESSION = 1;

function globPattern(glob: string): RegExp {
  const escaped = glob.replace(/[.+^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "s");
}

/** Triples of session, line and input. With `output`, the third is a pair. */
export function findHistory(entries: HistoryEntry[], query: Query): unknown[] {
  let found = entries.map((entry, i) => ({ ...entry, line: i + 1 }));
  if (query.hist_access_type === "range") {
    // Session 0 means the present one.
    const present = [0, SESSION].includes(query.session ?? 0);
    const [start, stop] = [query.start ?? 1, query.stop || Infinity];
    found = found.filter(({ line }) => present && line >= start && line < stop);
  } else {
    const pattern = globPattern(query.pattern ?? "*");
    found = found.filter(({ input }) => pattern.test(input));
    const last = new Map(found.map((entry) => [entry.input, entry]));
    if (query.unique) found = found.filter((entry) => last.get(entry.input) === entry);
    found = found.slice(Math.max(0, found.length - (query.n ?? Infinity)));
  }
  return found.map(({ line, input, output }) => [
    SESSION,
    line,
    query.output ? [input, output] : input,
  ]);
}
