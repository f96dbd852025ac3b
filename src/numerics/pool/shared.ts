import { requireMemory } from "../kernel/memory-limit.js";
import { requireInteger } from "../validate.js";

/** Bytes that all threads see. A browser without shared memory has one thread, and needs none. */
function sharedBuffer(length: number, bytesEach: number): ArrayBufferLike {
  const bytes = requireInteger("length", length, 0) * bytesEach;
  requireMemory(`A shared array of ${length} numbers`, bytes / 8);
  return new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(bytes);
}

/** Zeros of a given length, or a copy of the given numbers, that tasks read and write in place. */
export function sharedFloat64(source: number | ArrayLike<number>): Float64Array {
  const array = new Float64Array(
    sharedBuffer(typeof source === "number" ? source : source.length, 8),
  );
  if (typeof source !== "number") array.set(source);
  return array;
}

/** The same for indices. */
export function sharedInt32(source: number | ArrayLike<number>): Int32Array {
  const array = new Int32Array(
    sharedBuffer(typeof source === "number" ? source : source.length, 4),
  );
  if (typeof source !== "number") array.set(source);
  return array;
}

/** Zeros in single precision. */
export function sharedFloat32(length: number): Float32Array {
  return new Float32Array(sharedBuffer(length, 4));
}
