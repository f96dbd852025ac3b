/** Check ids are paths, such as table-1/static-6/mode-3. */

export function isUnder(id: string, prefix: string): boolean {
  return id === prefix || id.startsWith(`${prefix}/`);
}

/** Whether a pattern names the id or a path above it. `*` stands for any text within one part. */
export function matches(patterns: readonly string[], id: string): boolean {
  return patterns.some((pattern) => {
    const literal = pattern.split("*").map((part) => part.replace(/[.+?^${}()|[\]\\]/g, "\\$&"));
    return new RegExp(`^${literal.join("[^/]*")}(/|$)`).test(id);
  });
}

/** The first rule whose patterns name the id. */
export function ruleFor<Rule extends { checks: string[] }>(
  rules: Rule[],
  id: string,
): Rule | undefined {
  return rules.find(({ checks }) => matches(checks, id));
}
