/** CodeMirror, with the compiler's errors, completion and signatures. */
import { autocompletion, closeBrackets, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { linter, lintKeymap } from "@codemirror/lint";
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, showTooltip } from "@codemirror/view";
import type { Tooltip } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { element } from "./dom.js";
import type { Kernel } from "./kernel.js";

/** What an editor needs of its cell. */
export interface EditorOwner {
  label: string;
  onChange(source: string): void;
  onRun(): void;
  /** For a code cell: the compiler, and the code of the cells above. */
  compiler?: { kernel: Kernel; before(): string[] };
}

const tooltip = (pos: number, text: string | undefined): Tooltip | null =>
  text ? { pos, create: () => ({ dom: element("pre", { className: "help" }, text) }) } : null;

const setSignature = StateEffect.define<Tooltip | null>();
const signature = StateField.define<Tooltip | null>({
  create: () => null,
  update: (shown, { effects, docChanged, selection }) => {
    const effect = effects.find((one) => one.is(setSignature));
    return effect ? effect.value : docChanged || selection ? null : shown;
  },
  provide: (field) => showTooltip.from(field),
});

function typescript({ kernel, before }: NonNullable<EditorOwner["compiler"]>): Extension {
  // A worker that was stopped has no answer, and the editor does without.
  const help = (view: EditorView, position: number): Promise<string | undefined> =>
    kernel.ask("help", before(), view.state.doc.toString(), position).catch(() => undefined);

  function showSignature(view: EditorView): boolean {
    const { doc, selection } = view.state;
    void help(view, selection.main.head).then((text) => {
      if (view.state.doc !== doc || !view.hasFocus) return;
      view.dispatch({ effects: setSignature.of(tooltip(selection.main.head, text)) });
    });
    return true;
  }
  function hideSignature(view: EditorView): boolean {
    view.dispatch({ effects: setSignature.of(null) });
    return false;
  }

  const complete: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[A-Za-z_$][\w$]*\.?|[)\]]\./)) return null;
    const asked = kernel.ask("complete", before(), context.state.doc.toString(), context.pos);
    const found = await asked.catch(() => undefined);
    // The answer may come after the reader has left the cell.
    if (!found || !context.view?.hasFocus) return null;
    const options = found.candidates.map((label) => ({ label }));
    return { from: found.start, options, validFor: /^[\w$]*$/ };
  };

  // Checking a cell compiles all above it, so a cell is checked only once it has been edited.
  let edited = false;
  const errors = linter(async ({ state }) => {
    if (!edited) return [];
    const found = await kernel.ask("check", before(), state.doc.toString()).catch(() => []);
    const within = (offset: number): number => Math.max(0, Math.min(offset, state.doc.length));
    return found.flatMap(({ start, end, messageText: message, fileName }) =>
      fileName
        ? []
        : { from: within(start.offset), to: within(end.offset), severity: "error", message },
    );
  });

  return [
    typescriptLanguage,
    syntaxHighlighting(classHighlighter),
    [lineNumbers(), bracketMatching(), closeBrackets(), indentOnInput(), signature, errors],
    autocompletion({ override: [complete] }),
    hoverTooltip(async (view, position) => tooltip(position, await help(view, position))),
    keymap.of([
      { key: "Mod-Shift-Space", run: showSignature },
      { key: "Escape", run: hideSignature },
      ...lintKeymap,
    ]),
    EditorView.updateListener.of(({ view, docChanged, state, transactions, focusChanged }) => {
      edited ||= docChanged;
      const typed = transactions.some((one) => one.isUserEvent("input.type"));
      const { head } = state.selection.main;
      if (typed && /[(,] ?$/.test(state.sliceDoc(Math.max(0, head - 2), head))) showSignature(view);
      if (focusChanged && !view.hasFocus) setTimeout(() => hideSignature(view));
    }),
  ];
}

/** Tab is left alone, so that the keyboard can always leave the editor. */
export function createEditor(source: string, owner: EditorOwner): EditorView {
  const run = (): boolean => (owner.onRun(), true);
  return new EditorView({
    doc: source,
    extensions: [
      keymap.of([
        { key: "Shift-Enter", run },
        { key: "Mod-Enter", run },
      ]),
      owner.compiler ? typescript(owner.compiler) : EditorView.lineWrapping,
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": owner.label }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) owner.onChange(state.doc.toString());
      }),
    ],
  });
}
