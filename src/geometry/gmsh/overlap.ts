/** Surfaces that overlap have a rim that would be solved as another region, such as one with a hole. */
import { buildBoxTree, searchBoxTree, type Box } from "../plane/box-tree.js";
import { describePoint, type PlanePoint } from "../plane/curves.js";

/** An edge of the rim, with the surface on its left. */
type Chord = [from: PlanePoint, to: PlanePoint];

const MOST_EDGES = 500_000;

/** Throws the error that says where surfaces overlap, and how to mend them. */
export function refuseOverlap(name: string, where: PlanePoint): never {
  throw new RangeError(
    `${name}: surfaces overlap near ${describePoint(where)}, or touch there without sharing nodes. ` +
      "In Gmsh, cut a hole with BooleanDifference, or join them with BooleanUnion or BooleanFragments.",
  );
}

const boxOf = ([[x0, y0], [x1, y1]]: Chord): Box => [
  Math.min(x0, x1),
  Math.min(y0, y1),
  Math.max(x0, x1),
  Math.max(y0, y1),
];

/** How far a point lies to the left of a chord's line, in lengths of the chord. */
function leftOf([[x0, y0], [x1, y1]]: Chord, [x, y]: PlanePoint): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  return (dx * (y - y0) - dy * (x - x0)) / (dx * dx + dy * dy);
}

const straddles = (chord: Chord, [from, to]: Chord): boolean =>
  Math.min(leftOf(chord, from), leftOf(chord, to)) < -1e-9 &&
  Math.max(leftOf(chord, from), leftOf(chord, to)) > 1e-9;

/** Refuses a rim that crosses itself, or that has surface just outside it, or two layers inside. */
export function requireSingleCover(
  name: string,
  rim: number[],
  chordOf: (side: number) => Chord,
): void {
  if (rim.length > MOST_EDGES) {
    throw new RangeError(
      `${name}: its surfaces have ${rim.length} edges on their rim; the limit is ${MOST_EDGES}. If their nodes are not shared, merge them.`,
    );
  }
  const chords = rim.map(chordOf);
  const tree = buildBoxTree(chords, boxOf);
  // The rim winds round a point once for each layer that covers it.
  const layersAt = ([x, y]: PlanePoint): number => {
    let layers = 0;
    searchBoxTree(tree, [x, y, Infinity, y], (other) => {
      const rise = Number(other[1][1] > y) - Number(other[0][1] > y);
      if (rise * leftOf(other, [x, y]) > 0) layers += rise;
    });
    return layers;
  };
  for (const chord of chords) {
    searchBoxTree(tree, boxOf(chord), (other) => {
      if (straddles(chord, other) && straddles(other, chord)) refuseOverlap(name, chord[0]);
    });
    const [[x0, y0], [x1, y1]] = chord;
    const beside = (right: number): PlanePoint => [
      (x0 + x1) / 2 + right * (y1 - y0),
      (y0 + y1) / 2 - right * (x1 - x0),
    ];
    if (layersAt(beside(1e-7)) > 0 || layersAt(beside(-1e-7)) > 1) refuseOverlap(name, chord[0]);
  }
}
