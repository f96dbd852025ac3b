/** display/plots/picture.ts for a browser, where the SVG itself is the picture. */
import type * as Picture from "../../display/plots/picture.js";

export const pictureOf: typeof Picture.pictureOf = async (svg) => {
  const size = (name: string): number => Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)?.[1]);
  return { type: "image/svg+xml", content: svg, width: size("width"), height: size("height") };
};
