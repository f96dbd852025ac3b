/** Reads a zip in memory. Nothing of it is written to disk under its own name. */
import { unzipSync, type UnzipFileInfo } from "fflate";
import { InputError, messageOf } from "../files/input-error.js";

/** No real class hands in what shrinks a hundredfold, unless it is small. */
const [MOST_RATIO, SMALL] = [100, 50e6];

/** macOS writes UTF-8 without saying so. */
function nameOf(stored: string): string {
  const name = stored.replaceAll("\\", "/");
  try {
    const isBytes = [...name].every((character) => character <= "\xff");
    return isBytes
      ? new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(name, "latin1"))
      : name;
  } catch {
    return name;
  }
}

/** The files by their paths. Those that are not `wanted` are listed as empty. `label` is for errors. */
export function unzip(
  bytes: Uint8Array,
  label: string,
  mostMegabytes: number,
  wanted: (name: string) => boolean,
): Map<string, Uint8Array> {
  const entries: UnzipFileInfo[] = [];
  const read = (filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      throw new InputError(`${label} can't be read as a zip: ${messageOf(error)}.`);
    }
  };
  read((entry) => !entries.push(entry));
  const outside = entries.find(({ name }) => /^(\/|\w:)|(^|\/)\.\.(\/|$)/.test(nameOf(name)));
  if (outside)
    throw new InputError(`${label} is refused: "${outside.name}" would unpack outside its folder.`);
  // An entry is unpacked into a buffer of its stated size, so a false size gains nothing.
  const size = entries.reduce((sum, entry) => sum + Math.max(entry.originalSize, entry.size), 0);
  const most = Math.min(mostMegabytes * 1e6, Math.max(SMALL, MOST_RATIO * bytes.length));
  if (size > most) {
    const [found, limit] = [size, most].map((count) => Math.round(count / 1e6));
    throw new InputError(
      `${label} is refused as too large: it unpacks to ${found} MB, and its limit is ${limit} MB.`,
    );
  }
  const contents = read(({ name }) => wanted(nameOf(name)));
  const files = entries.filter(({ name }) => !nameOf(name).endsWith("/"));
  return new Map(
    files.map(({ name }) => [
      nameOf(name),
      Object.hasOwn(contents, name) ? contents[name] : new Uint8Array(),
    ]),
  );
}
