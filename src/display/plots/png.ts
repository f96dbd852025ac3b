/** A PNG file, by the W3C's specification. Node's zlib is several times as fast as one in JavaScript. */
import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
/** 8 bits each of red, green, blue and alpha; the usual compression and filters; no interlacing. */
const FORMAT = Buffer.of(8, 6, 0, 0, 0);
const UNFILTERED = Buffer.of(0);

function integer(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const named = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([integer(named.length - type.length), named, integer(crc32(named))]);
}

/** `pixels` has four bytes for each, row by row. */
export function encodePng(pixels: Buffer, width: number, height: number): Buffer {
  const rows = Array.from({ length: height }, (_, y) => [
    UNFILTERED,
    pixels.subarray(4 * width * y, 4 * width * (y + 1)),
  ]);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", integer(width), integer(height), FORMAT),
    chunk("IDAT", deflateSync(Buffer.concat(rows.flat()))),
    chunk("IEND"),
  ]);
}
