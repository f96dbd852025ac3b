/** What a cell gets from `import { display } from "tslab"`. */
import { newDisplayId, show, type Bundle } from "../../display/output.js";
import { toBase64 } from "../base64.js";

const TYPES = {
  javascript: "text/javascript",
  html: "text/html",
  markdown: "text/markdown",
  latex: "text/latex",
  svg: "image/svg+xml",
  png: "image/png",
  jpeg: "image/jpeg",
  gif: "image/gif",
  pdf: "application/pdf",
  text: "text/plain",
};

function displayNamed(displayId?: string): object {
  let update = false;
  const raw = (type: string, content: string | Uint8Array): void => {
    const data = { [type]: typeof content === "string" ? content : toBase64(content) };
    show(data as Bundle, { displayId, update });
    update = displayId !== undefined;
  };
  const calls = Object.entries(TYPES).map(([name, type]) => [name, raw.bind(null, type)]);
  return { ...Object.fromEntries(calls), raw };
}

/** Each call adds an output. */
export const display = displayNamed();

/** Each call replaces the one before. */
export const newDisplay = (): object => displayNamed(newDisplayId());
