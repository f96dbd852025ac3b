import { linesSpec } from "greenbook";
import { expect, test } from "vitest";
import { pictureOf } from "../../dist/display/plots/picture.js";
import { renderSvg } from "../../dist/display/plots/render.js";

test.each(["line", "points", "line-points"])(
  "%s far outside the domain are clipped",
  async (style) => {
    const series = [
      { name: "far", x: [1, 2, 3], y: [1, 40, 80], style },
      { name: "near", x: [1, 2, 3], y: [0, 1, 0] },
    ];
    const spec = linesSpec({ title: "T", x: "x", y: { label: "y", domain: [-2, 2] }, series });
    expect((await pictureOf(await renderSvg(spec))).height).toBeLessThan(500);
  },
);
