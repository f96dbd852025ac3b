/** The MSH formats 2.2 and 4.1, as the Gmsh reference manual describes them. */
import { Cursor } from "./cursor.js";

/** A curve or a surface of the geometry. */
export interface MshEntity {
  dimension: number;
  /** The tags of its physical groups. */
  groups: number[];
}

/** Flat lists of numbers, which take a tenth of the memory that objects would. */
export interface MshFile {
  version: 2 | 4;
  /** x, y and z of each node. */
  coordinates: number[];
  /** By element: 2 for a line, 3 for a triangle, 4 for a quadrangle. */
  corners: number[];
  /** Each element's corners, then any other nodes, by their places among the coordinates. */
  nodes: number[];
  /** Where each element starts in `nodes`, and where the last one ends. */
  starts: number[];
  /** By element, its place among `entities`. */
  entityOf: number[];
  entities: MshEntity[];
  /** The names of the physical groups, by dimension and tag. */
  names: Map<number, string>[];
}

/** While the file is read, elements name their nodes by these tags. */
type Draft = MshFile & { tags: number[] };

/** Of nodes, and of elements. A mesh of 200 MB has fewer. */
const MOST = 10_000_000;

/** Corners and nodes, by Gmsh's element type. */
const TYPES = new Map([
  [15, [1, 1]],
  [1, [2, 2]],
  [8, [2, 3]],
  [2, [3, 3]],
  [9, [3, 6]],
  [3, [4, 4]],
  [16, [4, 8]],
  [10, [4, 9]],
]);
const SOLIDS = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19];
const UNSUPPORTED: Record<string, string> = {
  $PartitionedEntities: "partitioned meshes are not supported",
  $ParametricNodes: "parametric nodes are not supported in format 2.2; set Mesh.SaveParametric = 0",
};

/** Reads a file's nodes, elements and groups. `name` is for the messages. */
export function parseMsh(bytes: Uint8Array, name: string): MshFile {
  const cursor: Cursor = new Cursor(bytes, name);
  const names = [0, 1, 2, 3].map(() => new Map<number, string>());
  const lists = {
    coordinates: [],
    corners: [],
    nodes: [],
    starts: [0],
    entityOf: [],
    entities: [],
  };
  const file: Draft = { version: 4, ...lists, names, tags: [] };
  let readers: Partial<Record<string, () => void>> = {
    $MeshFormat: () =>
      (readers =
        (file.version = readFormat(cursor)) === 2
          ? version2(cursor, file)
          : version4(cursor, file)),
  };
  for (let line = cursor.line(); line !== undefined; line = cursor.line()) {
    if (
      !/^\$\w+$/.test(line) ||
      (readers.$MeshFormat && !["$MeshFormat", "$Comments"].includes(line))
    ) {
      cursor.fail(
        readers.$MeshFormat
          ? "it is not a Gmsh mesh, which starts with $MeshFormat"
          : "a section should start here",
      );
    }
    cursor.section = line;
    if (line in UNSUPPORTED) cursor.fail(UNSUPPORTED[line]);
    const read: (() => void) | undefined =
      line === "$PhysicalNames" ? (): void => readNames(cursor, file) : readers[line];
    read?.();
    const end = `$End${line.slice(1)}`;
    for (let next = cursor.line(); next !== end; next = cursor.line()) {
      if (next === undefined) cursor.fail(`the file is cut short before ${end}`);
      if (read) cursor.fail(`${end} should stand here, by the section's own counts`);
    }
    cursor.section = "";
  }
  return withPlaces(file, name);
}

/** Replaces the nodes' tags by their places. */
function withPlaces({ tags, ...file }: Draft, name: string): MshFile {
  // Gmsh counts from 1, so a list will do for most tags, and the rest need a map.
  const [near, far] = [new Int32Array(2 * tags.length).fill(-1), new Map<number, number>()];
  tags.forEach((tag, place) => (tag in near ? (near[tag] = place) : far.set(tag, place)));
  file.nodes.forEach((tag, i) => {
    file.nodes[i] = near[tag] ?? far.get(tag) ?? -1;
    if (file.nodes[i] < 0)
      throw new RangeError(`${name}: an element uses node ${tag}, which is not listed.`);
  });
  return file;
}

function readFormat(cursor: Cursor): 2 | 4 {
  const [version, binary, sizeBytes] = (cursor.line() ?? "").split(/\s+/).map(Number);
  if (version !== 2.2 && version !== 4.1) {
    cursor.fail(`format ${version} is not supported; save the mesh as 2.2 or 4.1`);
  }
  if (binary === 1) {
    cursor.binary = { littleEndian: true, sizeBytes };
    // The number 1 shows the byte order.
    const one = cursor.int();
    if (one !== 1 && one !== 1 << 24)
      cursor.fail("the binary data is damaged, perhaps by a text editor");
    cursor.binary.littleEndian = one === 1;
  }
  return version === 2.2 ? 2 : 4;
}

/** This section is text in a binary file too. */
function readNames(cursor: Cursor, { names }: MshFile): void {
  cursor.repeat(Number(cursor.line()), () => {
    const match = /^(\d)\s+(\d+)\s+"(.*)"$/.exec(cursor.line() ?? "");
    if (!match) cursor.fail('a name must read: dimension, tag, "name"');
    if (match[3].includes("\ufffd")) cursor.fail("a name is not in UTF-8");
    names[Number(match[1])]?.set(Number(match[2]), match[3].normalize());
  });
}

function readPosition(cursor: Cursor, { coordinates }: MshFile): void {
  if (coordinates.length === 3 * MOST) cursor.fail(`it has more than ${MOST} nodes`);
  coordinates.push(cursor.double(), cursor.double(), cursor.double());
}

function readElement(
  cursor: Cursor,
  file: MshFile,
  type: number,
  entity: (dimension: number) => number,
  readNode: () => number,
): void {
  const [corners, count] =
    TYPES.get(type) ??
    cursor.fail(
      SOLIDS.includes(type)
        ? "3-D elements are not supported; mesh a plane section"
        : `element type ${type} is not supported; use elements of the first or second order`,
    );
  if (corners === 1) return void readNode();
  for (let k = 0; k < count; k++) file.nodes.push(readNode());
  file.starts.push(file.nodes.length);
  file.entityOf.push(entity(corners === 2 ? 1 : 2));
  if (file.corners.push(corners) > MOST) cursor.fail(`it has more than ${MOST} elements`);
}

function version2(cursor: Cursor, file: Draft): Record<string, () => void> {
  const int = (): number => cursor.int();
  const known = new Map<string, number>();
  const element = (type: number, tagCount: number): void => {
    const [group, entity] = cursor.list(tagCount, int);
    const place = (dimension: number): number => {
      const key = `${dimension} ${group} ${entity}`;
      if (!known.has(key)) {
        known.set(
          key,
          file.entities.push({ dimension, groups: group ? [Math.abs(group)] : [] }) - 1,
        );
      }
      return known.get(key)!;
    };
    readElement(cursor, file, type, place, int);
  };
  return {
    $Nodes: () =>
      cursor.repeat(Number(cursor.line()), () => {
        file.tags.push(int());
        readPosition(cursor, file);
      }),
    $Elements: () => {
      const total = Number(cursor.line());
      if (!cursor.binary) return cursor.repeat(total, () => (int(), element(int(), int())));
      // Binary elements come in runs that share a header.
      for (let read = 0; read < total;) {
        const [type, count, tagCount] = [int(), int(), int()];
        cursor.repeat(count, () => (int(), element(type, tagCount)));
        read += count;
      }
    },
  };
}

function version4(cursor: Cursor, file: Draft): Record<string, () => void> {
  const [int, size, double] = [cursor.int, cursor.size, cursor.double].map((f) => f.bind(cursor));
  const groups = new Map<string, number[]>();
  const blocks =
    (read: (dimension: number, entity: number, kind: number, count: number) => void) => () => {
      const [blockCount] = cursor.list(4, size);
      cursor.repeat(blockCount, () => read(int(), int(), int(), size()));
    };
  return {
    $Entities: () =>
      cursor.list(4, size).forEach((count, dimension) =>
        cursor.repeat(count, () => {
          const tag = int();
          cursor.repeat(dimension === 0 ? 3 : 6, double); // its position, or its bounding box
          groups.set(`${dimension} ${tag}`, cursor.list(size(), int).map(Math.abs));
          if (dimension > 0) cursor.repeat(size(), int); // what bounds it
        }),
      ),
    $Nodes: blocks((dimension, _entity, parametric, count) => {
      cursor.repeat(count, () => file.tags.push(size()));
      cursor.repeat(count, () => {
        readPosition(cursor, file);
        if (parametric) cursor.repeat(dimension, double);
      });
    }),
    $Elements: blocks((dimension, entity, type, count) => {
      if (count === 0) return;
      const own = [...new Set(groups.get(`${dimension} ${entity}`))];
      const place = file.entities.push({ dimension, groups: own }) - 1;
      cursor.repeat(count, () => (size(), readElement(cursor, file, type, () => place, size)));
    }),
  };
}
