/** The notebook of a live page: its cells in order, and their keeping between visits. */
import type { Cell, Notebook } from "../../notebook/format.js";
import { CellView, type CellOwner, type Shipped } from "./cell-view.js";
import { button, element } from "./dom.js";
import { Kernel } from "./kernel.js";
import { Runner, type RunnerOwner } from "./runner.js";
import { fromSaved, toSaved } from "./saved.js";

/** What site/notebook-page.ts writes into ID.live.js. */
export interface BookData {
  id: string;
  notebook: Notebook;
  stubs: Record<string, string>;
  folder: string;
  files: Record<string, string>;
}

const newId = (): string => crypto.getRandomValues(new Uint32Array(1))[0].toString(16);

/** For each cell, the code up to it and with it. Empty cells change nothing. */
function codeSoFar(cells: Cell[]): string[] {
  let code = "";
  return cells.map(({ cell_type, source }) =>
    cell_type === "code" && source.trim() ? (code += `${source}\0`) : code,
  );
}

/** It takes over the cells that the page shows. */
export class Book implements CellOwner, RunnerOwner {
  readonly id: string;
  readonly kernel: Kernel;
  readonly runner = new Runner(this);
  views: CellView[] = [];
  private metadata: Notebook["metadata"] = {};
  private readonly holder = document.querySelector(".cells")!;
  private readonly toolbar = document.querySelector<HTMLElement>(".toolbar")!;
  private readonly notices = element("div", { className: "notices", ariaLive: "polite" });
  private readonly shipped = new Map<string, Shipped & { code: string }>();

  constructor(
    private readonly data: BookData,
    script: string,
    private readonly storageKey: string,
  ) {
    this.id = data.id;
    this.kernel = new Kernel(script, data.folder, data.files);
    this.toolbar.append(this.notices);
    // The toolbar grows with its notices, and must not cover what is scrolled to.
    new ResizeObserver(() => {
      document.documentElement.style.scrollPaddingTop = `${this.toolbar.offsetHeight}px`;
    }).observe(this.toolbar);
    const [sections, code] = [[...this.holder.children], codeSoFar(data.notebook.cells)];
    data.notebook.cells.forEach((cell, i) => {
      const stub = Object.hasOwn(data.stubs, cell.id) ? data.stubs[cell.id] : undefined;
      this.shipped.set(cell.id, { cell, section: sections[i] as HTMLElement, stub, code: code[i] });
    });
    this.restore();
  }

  /** A cell whose outputs are out of date counts as not run, here as in Jupyter. */
  notebook(): Notebook {
    const cells = this.views.map(({ cell, stale }) =>
      stale ? { ...cell, execution_count: null } : cell,
    );
    return { metadata: this.metadata, cells };
  }

  say(status: string): void {
    this.toolbar.querySelector("[role=status]")!.textContent = status;
  }

  /** Shows a message until it is closed. One of a `kind` replaces the last of that kind. */
  notify(kind: string, text: string, ...more: Node[]): void {
    const notice = element("p", { className: "notice" }, text, ...more);
    notice.append(element("button", { type: "button" }, "Close"));
    notice.addEventListener("click", ({ target }) => {
      if (!(target instanceof HTMLButtonElement)) return;
      if (target === document.activeElement) this.toolbar.querySelector("button")!.focus();
      notice.remove();
    });
    [...this.notices.querySelectorAll("p")].find((old) => old.dataset.kind === kind)?.remove();
    notice.dataset.kind = kind;
    this.notices.append(notice);
  }

  /** Puts another notebook in the place of the reader's, who can take that back. */
  replace(notebook: Notebook, message: string): void {
    const [views, metadata] = [this.views, this.metadata];
    this.runner.stop();
    this.say("");
    this.load(notebook);
    this.changed();
    const undo = (): void => {
      [this.views, this.metadata] = [views, metadata];
      this.holder.replaceChildren(...views.map(({ section }) => section));
      this.changed();
    };
    this.notify("undo", message, button("Undo", undo));
  }

  resetAll(): void {
    this.replace(this.data.notebook, "Every cell is as the page came.");
  }

  codeUpTo(view: CellView): string {
    return codeSoFar(this.notebook().cells)[this.views.indexOf(view)];
  }

  codeBefore(view: CellView): string[] {
    const above = this.views.slice(0, this.views.indexOf(view));
    return above.flatMap(({ cell }) => (cell.cell_type === "code" ? cell.source : []));
  }

  mark(): void {
    const code = codeSoFar(this.notebook().cells);
    this.views.forEach((view, i) => view.mark(i + 1, code[i]));
  }

  changed(): void {
    this.mark();
    const saved = toSaved(this.notebook(), this.data.notebook);
    try {
      if (saved) localStorage.setItem(this.storageKey, JSON.stringify(saved));
      else localStorage.removeItem(this.storageKey);
    } catch {
      this.notify("storage", 'This browser can\'t keep your edits. "Download" saves them.');
    }
  }

  run(view: CellView): void {
    if (view.cell.cell_type === "code") void this.runner.runUpTo(view);
    else view.showProse();
  }

  /** Without a cell, the new one goes to the end. */
  addAfter(view?: CellView): void {
    const cell: Cell = { cell_type: "code", id: newId(), source: "", metadata: {} };
    const added = this.viewOf({ ...cell, outputs: [], execution_count: null });
    this.insert(added, view ? this.views.indexOf(view) + 1 : this.views.length);
    added.focus();
  }

  /** The cell gets its outputs back too, and an exercise folds its solution away again. */
  reset(view: CellView): void {
    const swap = (from: CellView, to: CellView): void => {
      this.views[this.views.indexOf(from)] = to;
      from.section.replaceWith(to.section);
      this.changed();
      to.focusTools();
    };
    const { cell, code } = this.shipped.get(view.cell.id)!;
    const fresh = Object.assign(this.viewOf(cell), { outputsFrom: code });
    swap(view, fresh);
    const undo = button("Undo", () => swap(fresh, view));
    this.notify("undo", `Cell ${this.views.indexOf(fresh) + 1} is as the page came.`, undo);
  }

  /** A file has new content. The cells from the first that names it must run again. */
  outdateReadersOf(name: string): void {
    const first = this.views.findIndex(
      ({ cell }) => cell.cell_type === "code" && cell.source.includes(name),
    );
    if (first >= 0) for (const view of this.views.slice(first)) view.outputsFrom = "";
    this.mark();
  }

  remove(view: CellView): void {
    const place = this.views.indexOf(view);
    this.views.splice(place, 1);
    view.section.remove();
    this.changed();
    const undo = button("Undo", () => {
      this.insert(view, place);
      view.focusTools();
    });
    this.notify("undo", `Cell ${place + 1} is deleted.`, undo);
    undo.focus({ preventScroll: true });
  }

  private insert(view: CellView, place: number): void {
    this.holder.insertBefore(view.section, this.views[place]?.section ?? null);
    this.views.splice(place, 0, view);
    this.changed();
  }

  private viewOf(cell: Cell): CellView {
    const shipped = this.shipped.get(cell.id);
    return new CellView(
      { ...cell },
      this,
      shipped?.cell.cell_type === cell.cell_type ? shipped : undefined,
    );
  }

  private load({ metadata, cells }: Notebook): void {
    const [taken, code] = [new Set<string>(), codeSoFar(cells)];
    this.metadata = metadata;
    this.views = cells.map((cell, i) => {
      const id = /^[\w-]{1,64}$/.test(cell.id) && !taken.has(cell.id) ? cell.id : newId();
      taken.add(id);
      const view = this.viewOf({ ...cell, id });
      const shipped = this.shipped.get(id);
      if (shipped && shipped.cell.outputs === cell.outputs) view.outputsFrom = shipped.code;
      else if (cell.execution_count !== null) view.outputsFrom = code[i];
      return view;
    });
    this.holder.replaceChildren(...this.views.map(({ section }) => section));
    this.mark();
  }

  private restore(): void {
    let text: string | null = null;
    try {
      text = localStorage.getItem(this.storageKey);
      if (text === null) return this.load(this.data.notebook);
      const { notebook, remarks, rebuilt } = fromSaved(JSON.parse(text), this.data.notebook);
      this.load(notebook);
      for (const view of this.views) view.remark = remarks.get(view.cell.id) ?? "";
      this.mark();
      const since = rebuilt
        ? " The page has changed since, and a remark shows where that touches them."
        : "";
      this.notify("restored", `Your edits from the last visit are back.${since}`);
    } catch {
      this.load(this.data.notebook);
      if (text !== null) this.notify("restored", "Your edits from the last visit can't be read.");
    }
  }
}
