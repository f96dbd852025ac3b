import { parseGmsh, type GmshMesh, type GmshOptions } from "../geometry/gmsh/mesh.js";
import { readBytes } from "./disk.js";
import { decodeText } from "./read-text.js";

const MOST_MEGABYTES = 200;

/** An ASCII mesh may have been through an editor, and come out in another encoding. */
function inUtf8(bytes: Uint8Array, path: string): Uint8Array | string {
  const start = new TextDecoder("latin1").decode(bytes.subarray(0, 1e6));
  if (/\$MeshFormat\s+\S+ 1 /.test(start.slice(0, 4096))) return bytes;
  // Only the names, which come first, are more than ASCII. Decoding the rest would cost a gigabyte.
  const end = start.search(/\$Nodes\s*\n/);
  if (end < 0 || bytes.at(-1) === 0x1a) return decodeText(bytes, path, { orWindows: true });
  const head = new TextEncoder().encode(
    decodeText(bytes.subarray(0, end), path, { orWindows: true }),
  );
  const whole = new Uint8Array(head.length + bytes.length - end);
  whole.set(head);
  whole.set(bytes.subarray(end), head.length);
  return whole;
}

/** Reads a .msh file: format 2.2 or 4.1, ASCII or binary. */
export function readGmsh(path: string, options: GmshOptions = {}): GmshMesh {
  return parseGmsh(inUtf8(readBytes(path, MOST_MEGABYTES), path), path, options);
}
