/** Which cells gave the variables their values. Cells that run out of order can spoil them. */
import type { Cell } from "../../notebook/format.js";

/** For one worker. */
export class Writes {
  /** By a variable's name: the ids of the cells that changed it, the latest last. */
  private readonly writers = new Map<string, string[]>();

  add({ id }: Cell, names: string[]): void {
    for (const name of names) this.writers.set(name, [...(this.writers.get(name) ?? []), id]);
  }

  /** Whether `target` would find a variable of the cells `above` it with another cell's value. */
  spoil(above: Cell[], target: Cell): boolean {
    return [...this.writers.values()].some((ids) => {
      const rightful = above.findLast(({ id }) => ids.includes(id));
      return rightful && ids.at(-1) !== rightful.id && ids.at(-1) !== target.id;
    });
  }
}
