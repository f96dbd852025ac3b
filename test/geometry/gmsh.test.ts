import { parseGmsh, readGmsh } from "greenbook";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { workspace } from "../support/workspace.js";

/** A unit square of two triangles. Its top is in no group, and so has no line element. */
const square = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 1 "côté gauche"
1 2 "base"
2 1 "plate"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
$EndNodes
$Elements
5
1 1 2 1 1 4 1
2 1 2 2 2 1 2
3 1 2 7 3 2 3
4 2 2 1 1 1 2 3
5 2 2 1 1 1 3 4
$EndElements
`;
const middles = (pieces) => pieces.map(({ curve, ...rest }) => [curve.point(0.5), rest]);

test("conditions go by name or number, and the rim of the surface supplies the rest", () => {
  const pieces = parseGmsh(square).boundary(
    { "côté gauche": { potential: 1 }, 7: { potential: 2 } },
    { otherwise: { flux: 0 }, subdivide: 3 },
  );
  expect(middles(pieces)).toEqual([
    [[0, 0.5], { potential: 1, elements: 3 }],
    [[0.5, 0], { flux: 0, elements: 3 }],
    [[1, 0.5], { potential: 2, elements: 3 }],
    [[0.5, 1], { flux: 0, elements: 3 }],
  ]);
});

test("a section leaves out the axis, and is free by default", () => {
  expect(middles(parseGmsh(square).section({ base: { fixed: ["z"] } }))).toEqual([
    [[0.5, 0], { fixed: ["z"], elements: 1 }],
    [[1, 0.5], { elements: 1 }],
    [[0.5, 1], { elements: 1 }],
  ]);
});

test.each(["utf8", "utf16-le", "windows-1252"])(
  "a mesh saved on Windows as %s reads the same",
  (encoding) => {
    const bytes = iconv.encode(square.replaceAll("\n", "\r\n"), encoding, { addBOM: true });
    expect(readGmsh(workspace().write("m.msh", bytes)).names).toEqual(["côté gauche", "base", "7"]);
  },
);

test.each([
  ["2.2 0 8", "4 0 8", /format 4 is not supported/],
  ["$MeshFormat", "Point(1)", /not a Gmsh mesh/],
  ["2 1 0 0", "2 1,5 0 0", /line 13 in \$Nodes: "1,5" is not a number/],
  ["2 1 0 0", "2 1 0 0.5", /x–y plane/],
  ["$Nodes\n4", "$Nodes\n4000000000", /count 4000000000 does not fit/],
  ["$Elements\n5", "$Elements\n4", /\$EndElements should stand here/],
  ["5 2 2", "5 4 2", /3-D elements/],
  ["5 2 2", "5 21 2", /type 21 is not supported/],
  ["1 3 4\n", "1 3 9\n", /node 9, which is not listed/],
])("%j changed to %j is refused", (from, to, message) => {
  expect(() => parseGmsh(square.replace(from, to))).toThrow(message);
});

test("a file cut short anywhere is refused", () => {
  for (let length = 0; length < square.length - 1; length++) {
    expect(() => parseGmsh(square.slice(0, length))).toThrow(/^The mesh/);
  }
});

test("wrong or missing conditions are named", () => {
  const otherwise = { flux: 0 };
  const boundary =
    (text, ...args) =>
    () =>
      parseGmsh(text).boundary(...args);
  expect(boundary(square, { plate: {} })).toThrow(/no physical curve "plate". It has: côté/);
  expect(boundary(square, { base: {} })).toThrow(/"côté gauche" at \(0, 1\) has no condition/);
  const twice = square.replace("7 3 2 3", "7 3 2 1");
  expect(boundary(twice, { base: {}, 7: {} }, { otherwise })).toThrow(/more than one condition/);
  const diagonal = square.replace("7 3 2 3", "7 3 1 3");
  expect(boundary(diagonal, { 7: {} }, { otherwise })).toThrow(/inside the region/);
});

/** A mesh of triangles, each [its surface's group, then three points]. Equal points share a node. */
function triangles(faces, { shared = true } = {}) {
  const nodes = [];
  const tag = (group, point) => {
    const key = `${shared ? 0 : group} ${point}`;
    if (!nodes.some(([known]) => known === key)) nodes.push([key, [...point, 0].slice(0, 3)]);
    return 100 * (nodes.findIndex(([known]) => known === key) + 1);
  };
  const elements = faces.map(
    ([group, ...points], i) =>
      `${i + 1} 2 2 ${group} ${group} ${points.map((p) => tag(group, p)).join(" ")}`,
  );
  const listed = nodes.map(([, point], i) => `${100 * (i + 1)} ${point.join(" ")}`);
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join("\n")}\n$End${name}\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", listed)}${section("Elements", elements)}`;
}
const box = (group, x0, y0, x1, y1) => [
  [group, [x0, y0], [x1, y0], [x1, y1]],
  [group, [x0, y0], [x0, y1], [x1, y1]],
];
const fan = (centre, ring) =>
  ring.map((point, i) => [1, point, ring[(i + 1) % ring.length], centre]);
const unit = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

test("a curved surface with a plane rim is refused", () => {
  expect(() => parseGmsh(triangles(fan([0.5, 0.5, 2], unit)))).toThrow(/x–y plane.* to 2 at/);
});

test.each(
  Object.entries({
    "one inside another": [...box(1, 0, 0, 4, 4), ...box(2, 1, 1, 2, 2)],
    "at a corner": [...box(1, 0, 0, 4, 4), ...box(2, 3.9, 3.9, 8, 8)],
    "along their sides": [...box(1, 0, 0, 4, 1), ...box(2, 3, 0, 7, 1)],
    "on one edge": [...box(1, 0, 0, 4, 4), [2, [0, 0], [4, 0], [2, 1]]],
    "by a fold": fan([1.5, 0.5], unit),
  }).flatMap(([name, faces]) => [1e-6, 1e6].map((scale) => [name, scale, faces])),
)("surfaces that overlap %s are refused, at scale %d", (_, scale, faces) => {
  const scaled = faces.map(([group, ...points]) => [
    group,
    ...points.map((p) => p.map((x) => x * scale)),
  ]);
  expect(() => parseGmsh(triangles(scaled))).toThrow(/surfaces overlap near/);
});

test("surfaces that meet must share their nodes, and are said to be one material", () => {
  const faces = [...box(1, 0, 0, 1, 1), ...box(2, 1, 0, 2, 1)];
  expect(() => parseGmsh(triangles(faces, { shared: false }))).toThrow(/without sharing nodes/);
  const heard = [];
  const mesh = parseGmsh(triangles(faces), "m", { onWarning: (message) => heard.push(message) });
  expect(heard).toEqual([
    expect.stringMatching(/^m: the physical surfaces "1", "2" .* one material/),
  ]);
  expect([mesh.warnings, mesh.boundary({}, { otherwise: {} }).length]).toEqual([heard, 6]);
});

test("a surface that lies exactly on another is refused", () => {
  const twice = [1, 2].map((group) => [group, [0, 0], [1, 0], [0, 1]]);
  expect(() => parseGmsh(triangles(twice, { shared: false }))).toThrow(/surfaces overlap/);
});

test("two names for one surface are neither an overlap nor two materials", () => {
  const mesh = parseGmsh(triangles([...box(1, 0, 0, 1, 1), ...box(2, 0, 0, 1, 1)]));
  expect([mesh.warnings, mesh.boundary({}, { otherwise: {} }).length]).toEqual([[], 4]);
});

test("groups that SaveAll dropped are explained", () => {
  const bare = square.replace(/^(\d [12] 2) \d(?= \d \d \d)/gm, "$1 0");
  const mesh = parseGmsh(bare, "m", { onWarning() {} });
  expect(mesh.warnings).toEqual([expect.stringMatching(/SaveAll.*format 2\.2/)]);
  expect(() => mesh.boundary({ base: {} })).toThrow(/no physical curve "base"\. Mesh\.SaveAll/);
});

test("a few elements turned over inside a sound outline are let pass", () => {
  const at = (i, j) => (i === 2 && j === 2 ? [3.2, 2.1] : [i, j]);
  const faces = Array.from({ length: 25 }, (_, k) => [k % 5, Math.floor(k / 5)]).flatMap(
    ([i, j]) => [
      [1, at(i, j), at(i + 1, j), at(i + 1, j + 1)],
      [1, at(i, j), at(i + 1, j + 1), at(i, j + 1)],
    ],
  );
  expect(parseGmsh(triangles(faces)).boundary({}, { otherwise: {} })).toHaveLength(20);
});
