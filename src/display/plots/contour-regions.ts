/** The part of a grid where a value is at least some level, as closed rings of points. */

export type GridPoints = readonly (readonly (readonly number[])[])[];
export type GridValues = readonly (readonly (number | null)[])[];

type Corner = [number, number];

/**
 * Cuts each cell's two triangles at the level. The edges that two pieces share cancel, and the rest
 * link up into rings; those of holes run the other way round.
 */
export function ringsAbove(points: GridPoints, values: GridValues, level: number): number[][][] {
  const places = new Map<string, number[]>();
  const edges = new Map<string, Set<string>>();
  const value = ([i, j]: Corner): number => values[i][j]!;

  /** The name of the point of the edge from p to q that is at the level; of p itself without q. */
  function mark(p: Corner, q = p): string {
    const t = q === p ? 0 : (level - value(p)) / (value(q) - value(p));
    const [from, to] = [points[p[0]][p[1]], points[q[0]][q[1]]];
    places.set(
      `${p} ${q}`,
      [0, 1].map((k) => from[k] + t * (to[k] - from[k])),
    );
    return `${p} ${q}`;
  }

  function addTriangle(corners: Corner[]): void {
    if (corners.some((corner) => value(corner) === null)) return;
    const names = corners.flatMap((p, k) => {
      const q = corners[(k + 1) % 3];
      if (value(p) < level) return value(q) < level ? [] : [mark(q, p)];
      return value(q) < level ? [mark(p), mark(p, q)] : [mark(p)];
    });
    names.forEach((from, k) => {
      const to = names[(k + 1) % names.length];
      if (!edges.get(to)?.delete(from))
        edges.set(from, (edges.get(from) ?? new Set<string>()).add(to));
    });
  }

  for (let i = 1; i < points.length; i++) {
    for (let j = 1; j < points[i].length; j++) {
      addTriangle([
        [i - 1, j - 1],
        [i, j - 1],
        [i, j],
      ]);
      addTriangle([
        [i - 1, j - 1],
        [i, j],
        [i - 1, j],
      ]);
    }
  }
  const rings: number[][][] = [];
  for (const [start, onward] of edges) {
    const ring: number[][] = [];
    for (let ways = onward, at = start; ways.size > 0; ways = edges.get(at)!) {
      ring.push(places.get(at)!);
      [at] = ways;
      ways.delete(at);
    }
    if (ring.length > 0) rings.push(ring);
  }
  return rings;
}
