/** Finds what students handed in, in a folder or a zip. */
import { readdirSync, statSync } from "node:fs";
import { basename, join, posix, sep } from "node:path";
import { readBytes } from "../files/disk.js";
import { InputError, messageOf } from "../files/input-error.js";
import { unzip } from "./archive.js";
import { senderOf, type Sender } from "./platforms.js";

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
const isHelper = (name: string): boolean => /\.(ts|csv|tsv|txt|dat|json|msh)$/i.test(name);
const isClutter = (name: string): boolean => /(^|\/)(\.[^/]|node_modules\/|__MACOSX\/)/.test(name);
const isWanted = (name: string): boolean =>
  !isClutter(name) && (isNotebook(name) || isZip(name) || isHelper(name));

type Files = Map<string, () => Uint8Array>;

const failing = (problem: string) => (): never => {
  throw new InputError(problem);
};

/** A zip among the files gives way to what it holds. One that is refused stays, and throws when read. */
function unpack(files: Files, refused: Set<string>): void {
  let total = 0;
  for (const [name, read] of files) {
    if (!isZip(name)) continue;
    try {
      if (name.split("/").filter(isZip).length > DEEPEST)
        throw new InputError(`${name} is nested too deeply.`);
      // A platform's download may lie in the folder, and be as large as the whole class.
      const most = senderOf(name) ? MOST_EACH : MOST_IN_ALL;
      for (const [inner, content] of unzip(read(), name, most, isWanted)) {
        total += content.length;
        if (!isClutter(inner)) files.set(`${name}/${inner}`, () => content);
      }
      files.delete(name);
    } catch (error) {
      files.set(name, failing(messageOf(error)));
      refused.add(name);
    }
    if (total > MOST_IN_ALL * 1e6)
      throw new InputError(
        `The zips are refused as too large: they unpack to over ${MOST_IN_ALL} MB.`,
      );
  }
}

function filesAt(path: string, isOurs: (path: string) => boolean): Files {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && isZip(path)) {
    const all = [...unzip(readBytes(path, MOST_IN_ALL), basename(path), MOST_IN_ALL, isWanted)];
    return new Map(
      all.flatMap(([name, content]) => (isClutter(name) ? [] : [[name, () => content]])),
    );
  }
  if (!stats?.isDirectory()) throw new InputError(`${path} is not a folder or a zip.`);
  const names = readdirSync(path, { recursive: true, encoding: "utf8" }).filter(
    (name) =>
      !isOurs(join(path, name)) &&
      !statSync(join(path, name), { throwIfNoEntry: false })?.isDirectory(),
  );
  const slashed = names.map((name) => name.split(sep).join("/")).filter((name) => !isClutter(name));
  return new Map(
    slashed.map((name) => [
      name,
      () => readBytes(join(path, name), isZip(name) ? MOST_IN_ALL : MOST_EACH),
    ]),
  );
}

/** In the order of their names. `isOurs` tells the files that an earlier grading wrote. */
export function findSubmissions(path: string, isOurs: (path: string) => boolean): Submission[] {
  const [files, refused] = [filesAt(path, isOurs), new Set<string>()];
  unpack(files, refused);
  const names = [...files.keys()].sort();
  const notebooks = names.filter(isNotebook);
  const senders = new Map(names.map((name) => [name, senderOf(name)]));

  function othersOf(notebook: string): Map<string, Uint8Array> {
    const sender = senders.get(notebook);
    const folder = posix.dirname(sender?.rest ?? notebook);
    const own = (name: string): string | undefined => {
      if (sender && senders.get(name)?.id !== sender.id) return undefined;
      const within = posix.relative(folder, senders.get(name)?.rest ?? name);
      return within.startsWith("..") ? undefined : within;
    };
    // A folder with several notebooks is nobody's own.
    if (!sender && notebooks.filter(own).length > 1) return new Map();
    return new Map(
      names
        .filter((name) => isHelper(name) && own(name))
        .map((name) => [own(name)!, files.get(name)!()]),
    );
  }

  const found = [...notebooks, ...refused].map((name): Submission => ({
    name,
    sender: senders.get(name),
    read: files.get(name)!,
    others: () => othersOf(name),
  }));
  if (found.length === 0) throw new InputError(`There is no notebook in ${path}.`);
  for (const [name, sender] of senders) {
    if (!sender || found.some((one) => one.sender?.id === sender.id)) continue;
    found.push({
      name,
      sender,
      read: failing("No notebook (.ipynb) was handed in."),
      others: () => new Map(),
    });
  }
  return found.sort((a, b) => (a.name < b.name ? -1 : 1));
}
