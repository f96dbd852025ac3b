/** The sliders under a figure from `plotSliders`. */
import { messageOf } from "../../files/input-error.js";
import { imageAddress, type SliderFigure } from "../../site/outputs.js";
import { element } from "./dom.js";
import type { Kernel } from "./kernel.js";

/** Sliders that redraw `image` as they move. Only the latest place is drawn when they outrun the solver. */
export function sliderFields(
  { sliders, figure }: SliderFigure,
  image: HTMLImageElement,
  kernel: Kernel,
): HTMLElement {
  const values = Object.fromEntries(sliders.map(({ name, value }) => [name, value]));
  const problem = element("p", { className: "remark", role: "alert", hidden: true });
  const { life } = kernel;
  let [drawing, moved] = [false, false];

  async function redraw(): Promise<void> {
    for (drawing = true; moved;) {
      moved = false;
      try {
        if (life !== kernel.life) throw new Error("Run this cell again to move the figure.");
        const { data } = await kernel.ask("redraw", figure, values);
        image.src = imageAddress(data) ?? "";
        image.removeAttribute("width");
        problem.hidden = true;
      } catch (error) {
        Object.assign(problem, { hidden: false, textContent: messageOf(error) || "Stopped." });
      }
    }
    drawing = false;
  }

  const fields = sliders.map(({ name, label, min, max, step, value }) => {
    const range = { min: `${min}`, max: `${max}`, step: `${step}`, value: `${value}` };
    const input = element("input", { type: "range", ...range });
    const shown = element("span", {}, `${value}`);
    input.oninput = () => {
      values[name] = input.valueAsNumber;
      shown.textContent = input.value;
      moved = true;
      if (!drawing) void redraw();
    };
    return element("label", {}, element("span", {}, String(label)), input, shown);
  });
  return element("div", { className: "fields" }, ...fields, problem);
}
