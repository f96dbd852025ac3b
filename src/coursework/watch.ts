/** Finds out, as a submission runs, whether its code changes the instructor's data through a call. */
import { changesProbe, stepOf, type Step } from "./steps.js";

/**
 * The steps with probes between them. The last step names the variables that the student's code
 * has changed, of those that it names and that the instructor's cells leave alone from then on.
 */
export function withProbes(steps: Step[], reserved: Set<string>): Step[] {
  const watched = new Set<string>();
  const probe = (names: string[]): Step[] =>
    names.length > 0 ? [stepOf(changesProbe(names), false)] : [];
  const probed = steps.flatMap((step, i) => {
    if (!step.byStudent || step.unseen) return step;
    const [above, below] = [steps.slice(0, i), steps.slice(i)].map((some) =>
      some.flatMap(({ byStudent, names }) => (byStudent ? [] : names)),
    );
    const isSettled = (name: string): boolean =>
      above.some(({ variables }) => variables.has(name)) &&
      !below.some(({ declares, changes }) => declares.has(name) || changes.has(name));
    const fresh = [...step.names.uses].filter(
      (name) => reserved.has(name) && !watched.has(name) && isSettled(name),
    );
    fresh.forEach((name) => watched.add(name));
    return [...probe(fresh), step];
  });
  return [...probed, ...probe([...watched])];
}
