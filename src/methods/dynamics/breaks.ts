/** The times at which a step has to end: the rows of a table, and the user's `breaks`. */

/** A time at which a step has to end. */
export interface Break {
  time: number;
  /** Whether the load may jump there, and not just turn. */
  jump: boolean;
}

/** Times that differ by this share of themselves are the same but for rounding. */
export const SAME_TIME = 16 * Number.EPSILON;
/** A mere turn of the load this near the end of a step, as a share of it, changes no digit that counts. */
const SAME_TURN = 1e-11;

/** Walks once through the breaks of a run. */
export class BreakCursor {
  private next = 0;

  /** `resume` is called at each jump, before the step that starts there. */
  constructor(
    private readonly breaks: readonly Break[],
    private readonly resume: (t: number) => void,
  ) {}

  /** Whether a step up to `to` can be taken whole, with nothing to resume. */
  isClear(to: number): boolean {
    return !(this.breaks[this.next]?.time < to * (1 - SAME_TIME));
  }

  /** Calls `take` for each part of the interval between its breaks. */
  cut(from: number, length: number, take: (from: number, length: number) => void): void {
    const to = from + length;
    let start = from;
    while (!this.isClear(to)) {
      const { time, jump } = this.breaks[this.next++];
      const slack = jump ? SAME_TIME * time : Math.max(SAME_TIME * time, SAME_TURN * length);
      if (time - start > slack && (jump || to - time > slack)) {
        take(start, time - start);
        start = time;
      }
      if (jump) this.resume(start);
    }
    take(start, start === from ? length : to - start);
  }
}
