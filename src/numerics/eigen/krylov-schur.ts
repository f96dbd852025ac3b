/** The eigenvalues of largest modulus of an operator, by block Krylov–Schur (Stewart 2002). */
import { ConvergenceError } from "../contract.js";
import { norm2 } from "../dense/entries.js";
import type { ComplexArray } from "../dense/types.js";
import { withWorkspace } from "../kernel/workspace.js";
import { seededRandom } from "../sequences.js";
import { schurEigenvalues, splitFalsePairs } from "./blocks.js";
import { normalize, schurEigenvectors, unpackVector } from "./schur/eigenvectors.js";
import { KrylovBasis, type BlockOperator } from "./krylov-basis.js";
import { sortByModulus } from "./schur/reorder.js";
import { reduceToSchur } from "./schur/schur.js";
import { Similarity } from "./schur/similarity.js";
import type { Spectrum } from "./spectrum.js";

export interface KrylovProgress {
  /** Vectors that the operator has been applied to. */
  products: number;
  converged: number;
  wanted: number;
}

export interface KrylovOptions {
  count: number;
  /** For each residual, relative to the smallest eigenvalue wanted. */
  tolerance: number;
  vectors: boolean;
  /** Chooses the starting vectors. */
  seed?: number;
  /** Looks at the estimates before the basis is full, which pays where the operator is costly. */
  eager?: boolean;
  onProgress?: (progress: KrylovProgress) => void;
  /** Given estimates by descending modulus, says how many are needed, if more than `count`. */
  needed?: (estimates: ComplexArray) => number;
  /** Sees the estimates, from early on, and may end the search by throwing. */
  inspect?: (estimates: ComplexArray) => void;
}

/** Vectors that are multiplied together: one tile of the kernel. */
const BLOCK = 4;
/** Eigenvalues this close, relative to their size, may be copies of one, or of a defective one. */
const CLUSTER = 1e-4;
/** Estimates after the last wanted one that must be seen not to overtake it. */
const GUARDS = 3;
const MAX_RESTARTS = 300;
/** The size of the projection that gives the early estimates. */
const PILOT = 40;
/** Larger projections cost too much to be looked at eagerly. */
const MOST_EAGER = 120;

/** The size of the basis at first, and what a slow search may grow it to, within about 1 GiB. */
function plan(n: number, count: number): { first: number; capacity: number } {
  const first = BLOCK * Math.ceil((2.35 * count + 56) / BLOCK);
  const capacity = Math.max(first, Math.min(2 * first + 400, Math.floor(2 ** 27 / n)));
  return { first: first > 0.8 * n ? n : first, capacity: capacity > 0.8 * n ? n : capacity };
}

export function krylovSize(n: number, count: number): number {
  const { capacity } = plan(n, count);
  return KrylovBasis.doubles(n, capacity, BLOCK) + Similarity.size(capacity, true) + capacity ** 2;
}

const modulus = ({ re, im }: ComplexArray, k: number): number => Math.hypot(re[k], im[k]);

/** `count`, or one more if that would part a complex pair. */
function wholeBlocks(form: Similarity, count: number): number {
  return count >= form.n ? form.n : count + form.blockFrom(count - 1) - 1;
}

function descending({ re, im }: ComplexArray): ComplexArray {
  const order = [...re.keys()].sort((i, j) => Math.hypot(re[j], im[j]) - Math.hypot(re[i], im[i]));
  return { re: Float64Array.from(order, (k) => re[k]), im: Float64Array.from(order, (k) => im[k]) };
}

function largestCluster(values: ComplexArray): number {
  const { re, im } = values;
  return re.reduce((most, _, i) => {
    const reach = CLUSTER * modulus(values, i);
    const near = re.filter((_, j) => Math.hypot(re[i] - re[j], im[i] - im[j]) <= reach);
    return Math.max(most, near.length);
  }, 0);
}

class Search {
  private products = 0;
  private converged = 0;
  wanted: number;
  /** What was found before the latest fresh start. */
  private earlier?: ComplexArray;

  constructor(
    private readonly basis: KrylovBasis,
    private readonly options: KrylovOptions,
  ) {
    this.wanted = options.count;
  }

  private report(): void {
    const { count, onProgress } = this.options;
    const converged = Math.min(count, this.converged);
    onProgress?.({ products: this.products, converged, wanted: count });
  }

  extend(target: number): void {
    const before = this.products - this.basis.done;
    this.basis.extend(target, () => {
      this.products = before + this.basis.done;
      this.report();
    });
  }

  /** Takes the projection to Schur form, and returns its eigenvalues by descending modulus. */
  estimate(form: Similarity): ComplexArray {
    this.basis.loadProjection(form);
    reduceToSchur(form);
    const estimates = this.unscale(descending(schurEigenvalues(form)));
    this.options.inspect?.(estimates);
    return estimates;
  }

  private unscale({ re, im }: ComplexArray): ComplexArray {
    return { re: re.map((x) => x / this.basis.scale), im: im.map((y) => y / this.basis.scale) };
  }

  /** Judges the estimates, and if it `may`, restarts from the best of them unless the search is over. */
  advance(form: Similarity, may: boolean): Spectrum | undefined {
    const { basis } = this;
    const { count, tolerance, needed } = this.options;
    const estimates = this.estimate(form);
    const least = Math.min(form.n, Math.max(count, needed?.(estimates) ?? 0));
    sortByModulus(form, 0, Math.min(form.n, least + GUARDS + 1));
    const wanted = (this.wanted = wholeBlocks(form, least));
    const values = schurEigenvalues(form);
    const last = modulus(values, wanted - 1);
    const floor = Number.EPSILON * modulus(values, 0);
    const allowed = Math.max(tolerance * last, floor);

    const settled = (k: number): boolean =>
      norm2(basis.residual(form, k)) <=
      Math.max(allowed, k < wanted ? 0 : 1e-3 * (last - modulus(values, k)));
    const end = Math.min(form.n, wanted + GUARDS);
    let good = 0;
    while (good < end && settled(good)) good++;
    this.converged = Math.min(wanted, good);
    this.report();

    const settledAll = good === wanted + GUARDS;
    const found = schurEigenvalues(form, wanted);
    if (form.n === basis.n || (settledAll && this.isComplete(found, allowed))) {
      return this.finish(form, floor);
    }
    if (!may || form.tail < form.n) return undefined;
    if (settledAll) {
      this.earlier = found;
      basis.restart(form, wanted, wanted);
      basis.addRandomBlock();
    } else this.shrink(form);
    return undefined;
  }

  /** Keeps the wanted Schur vectors and a third of the others, and locks the converged ones. */
  private shrink(form: Similarity): void {
    const { wanted, converged } = this;
    const keep = Math.min(form.n - 2, wanted + Math.ceil((form.n - wanted) / 3));
    sortByModulus(form, wanted, keep);
    const locked = converged > 0 ? converged + 1 - form.blockFrom(converged - 1) : 0;
    this.basis.restart(form, wholeBlocks(form, keep), Math.min(locked, keep - 1));
  }

  /**
   * A random block finds as many copies of an eigenvalue as it has vectors. If it has found so many,
   * there may be more, and fresh blocks are tried until one finds nothing new.
   */
  private isComplete(values: ComplexArray, allowed: number): boolean {
    const { earlier } = this;
    if (!earlier) return largestCluster(values) < BLOCK;
    const gain = (k: number): number => modulus(values, k) - modulus(earlier, k) * (1 + 1e-12);
    return earlier.re.every((_, k) => k >= values.re.length || gain(k) <= 10 * allowed);
  }

  private finish(form: Similarity, floor: number): Spectrum {
    const { tolerance, vectors } = this.options;
    const noise = (size: number): number => Math.max(tolerance * size, 8 * floor);
    splitFalsePairs(form, noise);
    const values = schurEigenvalues(form, this.wanted);
    if (!vectors) return this.unscale(values);
    this.basis.restart(form, this.wanted, this.wanted);
    const rows = Array.from(values.re, () => new Float64Array(this.basis.n));
    this.basis.recombine(schurEigenvectors(form, values, noise), this.wanted, rows);
    const vector = (k: number): ComplexArray => unpackVector((i) => rows[i].slice(), values.im, k);
    return { ...this.unscale(values), vectors: rows.map((_, k) => normalize(vector(k))) };
  }

  failure(): ConvergenceError {
    return new ConvergenceError(
      `Only ${this.converged} of ${this.wanted} eigenvalues settled in ${this.products} products. ` +
        "They may be too crowded as seen from the shift: move it nearer to them.",
    );
  }
}

/** At least `count` eigenvalues, by descending modulus, with complex pairs whole. */
export function dominantEigen(
  operator: BlockOperator,
  n: number,
  options: KrylovOptions,
): Spectrum {
  const { first, capacity } = plan(n, options.count);
  const what = `A search for ${options.count} eigenvalues of ${n}`;
  return withWorkspace(what, krylovSize(n, options.count), (space) => {
    const random = seededRandom(options.seed ?? 1);
    const search = new Search(
      new KrylovBasis(space, operator, n, capacity, BLOCK, random),
      options,
    );
    function round(least: number, tail?: number): Spectrum | undefined {
      const size = Math.min(capacity, BLOCK * Math.ceil(least / BLOCK));
      search.extend(size);
      return space.scoped(() =>
        search.advance(new Similarity(space, size, tail ?? size), size >= first),
      );
    }

    if (options.inspect && first > 2 * PILOT) {
      search.extend(PILOT);
      space.scoped(() => search.estimate(new Similarity(space, PILOT, 0)));
    }
    // Most searches end in one round, and their residuals need only the ends of the Schur vectors.
    const quick = !options.vectors && first > 2 * PILOT;
    let result = quick ? round(first, BLOCK) : undefined;
    if (options.eager && !quick && first < Math.min(n, MOST_EAGER)) {
      for (const blocksShort of [7, 5, 3]) result ??= round(first - blocksShort * BLOCK);
    }
    for (let restarts = 0; !result; restarts++) {
      if (restarts > MAX_RESTARTS) throw search.failure();
      const grown = first * (quick ? 1.2 : 1) * 1.5 ** Math.floor(restarts / 6);
      result = round(Math.max(grown, 2 * search.wanted + 4 * BLOCK));
    }
    return result;
  });
}
