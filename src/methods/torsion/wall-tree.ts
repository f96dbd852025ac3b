/** Cuts walls where they meet, and checks that they form one open section: a tree. */

/** A straight wall, by its centre line. */
export interface Wall {
  from: number[];
  to: number[];
  thickness: number;
}

/** The part of a wall between two joints. */
export interface Strip {
  start: number;
  end: number;
  area: number;
  thickness: number;
  wall: number;
}

/** Points closer than this share of the section's size are one joint. */
const TOUCH = 1e-7;

const minus = (a: number[], b: number[]): number[] => [a[0] - b[0], a[1] - b[1]];
const cross = (a: number[], b: number[]): number => a[0] * b[1] - a[1] * b[0];
const distance = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The point where two walls cross, each with its ends clear of the other's line. */
function crossing(a: Wall, b: Wall, near: number): number[] | undefined {
  const sides = (wall: Wall, { from, to }: Wall): number[] =>
    [from, to].map(
      (end) =>
        cross(minus(wall.to, wall.from), minus(end, wall.from)) / distance(wall.to, wall.from),
    );
  const straddles = ([p, q]: number[]): boolean => Math.min(p, q) < -near && Math.max(p, q) > near;
  const [p, q] = sides(a, b);
  if (!straddles([p, q]) || !straddles(sides(b, a))) return undefined;
  return b.from.map((start, axis) => start + ((b.to[axis] - start) * p) / (p - q));
}

function cutWalls(walls: Wall[]): { joints: number[][]; strips: Strip[] } {
  const ends = walls.flatMap(({ from, to }) => [from, to]);
  const near = TOUCH * Math.max(...ends.map((end) => distance(end, ends[0])));
  const short = walls.findIndex(({ from, to }) => distance(from, to) <= 2 * near);
  if (short >= 0) throw new RangeError(`walls[${short}] has no length: it ends where it starts.`);
  const joints: number[][] = [];
  const join = (point?: number[]): void => {
    if (point && joints.every((joint) => distance(joint, point) > near)) joints.push(point);
  };
  ends.forEach(join);
  // More crossings than walls always close a cell, so the rest need not be found.
  for (let i = 0; i < walls.length && joints.length <= 3 * walls.length; i++) {
    for (let j = 0; j < i; j++) join(crossing(walls[i], walls[j], near));
  }
  const strips = walls.flatMap(({ from, to, thickness }, wall) => {
    const length = distance(from, to);
    const [c, s] = minus(to, from).map((part) => part / length);
    const stops = joints
      .map((point, joint) => {
        const [x, y] = minus(point, from);
        return { joint, along: c * x + s * y, off: Math.abs(c * y - s * x) };
      })
      .filter(({ along, off }) => off <= near && along >= -near && along <= length + near)
      .sort((a, b) => a.along - b.along);
    return stops.slice(1).map(({ joint: end, along }, k) => {
      const area = thickness * (along - stops[k].along);
      return { start: stops[k].joint, end, area, thickness, wall };
    });
  });
  return { joints, strips };
}

/** The strips come in an order, and a direction, in which each starts where an earlier one ended. */
export function walkWalls(walls: Wall[]): { joints: number[][]; strips: Strip[] } {
  const { joints, strips } = cutWalls(walls);
  const left = new Set(strips);
  const walked: Strip[] = [];
  const reached = new Set([0]);
  for (const start of reached) {
    for (const strip of left) {
      if (strip.start !== start && strip.end !== start) continue;
      const end = strip.start + strip.end - start;
      if (reached.has(end)) {
        const twin = walked.find((other) => other.start === start && other.end === end);
        throw new RangeError(
          twin
            ? `walls[${twin.wall}] and walls[${strip.wall}] overlap. Give that part once, with its whole thickness.`
            : `walls[${strip.wall}] closes a cell, and thinWalledSection takes open sections only. ` +
                "For a slit tube, leave a gap; for a rectangular tube, use boxSection.",
        );
      }
      left.delete(strip);
      reached.add(end);
      walked.push({ ...strip, start, end });
    }
  }
  for (const { wall } of left) {
    throw new RangeError(
      `walls[${wall}] is loose: it is not connected to walls[0]. Walls join where their centre lines meet.`,
    );
  }
  return { joints, strips: walked };
}
