/** The cell tagged `parameters`, as a form. It edits the cell's code, as `--set` does. */
import { messageOf } from "../../files/input-error.js";
import type { Parameter } from "../../notebook/parameters.js";
import { element } from "./dom.js";
import type { Kernel } from "./kernel.js";

/** What the form needs of its cell. */
export interface FormOwner {
  kernel: Kernel;
  source(): string;
  setSource(source: string): void;
  run(): void;
}

function inputFor({ shape, written }: Parameter): HTMLInputElement | HTMLSelectElement {
  const value = written.replace(/^(["'`])(.*)\1$/s, "$2");
  if (shape?.kind === "boolean")
    return element("input", { type: "checkbox", checked: value === "true" });
  const parts = shape?.kind === "union" ? shape.parts : [];
  const choices = parts.flatMap((part) => (part.kind === "literal" ? String(part.value) : []));
  if (choices.length === 0 || choices.length < parts.length) {
    return element("input", { type: "text", value });
  }
  const options = choices.map((choice) =>
    element("option", { selected: choice === value }, choice),
  );
  return element("select", {}, ...options);
}

/** `refresh` reads the cell's code again. `settled` waits for the form's changes to reach the code. */
export function parameterForm(owner: FormOwner): {
  form: HTMLElement;
  refresh(): Promise<void>;
  settled(): Promise<void>;
} {
  const form = element("div", { className: "fields", role: "group", ariaLabel: "Parameters" });
  let [shown, changes] = ["", Promise.resolve()];

  function field(parameter: Parameter): HTMLElement {
    const { name, label } = parameter;
    const input = Object.assign(inputFor(parameter), { name });
    const problem = element("span", { className: "remark", role: "alert", hidden: true });
    async function change(): Promise<void> {
      const text =
        input.type === "checkbox" ? String((input as HTMLInputElement).checked) : input.value;
      try {
        shown = await owner.kernel.ask("setParameter", owner.source(), name, text.trim());
        owner.setSource(shown);
        problem.hidden = true;
      } catch (error) {
        Object.assign(problem, { hidden: false, textContent: messageOf(error) });
      }
    }
    input.onchange = () => void (changes = changes.then(change));
    const runIfAccepted = (): unknown => changes.then(() => problem.hidden && owner.run());
    // The field's own change comes after this event.
    input.onkeydown = ({ key }) => void (key === "Enter" && setTimeout(runIfAccepted));
    const words = element("span", { className: "aside" }, label);
    return element("label", {}, element("code", {}, name), input, words, problem);
  }

  async function refresh(): Promise<void> {
    const source = owner.source();
    if (source === shown) return;
    const parameters = await owner.kernel.ask("parameters", source).catch(() => undefined);
    if (!parameters || source !== owner.source()) return;
    shown = source;
    form.replaceChildren(...parameters.filter(({ shape }) => shape).map(field));
  }
  return { form, refresh, settled: () => changes };
}
