/** Times contenders in turn, round after round, so that a change in the machine hits them alike. */

/** Does the work once and returns the seconds that it took. */
export type Timed = () => number | Promise<number>;

export interface Peer {
  name: string;
  /** Undefined if the peer isn't installed. */
  timed: Timed | undefined;
  /** For a slow peer: it takes part in this many rounds only. */
  rounds?: number;
  /** Our time over the peer's must not exceed this: 1/15 is "15× faster". */
  target?: number;
}

/** Processor time of all threads, which other programs disturb less. For work on one thread. */
export function cpuTime(work: () => unknown): Timed {
  return async () => {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
}

export function wallTime(work: () => unknown): Timed {
  return async () => {
    const start = performance.now();
    await work();
    return (performance.now() - start) / 1e3;
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median, with the least and the greatest value. */
export function withSpread(values: readonly number[], unit: string): string {
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map((x) =>
    Number(x.toPrecision(3)),
  );
  return `${middle}${unit} (${low} to ${high})`;
}

function describeRatios(ratios: number[], target?: number): string {
  const faster = median(ratios) < 1;
  const factors = faster ? ratios.map((ratio) => 1 / ratio) : ratios;
  const text = `we are ${withSpread(factors, faster ? "× faster" : "× slower")}`;
  if (target === undefined) return text;
  const goal =
    target < 1
      ? `at least ${Number((1 / target).toPrecision(3))}× faster`
      : target > 1
        ? `at most ${target}× slower`
        : "no slower";
  return `${text}; target ${goal}: ${median(ratios) <= target ? "met" : "MISSED"}`;
}

/** Prints our time, and its ratio to each peer's in the same round. We may get a round to warm up. */
export async function compare(
  title: string,
  ours: Timed,
  peers: Peer[],
  rounds: number = 11,
  { warmUp = true }: { warmUp?: boolean } = {},
): Promise<void> {
  console.log(title);
  if (warmUp) await ours();
  const own: number[] = [];
  const theirs = peers.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    own.push(await ours());
    for (const [k, peer] of peers.entries()) {
      if (peer.timed && round < (peer.rounds ?? rounds)) theirs[k].push(await peer.timed());
    }
  }
  const width = Math.max(9, ...peers.map(({ name }) => name.length));
  console.log(`  ${"greenbook".padEnd(width)}  ${withSpread(own, " s")}`);
  for (const [k, { name, timed, target }] of peers.entries()) {
    const ratios = theirs[k].map((seconds, round) => own[round] / seconds);
    const result = timed
      ? `${withSpread(theirs[k], " s")}; ${describeRatios(ratios, target)}`
      : "skipped: not installed";
    console.log(`  ${name.padEnd(width)}  ${result}`);
  }
}
