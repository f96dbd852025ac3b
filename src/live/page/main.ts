/** Makes a page live. assets/site.js loads this when the reader first asks. */
import { messageOf } from "../../files/input-error.js";
import { parseJson } from "../../files/read-json.js";
import { fromIpynb, KERNELSPEC, MOST_MEGABYTES, toIpynb } from "../../notebook/format.js";
import { toBase64 } from "../base64.js";
import { Book, type BookData } from "./book.js";
import { button, downloadLink, filePicker } from "./dom.js";

/** What the three scripts of a live page share. */
interface Live {
  storageKey: string;
  book: BookData;
  worker: string;
  /** `section` holds the button that the reader pressed, if a cell does. */
  start(wish: "all" | "edit" | "restore", section: Element | null): void;
}

const live = (window as unknown as { greenbookLive: Live }).greenbookLive;
const MOST_FILE_MEGABYTES = 60;

function download(book: Book): void {
  const { metadata, cells } = book.notebook();
  const text = toIpynb({ metadata: { ...metadata, kernelspec: KERNELSPEC }, cells });
  downloadLink(`${book.id}.ipynb`, text).click();
  if (book.views.some(({ stale }) => stale)) {
    book.notify("download", 'Some outputs in that file are out of date. "Run all" renews them.');
  }
}

function requireSize({ name, size }: File, mostMegabytes: number): void {
  if (size > mostMegabytes * 1e6) throw new Error(`${name} has more than ${mostMegabytes} MB.`);
}

async function open(book: Book, [file]: File[]): Promise<void> {
  requireSize(file, MOST_MEGABYTES);
  const notebook = fromIpynb(parseJson(await file.text(), file.name), file.name);
  book.replace(notebook, `${file.name} is open.`);
}

async function addFiles(book: Book, files: File[]): Promise<void> {
  for (const file of files) {
    requireSize(file, MOST_FILE_MEGABYTES);
    book.kernel.addFiles({ [file.name]: toBase64(new Uint8Array(await file.arrayBuffer())) });
    book.outdateReadersOf(file.name);
  }
  const { name } = files[0];
  const call = `${/\.msh$/i.test(name) ? "readGmsh" : "readTable"}(${JSON.stringify(name)})`;
  const names = files.map((file) => file.name).join(", ");
  book.notify("files", `Until this page is reloaded, cells can read ${names}, as in ${call}.`);
}

function startBook(): Book {
  const book = new Book(live.book, live.worker, live.storageKey);
  book.kernel.onMessage = (type, content) => {
    if (type !== "file") return book.runner.collect(type, content);
    const name = String(content.path).split("/").at(-1)!;
    book.notify(
      `file ${name}`,
      `A cell wrote ${name}.`,
      downloadLink(name, content.bytes as BlobPart),
    );
  };
  const reading = (take: typeof open) => (files: File[]) =>
    take(book, files).catch((error) => book.notify("files", messageOf(error)));
  const buttons = document.querySelector(".toolbar .buttons")!;
  const [runAll, edit] = buttons.children;
  if (document.activeElement === edit) (runAll as HTMLElement).focus();
  edit.replaceWith(
    button("Stop", () => book.runner.stop()),
    button("Add a cell at the end", () => book.addAfter()),
    button("Reset all", () => book.resetAll()),
    button("Download", () => download(book)),
    ...filePicker("Open", { accept: ".ipynb" }, reading(open)),
    ...filePicker("Add a file", { multiple: true }, reading(addFiles)),
  );
  book.say("Ready. Shift-Enter runs a cell.");
  return book;
}

let started: Book | undefined;
live.start = (wish, section) => {
  const book = (started ??= startBook());
  if (wish === "all") void book.runner.runAll();
  const view = book.views.find(({ shipped }) => shipped?.section === section);
  view?.section.scrollIntoView({ block: "nearest" });
  view?.focus();
};
