/**
 * Memory that the kernel can reach. A WebAssembly memory never shrinks, so none is ever grown:
 * small work borrows one fixed scratch memory per thread, and large work gets a memory of its own,
 * which the garbage collector takes back. Nobody has to free anything.
 */
import type { Kernel } from "./kernel.js";
import { requireMemory } from "./memory-limit.js";
import { plainKernel } from "./plain.js";
import { simdKernel } from "./simd.js";

/** Doubles at the start of every heap that assembly/gemm.ts packs its factors into. */
const RESERVED = 139776;
/** 32 MiB, of which the system commits only the pages that get used. */
const SCRATCH = 2 ** 22;
/** Spare doubles for a loan, since each of its blocks is rounded up to a cache line. */
const MARGIN = 1024;

export type Backend = "simd" | "javascript";

let simdAllowed = true;
let scratch: Workspace | undefined;

export class Workspace {
  readonly kernel: Kernel;
  readonly heap: Float64Array;
  readonly backend: Backend;
  /** Where the next block starts. Setting it back gives up the blocks taken since. */
  top = RESERVED;

  constructor(what: string, doubles: number) {
    requireMemory(what, doubles);
    const size = RESERVED + Math.ceil(doubles) + MARGIN;
    const simd = simdAllowed ? simdKernel(size) : undefined;
    this.heap = simd?.heap ?? new Float64Array(size);
    this.kernel = simd?.kernel ?? plainKernel(this.heap);
    this.backend = simd ? "simd" : "javascript";
  }

  get free(): number {
    return this.heap.length - this.top;
  }

  /** The offset of a new block, with whatever it held before. Blocks start on cache lines. */
  take(doubles: number): number {
    if (doubles > this.free) throw new Error("A dense routine asked for more room than it booked.");
    const start = this.top;
    this.top += Math.ceil(doubles / 8) * 8;
    return start;
  }

  zeros(doubles: number): number {
    const start = this.take(doubles);
    this.heap.fill(0, start, start + doubles);
    return start;
  }

  put(values: ArrayLike<number>): number {
    const start = this.take(values.length);
    this.heap.set(values, start);
    return start;
  }

  /** A copy that outlives the block. */
  get(start: number, doubles: number): Float64Array {
    return this.heap.slice(start, start + doubles);
  }

  /** Runs `work`, then gives up the blocks that it took. */
  scoped<T>(work: (space: Workspace) => T): T {
    const top = this.top;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }
}

function scratchSpace(): Workspace {
  return (scratch ??= new Workspace("Scratch space", SCRATCH));
}

/** Lends room for `doubles` numbers while `work` runs. Calls may nest. */
export function withWorkspace<T>(what: string, doubles: number, work: (space: Workspace) => T): T {
  const fits = doubles + MARGIN <= scratchSpace().free;
  return (fits ? scratchSpace() : new Workspace(what, doubles)).scoped(work);
}

/** A row length of `columns` or more that keeps the entries of a column in different cache sets. */
export function paddedRow(columns: number): number {
  return columns % 32 === 0 ? columns + 4 : columns + (columns % 2);
}

/** Which kernel does this thread's dense algebra. */
export function denseBackend(): Backend {
  return scratchSpace().backend;
}

/** For tests and benchmarks, which compare the two kernels. */
export function useBackend(backend: Backend): void {
  simdAllowed = backend === "simd";
  scratch = undefined;
}
