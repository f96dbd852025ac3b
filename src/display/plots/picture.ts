/** A plot's picture, for front ends that can't draw it. In a browser, live/platform/picture.ts takes its place. */
import { join } from "node:path";
import { packageFolder } from "../../files/locations.js";
import { encodePng } from "./png.js";
import { FONT, type Picture } from "./render.js";

/** Pixels per point: sharp enough to read, and small enough to store a dozen in a notebook. */
const ZOOM = 1.5;

/** The SVG as a PNG. */
export async function pictureOf(svg: string): Promise<Picture> {
  const { Resvg } = await import("@resvg/resvg-js");
  // Our own font makes the picture the same everywhere. Without any, resvg drops all text.
  const fonts = join(packageFolder("dejavu-fonts-ttf"), "ttf");
  const image = new Resvg(svg, {
    background: "white",
    fitTo: { mode: "zoom", value: ZOOM },
    font: {
      loadSystemFonts: false,
      fontFiles: ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf"].map((name) => join(fonts, name)),
      defaultFontFamily: FONT,
      sansSerifFamily: FONT,
    },
  }).render();
  const [width, height] = [image.width, image.height].map((pixels) => Math.round(pixels / ZOOM));
  // resvg's own PNG is compressed for speed, and twice as large.
  const png = encodePng(image.pixels, image.width, image.height);
  return { type: "image/png", content: png.toString("base64"), width, height };
}
