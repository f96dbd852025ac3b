import { readBytes } from "./disk.js";
import { InputError } from "./input-error.js";

/**
 * A text file in UTF-8 or UTF-16, with "\n" for every line ending. `orWindows` also takes
 * Windows-1252, which is a guess, and so is not for files that we may write back.
 */
export function readText(path: string, mostMegabytes: number, { orWindows = false } = {}): string {
  return decodeText(readBytes(path, mostMegabytes), path, { orWindows });
}

/** The same, from a file's bytes. `path` is for the messages. */
export function decodeText(bytes: Uint8Array, path: string, { orWindows = false } = {}): string {
  const text = asUnicode(bytes) ?? (orWindows ? asWindows(bytes) : undefined);
  if (text === undefined) {
    const line = new TextDecoder().decode(bytes).split("\ufffd", 1)[0].split("\n").length;
    throw new InputError(
      `Can't read ${path}: line ${line} is in an unknown encoding. Save it as UTF-8.`,
    );
  }
  if (text.includes("\0")) throw new InputError(`Can't read ${path}: it is not a text file.`);
  // Some DOS programs still end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r+\n|\r/g, "\n");
}

function asUnicode(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const as = (encoding: string): string => new TextDecoder(encoding).decode(bytes);
  // Without a byte-order mark, UTF-16 still shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || second === 0) return as("utf-16le");
  if ((first === 0xfe && second === 0xff) || first === 0) return as("utf-16be");
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** What Windows-1252 has at 0x80 to 0x9F. Node 20 decodes those as Latin-1's control codes. */
const WINDOWS_EXTRAS = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

function asWindows(bytes: Uint8Array): string | undefined {
  // Long runs of high bytes mean another script's code page, and a UTF-8 pair means a mixture.
  for (let i = 0, run = 0; i < bytes.length; i++) {
    run = bytes[i] > 0xa0 ? run + 1 : 0;
    const pair = (bytes[i] === 0xc2 || bytes[i] === 0xc3) && (bytes[i + 1] & 0xc0) === 0x80;
    if (run === 4 || pair) return undefined;
  }
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (code) => WINDOWS_EXTRAS[code.charCodeAt(0) - 0x80]);
}
