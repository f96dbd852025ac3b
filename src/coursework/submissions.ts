/** Finds what students handed in, in a folder or a zip. */
import { readdirSync, statSync } from "node:fs";
import { basename, join, posix, sep } from "node:path";
import { readBytes } from "../files/disk.js";
import { InputError, messageOf } from "../files/input-error.js";
import { unzip } from "./archive.js";
import { senderOf, sendersOf, withoutVersion, type Sender } from "./platforms.js";

/** One notebook, or an upload that holds none. */
export interface Submission {
  /** Its path, through any zips. */
  name: string;
  sender?: Sender;
  /** The notebook's bytes. It throws the cause if there are none. */
  read(): Uint8Array;
  /** The student's modules and data beside it, by their paths from its folder. */
  others(): Map<string, Uint8Array>;
}

/** In megabytes: all that is unpacked, and one file or zip of a student's. */
const [MOST_IN_ALL, MOST_EACH] = [1000, 200];
const DEEPEST = 3;

const isNotebook = (name: string): boolean => /\.ipynb$/i.test(name);
const isZip = (name: string): boolean => /\.zip$/i.test(name);
const isHelper = (name: string): boolean => /\.(ts|c?js|csv|tsv|txt|dat|json|msh)$/i.test(name);
const isClutter = (name: string): boolean => /(^|\/)(\.[^/]|node_modules\/|__MACOSX\/)/.test(name);
const isWanted = (name: string): boolean =>
  !isClutter(name) && (isNotebook(name) || isZip(name) || isHelper(name));

/** What reads each file, by its path with forward slashes. */
type Files = Map<string, () => Uint8Array>;

const failing = (problem: string) => (): never => {
  throw new InputError(problem);
};

function filesInZip(bytes: Uint8Array, label: string, mostMegabytes: number): Files {
  const files: Files = new Map();
  for (const [name, content] of unzip(bytes, label, mostMegabytes, isWanted)) {
    if (!isClutter(name)) files.set(posix.normalize(name), () => content);
  }
  return files;
}

function filesInFolder(folder: string, isOurs: (path: string) => boolean): Files {
  const files: Files = new Map();
  for (const within of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const [path, name] = [join(folder, within), within.split(sep).join("/")];
    if (isOurs(path) || isClutter(name)) continue;
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) continue;
    files.set(name, () => readBytes(path, isZip(name) ? MOST_IN_ALL : MOST_EACH));
  }
  return files;
}

function filesAt(path: string, isOurs: (path: string) => boolean): Files {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) return filesInFolder(path, isOurs);
  if (!stats || !isZip(path)) throw new InputError(`${path} is not a folder or a zip.`);
  return filesInZip(readBytes(path, MOST_IN_ALL), basename(path), MOST_IN_ALL);
}

/** Each zip among the files gives way to what it holds. One that is refused stays, and throws when read. */
function unpackZips(files: Files): void {
  let total = 0;
  for (const [name, read] of files) {
    if (!isZip(name)) continue;
    try {
      if (name.split("/").filter(isZip).length > DEEPEST)
        throw new InputError(`${name} is nested too deeply.`);
      // A platform's download may lie in the folder, and be as large as the whole class.
      const most = senderOf(name) ? MOST_EACH : MOST_IN_ALL;
      for (const [inner, readInner] of filesInZip(read(), name, most)) {
        total += readInner().length;
        files.set(`${name}/${inner}`, readInner);
      }
      // A zip of nothing but clutter was still handed in.
      files.set(`${name}/`, () => new Uint8Array()).delete(name);
    } catch (error) {
      files.set(name, failing(messageOf(error)));
    }
    if (total > MOST_IN_ALL * 1e6) {
      throw new InputError(
        `The zips are refused as too large: they unpack to over ${MOST_IN_ALL} MB.`,
      );
    }
  }
}

/** The modules and data of a notebook's author, by their paths from its folder. */
function filesBeside(
  notebook: string,
  files: Files,
  senders: Map<string, Sender>,
): Map<string, Uint8Array> {
  const sender = senders.get(notebook);
  const pathOf = (name: string): string => senders.get(name)?.rest ?? name;
  const within = (name: string): string =>
    posix.relative(posix.dirname(pathOf(notebook)), pathOf(name));
  const own = [...files.keys()].filter(
    (name) => senders.get(name)?.id === sender?.id && !within(name).startsWith(".."),
  );
  // A folder with several notebooks is nobody's own.
  if (!sender && own.filter(isNotebook).length > 1) return new Map();

  const uploadOf = (name: string): number => senders.get(name)?.upload ?? 0;
  const beside = new Map<string, Uint8Array>();
  for (const name of own.filter(isHelper).sort((a, b) => uploadOf(a) - uploadOf(b))) {
    const content = files.get(name)!();
    beside.set(within(name), content);
    // Canvas renames a file that is uploaded again, but the notebook still imports the old name.
    const isRenamed = uploadOf(name) > 0 && !pathOf(name).includes("/");
    if (isRenamed) beside.set(withoutVersion(within(name)), content);
  }
  return beside;
}

/** In the order of their names. `isOurs` tells the files that an earlier grading wrote. */
export function findSubmissions(path: string, isOurs: (path: string) => boolean): Submission[] {
  const files = filesAt(path, isOurs);
  unpackZips(files);
  const names = [...files.keys()].sort();
  const senders = sendersOf(names);

  const found = names
    .filter((name) => isNotebook(name) || isZip(name))
    .map((name): Submission => {
      const others = (): Map<string, Uint8Array> => filesBeside(name, files, senders);
      return { name, sender: senders.get(name), read: files.get(name)!, others };
    });
  if (found.length === 0) throw new InputError(`There is no notebook in ${path}.`);
  for (const [name, sender] of senders) {
    if (found.some((one) => one.sender?.id === sender.id)) continue;
    const read = failing("No notebook (.ipynb) was handed in.");
    found.push({ name, sender, read, others: () => new Map() });
  }
  return found.sort((a, b) => (a.name < b.name ? -1 : 1));
}
