/**
 * The few loops in which dense algebra spends its time. Everything else is written once, above
 * this interface. Vectors and matrices are offsets into a workspace's heap, counted in doubles;
 * entry (i, j) of a matrix `a` is at a + i·aRow + j·aColumn, and aColumn is 1 where not given.
 */
export interface Kernel extends RealKernel, FieldKernel {}

export interface RealKernel {
  /** C += alpha·A·B, where A is m × k and B is k × n. Swapping its two steps transposes a factor. */
  gemm(
    m: number,
    n: number,
    k: number,
    alpha: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    bColumn: number,
    c: number,
    cRow: number,
  ): void;
  /** y += alpha·A·x, where A is m × n. */
  gemv(m: number, n: number, alpha: number, a: number, aRow: number, x: number, y: number): void;
  /** yᵀ += alpha·xᵀ·A, where A is m × n and the entries of x are xStep apart. */
  gevm(
    m: number,
    n: number,
    alpha: number,
    x: number,
    xStep: number,
    a: number,
    aRow: number,
    y: number,
  ): void;
  /** A += alpha·x·yᵀ, where A is m × n. */
  rankOne(m: number, n: number, alpha: number, x: number, y: number, a: number, aRow: number): void;
  /** y += alpha·x. */
  addMultiple(n: number, alpha: number, x: number, y: number): void;
  dot(n: number, x: number, y: number): number;
  swap(n: number, x: number, y: number): void;
  divide(n: number, x: number, divisor: number): void;
  /** xⱼ = xⱼ·alpha·yⱼ. */
  multiply(n: number, x: number, alpha: number, y: number): void;
  /** yⱼ = max(yⱼ, |xⱼ|·alpha), ignoring NaN in x. */
  raise(n: number, alpha: number, x: number, y: number): void;
  /** yⱼ = |xⱼ|, where x is complex unless `plane` is 0, and its squares don't overflow. */
  moduli(n: number, x: number, plane: number, y: number): void;
  /** The largest magnitude in x, ignoring NaN. */
  largest(n: number, x: number): number;
  /** B = Aᵀ, where A is m × n. */
  transpose(m: number, n: number, a: number, aRow: number, b: number, bRow: number): void;
  /** A = (I − tau·v·vᵀ)·A, where A is 3 × n and v = (1, v1, v2). */
  reflectRows(n: number, a: number, aRow: number, tau: number, v1: number, v2: number): void;
  /** A = A·(I − tau·v·vᵀ), where A is m × 3. */
  reflectColumns(m: number, a: number, aRow: number, tau: number, v1: number, v2: number): void;
}

/**
 * The arithmetic that elimination needs, so that one algorithm serves real and complex matrices.
 * The imaginary part of every number lies `plane` doubles after its real part; 0 means real.
 */
export interface FieldKernel {
  /** C −= A·B, where A is m × k and B is k × n. */
  subtractProduct(
    plane: number,
    m: number,
    n: number,
    k: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    c: number,
    cRow: number,
  ): void;
  /** Divides n numbers from x on by the number at `divisor`. */
  divideByEntry(plane: number, n: number, x: number, divisor: number): void;
  /** X = T⁻¹·X, row by row, where T is an n × n triangle and X is n × `columns`. */
  substitute(
    plane: number,
    n: number,
    t: number,
    tRow: number,
    tColumn: number,
    lower: boolean,
    unitDiagonal: boolean,
    x: number,
    xRow: number,
    columns: number,
  ): void;
  /** Which of n numbers from x on is the largest, by |re| + |im|. */
  indexOfLargest(plane: number, n: number, x: number): number;
  /** Swaps two m × n blocks whose rows are `row` apart. */
  swapBlocks(plane: number, m: number, n: number, x: number, y: number, row: number): void;
}
