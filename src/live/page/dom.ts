/** Makes an element. Text among its children stays text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A button that calls `action`. */
export const button = (label: string, action: () => unknown): HTMLButtonElement =>
  element("button", { type: "button", onclick: () => void action() }, label);

/** A link that saves `content` as a file. */
export function downloadLink(name: string, content: BlobPart): HTMLAnchorElement {
  // With this type, even a file that a cell wrote is never opened as a page.
  const blob = new Blob([content], { type: "application/octet-stream" });
  return element("a", { href: URL.createObjectURL(blob), download: name }, `Save ${name}`);
}

/** A button that asks for files, with its hidden input. */
export function filePicker(
  label: string,
  properties: Partial<HTMLInputElement>,
  take: (files: File[]) => unknown,
): HTMLElement[] {
  const input = element("input", { type: "file", hidden: true, ariaLabel: label, ...properties });
  input.onchange = () => {
    const files = [...input.files!];
    input.value = "";
    if (files.length > 0) take(files);
  };
  return [button(label, () => input.click()), input];
}
