import { readBytes } from "./disk.js";
import { decodeText } from "./read-text.js";
import { parseGmsh, type GmshMesh, type GmshOptions } from "../geometry/gmsh/mesh.js";

const MOST_MEGABYTES = 200;

/** Reads a .msh file: format 2.2 or 4.1, ASCII or binary. */
export function readGmsh(path: string, options: GmshOptions = {}): GmshMesh {
  const bytes = readBytes(path, MOST_MEGABYTES);
  // An ASCII mesh may have been through an editor, and come out in another encoding.
  const isBinary = /\$MeshFormat\s+\S+ 1 /.test(String.fromCharCode(...bytes.subarray(0, 4096)));
  const content = isBinary ? bytes : decodeText(bytes, path, { orWindows: true });
  return parseGmsh(content, path, options);
}
