/** One cell of a live page: its editor, its buttons and its outputs. */
import type { EditorView } from "@codemirror/view";
import { hasTag, type Cell, type Output } from "../../notebook/format.js";
import { createMarkdown } from "../../site/markdown.js";
import { outputHtml, preformatted, slidersOf, withAttachments } from "../../site/outputs.js";
import { button, element } from "./dom.js";
import { createEditor } from "./editor.js";
import type { Kernel } from "./kernel.js";
import { parameterForm } from "./parameter-form.js";
import { sliderFields } from "./sliders.js";

/** What a cell needs of its notebook. */
export interface CellOwner {
  kernel: Kernel;
  codeBefore(view: CellView): string[];
  changed(): void;
  run(view: CellView): void;
  addAfter(view: CellView): void;
  reset(view: CellView): void;
  remove(view: CellView): void;
}

/** What the page came with, for a cell that is not the reader's own. */
export interface Shipped {
  cell: Cell;
  section: HTMLElement;
  /** An exercise without its solution. */
  stub?: string;
}

const markdown = createMarkdown();
const drawPlot = (figure: Element): void =>
  (window as unknown as { greenbookDraw(figure: Element): void }).greenbookDraw(figure);

/** It owns `cell`, and keeps it as the reader has it. */
export class CellView {
  readonly section: HTMLElement;
  /** All the code, up to this cell's, that its outputs came from. */
  outputsFrom = "";
  /** The worker in which it last ran, and whether later cells may build on that. */
  ran?: { life: number; usable: boolean };
  /** Whether its outputs are marked as out of date. */
  stale = false;
  /** Stays under the cell until it is reset. */
  remark = "";
  readonly form?: ReturnType<typeof parameterForm>;
  private editor?: EditorView;
  private readonly source = element("div", { className: "source" });
  private readonly prose = element("div", { className: "prose" });
  private readonly outputs = element("div", { className: "outputs" });
  private readonly note = element("p", { className: "remark", hidden: true });
  private readonly number = element("a", { className: "number" });
  private readonly resetButton = button("Reset", () => this.owner.reset(this));
  private readonly drawn = new WeakMap<Output, { html: string; node: Element }>();

  constructor(
    readonly cell: Cell,
    private readonly owner: CellOwner,
    readonly shipped?: Shipped,
  ) {
    this.section = element("section", { className: cell.cell_type });
    const isCode = cell.cell_type === "code";
    const tools = element("div", { className: "tools" });
    tools.append(
      isCode ? button("Run", () => owner.run(this)) : button("Edit", () => this.focus()),
      this.resetButton,
      button("Add a cell", () => owner.addAfter(this)),
      button("Delete", () => owner.remove(this)),
      this.number,
    );
    if (isCode && hasTag(cell, "parameters")) {
      this.form = parameterForm({
        kernel: owner.kernel,
        source: () => cell.source,
        setSource: (source) => this.setSource(source),
        run: () => owner.run(this),
      });
      void this.form.refresh();
    }
    const body = isCode
      ? [this.source, this.note, this.outputs]
      : [this.source, this.note, this.prose];
    this.section.append(tools, ...(this.form ? [this.form.form] : []), ...body);

    // What the page has drawn already is not drawn again.
    const asShipped = shipped?.cell.source === cell.source;
    const copy = (name: string): ChildNode[] => [
      ...shipped!.section.querySelector(name)!.childNodes,
    ];
    if (!isCode) {
      if (asShipped) this.prose.append(...copy(".prose").map((node) => node.cloneNode(true)));
      else this.showProse();
      return;
    }
    this.openEditor();
    const first = asShipped && cell.outputs === shipped.cell.outputs ? copy(".outputs") : [];
    if (first.length > 0) this.outputs.append(...first);
    else this.showOutputs();
    if (cell.outputs?.some(slidersOf)) {
      this.outputs.append(
        element("p", { className: "aside hint" }, "Run this cell to get its sliders."),
      );
    }
    if (asShipped && shipped.stub !== undefined) this.foldSolution(shipped.stub, shipped.section);
  }

  /** Puts the cursor into the cell. */
  focus(): void {
    if (this.source.closest("details"))
      return this.section.querySelector<HTMLElement>(".try")?.focus();
    this.openEditor().focus();
  }

  /** Puts the keyboard on the cell's first button. */
  focusTools(): void {
    this.section.querySelector("button")!.focus();
  }

  /** Replaces the cell's text, as an edit that can be undone. */
  setSource(source: string): void {
    const editor = this.openEditor();
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: source } });
  }

  /** Closes a text cell's editor. */
  showProse(): void {
    const { cell } = this;
    if (this.editor?.hasFocus) this.focusTools();
    this.editor?.destroy();
    this.editor = undefined;
    this.prose.hidden = false;
    this.prose.innerHTML =
      cell.cell_type === "raw" ? preformatted(cell.source) : markdown(withAttachments(cell));
  }

  /** Draws the outputs that are new or have changed. */
  showOutputs(): void {
    const nodes = (this.cell.outputs ?? []).map((output) => {
      const sliders = this.ran && slidersOf(output);
      const html = outputHtml(output, markdown, !!sliders);
      const known = this.drawn.get(output);
      if (known?.html === html) return known.node;
      const node = element("div", { innerHTML: html }).firstElementChild!;
      const image = node.querySelector("img");
      if (sliders && image) node.append(sliderFields(sliders, image, this.owner.kernel));
      node.querySelectorAll("figure.plot").forEach(drawPlot);
      this.drawn.set(output, { html, node });
      return node;
    });
    for (const old of [...this.outputs.children]) if (!nodes.includes(old)) old.remove();
    nodes.forEach((node, i) => {
      if (this.outputs.children[i] !== node)
        this.outputs.insertBefore(node, this.outputs.children[i]);
    });
  }

  /** Shows the cell's number, and says if its outputs no longer come from `code`. */
  mark(number: number, code: string): void {
    const { cell, section, shipped } = this;
    section.id = `cell-${number}`;
    Object.assign(this.number, { href: `#cell-${number}`, textContent: `${number}` });
    const edited = shipped !== undefined && shipped.cell.source !== cell.source;
    this.stale = !!cell.outputs?.length && code !== this.outputsFrom;
    section.classList.toggle("edited", edited || !shipped);
    section.classList.toggle("stale", this.stale);
    this.resetButton.hidden = !edited;
    const outdated = "Out of date: the code here or above, or a file that it reads, has changed.";
    this.note.textContent = [this.remark, this.stale && outdated].filter(Boolean).join(" ");
    this.note.hidden = !this.note.textContent;
  }

  private openEditor(): EditorView {
    const { cell, owner } = this;
    const isCode = cell.cell_type === "code";
    this.prose.hidden = true;
    this.editor ??= createEditor(cell.source, {
      label: isCode ? "Code. Shift-Enter runs it." : "Text. Shift-Enter shows it.",
      compiler: isCode ? { kernel: owner.kernel, before: () => owner.codeBefore(this) } : undefined,
      onRun: () => owner.run(this),
      onChange: (source) => {
        cell.source = source;
        void this.form?.refresh();
        owner.changed();
      },
    });
    if (!this.editor.dom.parentNode) this.source.append(this.editor.dom);
    return this.editor;
  }

  private foldSolution(stub: string, from: HTMLElement): void {
    const body = [this.source, this.note, this.outputs];
    const fold = element(
      "details",
      { className: "solution" },
      element("summary", {}, "Our solution"),
    );
    fold.append(...body);
    const shown = from.querySelector(".stub")!.cloneNode(true) as HTMLElement;
    const start = button("Try it yourself", () => {
      [shown, start].forEach((node) => node.remove());
      fold.replaceWith(...body);
      this.cell.outputs = [];
      this.showOutputs();
      this.setSource(stub);
      this.focus();
    });
    start.className = "try";
    this.section.append(shown, start, fold);
  }
}
