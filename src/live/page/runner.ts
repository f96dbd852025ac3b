/** Runs a live page's cells, one request after another. */
import { isCheck, isSolution } from "../../coursework/nbgrader.js";
import { messageOf } from "../../files/input-error.js";
import { hasTag, type Cell, type Notebook, type Output } from "../../notebook/format.js";
import { MOST_OUTPUT, OutputCollector } from "../../notebook/session/collect.js";
import type { CellView } from "./cell-view.js";
import { Stopped, type Kernel } from "./kernel.js";

/** What the runner needs of its notebook. */
export interface RunnerOwner {
  id: string;
  kernel: Kernel;
  views: CellView[];
  notebook(): Notebook;
  /** The code of all cells up to this one, and its own. */
  codeUpTo(view: CellView): string;
  mark(): void;
  say(status: string): void;
}

/** An unsolved exercise holds up nothing else. */
const mayFail = (cell: Cell): boolean =>
  isSolution(cell) || isCheck(cell) || hasTag(cell, "raises-exception");

/** A page can't show as much as a file can hold. */
const MOST_SHOWN = MOST_OUTPUT / 10;

/** Keeps track of what has run in the present worker. */
export class Runner {
  private readonly collector = new OutputCollector();
  private readonly due = new Set<CellView>();
  private queue = Promise.resolve();
  private current?: CellView;
  private printed = 0;
  private count = 0;
  private stops = 0;

  constructor(private readonly owner: RunnerOwner) {}

  /** Runs a cell, and first those above it that have not run as they now stand. */
  runUpTo(target: CellView): Promise<void> {
    return this.enqueue(async () => {
      const { views, kernel } = this.owner;
      if (!views.includes(target)) return;
      const above = views.slice(0, views.indexOf(target));
      const cells = above.map(({ cell }) => cell);
      if (kernel.writes.spoil(cells, target.cell)) this.restart();
      const failed = await this.runCells([...above.filter((view) => !this.isFresh(view)), target]);
      if (!failed) return;
      const outcome = failed.includes(target) ? "ended with an error" : "is done";
      this.owner.say(`Cell ${this.numberOf(target)} ${outcome}.`);
    });
  }

  /** Runs every cell in a fresh worker, as `greenbook run` does. */
  runAll(): Promise<void> {
    const { owner } = this;
    return this.enqueue(async () => {
      if (owner.views.some((view) => view.ran?.life === owner.kernel.life)) this.restart();
      const failed = await this.runCells([...owner.views]);
      if (!failed) return;
      const tally = await owner.kernel.ask("tally", owner.id, owner.notebook());
      const open = failed.filter(({ cell }) => !hasTag(cell, "raises-exception"));
      const cells = open.map((view) => this.numberOf(view)).join(", ");
      owner.say(`Finished: ${tally}${cells && `. Exercise cells that did not pass: ${cells}.`}`);
    });
  }

  /** Ends what is running and what waits. The cells' variables are lost, and the edits stay. */
  stop(reason?: Error): void {
    this.stops++;
    this.restart(reason);
    this.owner.say("Stopped. Your edits are kept, and the cells will run again from the top.");
  }

  /** Takes an output of the cell that is running, or that ran last. */
  collect(type: string, content: Record<string, unknown>): void {
    if (!this.current) return;
    if (type === "stream") this.printed += String(content.text).length;
    else if (type === "display_data") this.printed += 1000;
    if (this.printed > MOST_SHOWN) {
      this.printed = 0;
      return this.stop(new Error("The cell printed more than a page can show, and was stopped."));
    }
    const changed: Output[][] = this.collector.collect(type, content, this.current.cell.outputs!);
    if (this.due.size === 0) setTimeout(() => this.showDue(), 50);
    for (const view of this.owner.views)
      if (changed.includes(view.cell.outputs!)) this.due.add(view);
  }

  private restart(reason?: Error): void {
    this.count = 0;
    this.owner.kernel.stop(reason);
  }

  private showDue(): void {
    for (const view of this.due) view.showOutputs();
    this.due.clear();
  }

  private numberOf(view: CellView): number {
    return this.owner.views.indexOf(view) + 1;
  }

  private isFresh(view: CellView): boolean {
    const { ran, outputsFrom } = view;
    return (
      ran?.life === this.owner.kernel.life &&
      ran.usable &&
      outputsFrom === this.owner.codeUpTo(view)
    );
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    const { stops } = this;
    this.queue = this.queue
      .then(() => Promise.all(this.owner.views.map((view) => view.form?.settled())))
      .then(() => (stops === this.stops ? work() : undefined))
      .catch((error) => {
        if (!(error instanceof Stopped)) this.owner.say(`Stopped. ${messageOf(error)}`);
      });
    return this.queue;
  }

  /** Returns the cells that failed and were allowed to, or nothing if one ended the run. */
  private async runCells(views: CellView[]): Promise<CellView[] | undefined> {
    const failed: CellView[] = [];
    // After an edit to a cell that has already run, the later outputs are out of date at once.
    let consistent = true;
    let previous: CellView | undefined;
    for (const view of views.filter(({ cell }) => cell.cell_type === "code")) {
      if (!this.owner.views.includes(view)) continue;
      this.owner.say(`Running cell ${this.numberOf(view)} of ${this.owner.views.length} …`);
      consistent &&= !previous || this.isFresh(previous);
      previous = view;
      if (await this.runCell(view, consistent)) continue;
      failed.push(view);
      if (mayFail(view.cell)) continue;
      this.owner.say(`Stopped at an error in cell ${this.numberOf(view)}.`);
      view.section.querySelector("details.solution")?.setAttribute("open", "");
      view.section.scrollIntoView({ block: "nearest" });
      return undefined;
    }
    return failed;
  }

  private async runCell(view: CellView, consistent: boolean): Promise<boolean> {
    const { cell, section } = view;
    const { kernel } = this.owner;
    const execution_count = ++this.count;
    Object.assign(cell, { outputs: [], execution_count });
    view.outputsFrom = consistent ? this.owner.codeUpTo(view) : "";
    view.ran = { life: kernel.life, usable: false };
    [this.current, this.printed] = [view, 0];
    section.classList.add("running");
    this.due.add(view);
    this.showDue();
    try {
      const { failure, value, changed } = await kernel.ask("execute", cell.source);
      kernel.writes.add(cell, changed);
      if (failure) this.collect("error", { ...failure });
      if (value) this.collect("execute_result", { data: value, execution_count });
      view.ran.usable = !failure || mayFail(cell);
      return !failure;
    } catch (error) {
      const evalue = messageOf(error) || "The cell was stopped.";
      this.collect("error", { ename: "Interrupted", evalue, traceback: [evalue] });
      throw error;
    } finally {
      section.classList.remove("running");
      this.showDue();
      this.owner.mark();
    }
  }
}
