/** All that tslab's executor uses of Node's `vm`. */
export default { runInThisContext: (code: string): unknown => (0, eval)(code) };
