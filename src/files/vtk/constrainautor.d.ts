// The package's types are its own source, which does not compile under our settings.
import type Delaunator from "delaunator";

export default class Constrainautor {
  constructor(delaunay: Delaunator<ArrayLike<number>>, edges: [number, number][]);
  isConstrained(edge: number): boolean;
}
