/** The two things that rewritten code has and a cell's own doesn't. */

/** The global through which rewritten code reaches its session. */
export const RUNTIME = "__greenbook__";

/** tslab makes no source maps, but keeps comments. So a comment carries each line's number. */
export const LINE_MARK = /\/\*@(\d+)\*\//g;
