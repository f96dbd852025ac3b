const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;

/** Reads the lines and numbers of a Gmsh file, which mixes text with raw bytes when it is binary. */
export class Cursor {
  /** How numbers are stored, once $MeshFormat has said that they are raw. */
  binary: { littleEndian: boolean; sizeBytes: number } | undefined;
  section = "";
  private position = 0;
  private readonly view: DataView;
  private readonly decoder = new TextDecoder();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  fail(cause: string): never {
    const line =
      this.bytes.subarray(0, this.position).filter((byte) => byte === NEWLINE).length + 1;
    const place = this.binary ? `byte ${this.position}` : `line ${line}`;
    throw new RangeError(
      `${this.name}, ${place}${this.section && ` in ${this.section}`}: ${cause}.`,
    );
  }

  /** The next line that holds anything, or undefined at the end. */
  line(): string | undefined {
    while (this.position < this.bytes.length) {
      const found = this.bytes.indexOf(NEWLINE, this.position);
      const end = found < 0 ? this.bytes.length : found;
      const text = this.decoder.decode(this.bytes.subarray(this.position, end)).trim();
      this.position = end + 1;
      if (text) return text;
    }
    return undefined;
  }

  double(): number {
    const value = this.binary
      ? this.view.getFloat64(this.take(8), this.binary.littleEndian)
      : this.word();
    return Number.isFinite(value) ? value : this.fail(`found ${value} where a number belongs`);
  }

  int(): number {
    const value = this.binary
      ? this.view.getInt32(this.take(4), this.binary.littleEndian)
      : this.word();
    return Number.isInteger(value)
      ? value
      : this.fail(`found ${value} where a whole number belongs`);
  }

  /** C's size_t, which format 4.1 uses for counts and tags. */
  size(): number {
    if (this.binary?.sizeBytes !== 8) return this.int();
    return Number(this.view.getBigUint64(this.take(8), this.binary.littleEndian));
  }

  /** `count` results of `read`. */
  list<T>(count: number, read: () => T): T[] {
    const results: T[] = [];
    this.repeat(count, () => results.push(read()));
    return results;
  }

  /** Calls `read` so many times. A count that the file can't hold is refused before it costs memory. */
  repeat(count: number, read: () => unknown): void {
    if (!(
      Number.isInteger(count) &&
      count >= 0 &&
      count <= this.bytes.length - this.position + 1
    )) {
      this.fail(`the count ${count} does not fit the file, which is damaged or cut short`);
    }
    for (let i = 0; i < count; i++) read();
  }

  private take(count: number): number {
    if (this.position + count > this.bytes.length) this.fail("the file is cut short");
    return (this.position += count) - count;
  }

  private word(): number {
    while (this.bytes[this.position] <= SPACE) this.position++;
    const start = this.position;
    // Most words are whole numbers, which need no string.
    let whole = 0;
    for (; this.bytes[this.position] > SPACE; this.position++) {
      const digit = this.bytes[this.position] - ZERO;
      whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : NaN;
    }
    if (this.position > start && Number.isSafeInteger(whole)) return whole;
    const text = this.decoder.decode(this.bytes.subarray(start, this.position));
    if (text === "") this.fail("the file is cut short");
    return Number.isNaN(Number(text))
      ? this.fail(`"${text.slice(0, 30)}" is not a number`)
      : Number(text);
  }
}
