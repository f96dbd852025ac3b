// Written against the release, with every function and class that it exports. It prints
// its results as JSON on the last line. Never edit it to make a test pass.
import { writeFileSync } from "node:fs";
import * as g from "greenbook";

const out: Record<string, unknown> = {};
const pair = [
  [2, -1],
  [-1, 3],
];
const unit = [
  [1, 0],
  [0, 1],
];

out.sequences = [
  g.linspace(0, 1, 3),
  g.geomspace(1, 9, 3),
  g.seededRandom(1)(),
  g.gaussLegendre(3),
];
out.roots = [g.findRoot(Math.cos, 1, 2), g.fittedSlope([1, 2], [1, 8])];
const counts: g.Progress[] = [];
out.linear = [
  g.solveLinear(pair, [1, 2], { onProgress: (progress) => counts.push(progress) }),
  g.solveLinear({ re: pair, im: unit }, [1, 2]),
  g.factorLinear(new g.Matrix(pair)).determinant,
  g.multiplyMatrices(pair, pair).to2DArray(),
  counts.at(-1),
];
out.eigenvalues = [
  g.matrixEigenvalues(pair).re,
  g.pencilEigenvalues(pair, unit, { count: 1 }).re,
  g.operatorEigenvalues((x) => x.map((value, i) => value * (i + 1)), 5, { count: 1 }).re,
];
out.gmres = [[...g.gmres(pair, [1, 2]).solution], [...(await g.gmresAsync(pair, [1, 2])).solution]];
const failure = (work: () => unknown): unknown => {
  try {
    return work();
  } catch (error) {
    return [RangeError, g.SingularMatrixError, g.ConvergenceError].map(
      (kind) => error instanceof kind,
    );
  }
};
out.errors = [
  failure(() =>
    g.solveLinear(
      [
        [1, 1],
        [1, 1],
      ],
      [1, 2],
    ),
  ),
  failure(() => g.gmres(pair, [1, 0], { maxIterations: 1 })),
  new g.ConvergenceError("stuck", { cause: 1 }).cause,
];
g.setThreads(1);
const task: g.Task<number, Float64Array, number> = {
  module: import.meta.url,
  name: "unused",
  run: (x, c) => x * c[0],
};
out.pool = [
  g.getThreads(),
  await g.parallelMap(task, [1, 2], { context: g.sharedFloat64([3]) }),
  typeof g.denseBackend(),
];

const member: g.TorsionMember = {
  length: 2,
  torsionalRigidity: 3,
  warpingRigidity: 0.5,
  rotaryInertia: 1,
};
const walls: g.SectionDimensions = { height: 0.2, width: 0.1, thickness: 0.004 };
const twist = g.torsionModes({ ...member, ends: ["clamped", "free"], elements: 8, count: 2 });
out.torsion = [
  twist.frequencies,
  Math.abs(twist.shapes[0](1)),
  g.torsionElement(member).k0.to2DArray(),
  g.staticTorsionBySeries({ ...member, elements: 4 }, 1),
  g.channelSection(walls).warpingConstant,
  g.boxSection(walls).torsionConstant,
];

const beam: g.Beam = {
  ends: ["clamped", "free"],
  springs: [{ at: 0.5, stiffness: 10 }],
  tolerance: 1e-8,
};
const flutter = g.beamStability(beam, { follower: 1 });
const forces = [{ at: 0.5, amplitude: 1 }];
out.beam = [
  g.beamModes({ ...beam, mass: (x) => 1 + x }, { count: 2 }).eigenvalues,
  g.beamBuckling(beam, { count: 1 }).loads,
  [flutter.kind, flutter.load, flutter.rigidModes],
  g.beamBranches(beam, { loads: [0, 1], count: 1 }).branches[0].re,
  g.beamResponse(beam, { forces, frequency: 1 }).deflection(1),
  g.beamNonlinear({ ends: ["simple", "simple"] }, { forces }).backbone(1),
  g.beamRadialScheme({ ends: ["simple", "simple"], points: 3 }).inertia.get(1, 1),
  g.beamByElements(beam, { problem: "vibration", elements: 8 }).values[0],
  g.beamCharacteristic(beam, { eigenvalue: 3 }),
  g.beamDoubleRoot(beam, { load: flutter.load, eigenvalue: flutter.eigenvalue, follower: 1 }).load,
];

const system: g.DynamicSystem = {
  mass: [[1]],
  stiffness: [[4]],
  load: (t) => [Math.sin(t)],
  force: (_t, x) => [-(x[0] ** 3)],
};
const methods: g.IntegrationMethod[] = ["duhamel", "collocation", "newmark"];
const forced = system.load!(1);
out.dynamics = [
  methods.map(
    (method) => g.integrate(system, { x0: [1], step: 0.01, steps: 100, every: 50, method }).x,
  ),
  forced,
  g.duhamelMatrices({ frequency: 2, dampingRatio: 0.1, step: 0.1 }),
  g.duffingMotion({ frequency: 1, cubic: 1, amplitude: 1 })(2),
  g.decayingMassMotion({ frequency: 1, decay: 0.1, amplitude: 1 })(2),
];
const model: g.RotorModel = g.rotor({
  material: { youngsModulus: 2e11, shearModulus: 8e10, density: 7800 },
  shaft: Array(6).fill({ length: 0.2, diameter: 0.04 }),
  discs: [{ node: 2, width: 0.05, diameter: 0.3 }],
  bearings: [0, 6].map((node) => ({ node, kxx: 1e6, cxx: 100 })),
  unbalance: [{ node: 2, amount: 1e-4 }],
});
const whirling = g.rotorModes(model, { speed: 200, count: 2 });
out.rotor = [
  [whirling.frequencies, whirling.whirl, whirling.stable, model.bearings[0].kyy * 2],
  g.campbellDiagram(model, { speeds: [100, 200], count: 2 }).frequencies,
  g.integrate(g.rotorSystem(model, { speed: 100 }), { step: 1e-4, steps: 20 }).x[20][8],
];

const ring: g.PotentialPiece[] = [
  {
    curve: g.ellipse([0, 0], 2, 1.5),
    elements: 32,
    convection: { coefficient: 2, ambient: (x, _y, nx) => x + nx },
  },
  {
    curve: g.parametric((u) => [0.5 * Math.cos(2 * Math.PI * u), 0.5 * Math.sin(2 * Math.PI * u)]),
    elements: 16,
    potential: 1,
  },
];
const stages: Record<g.PotentialProgress["stage"], number> = {
  "near field": 0,
  preconditioner: 0,
  iteration: 0,
};
const onProgress = ({ stage, fraction }: g.PotentialProgress): number =>
  (stages[stage] = Math.min(1, Math.ceil(fraction)));
const fields = [
  await g.solvePotential({ boundary: ring }),
  await g.solvePotential({ boundary: ring, method: "fast", onProgress }),
];
const sum = g.planPointSum({
  sources: [
    [0, 0],
    [1, 0],
  ],
  targets: [[0, 2]],
});
out.potential = [
  fields.map((field) => [
    field.potential([1, 0.2]),
    field.gradient([1, 0.2]),
    field.totalFlux(1),
    field.unknowns,
  ]),
  [
    stages,
    ring[0].elements + 1,
    [...(await sum.apply({ charges: [1, 2] }))],
    g.circle([0, 0], 1).derivative(0.1),
  ],
];
const msh = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 1 "rim"\n$EndPhysicalNames
$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes
$Elements\n3\n1 1 2 1 1 1 2\n2 1 2 1 2 2 3\n3 1 2 1 3 3 1\n$EndElements\n`;
writeFileSync("triangle.msh", msh);
const rim = g
  .readGmsh("triangle.msh")
  .boundary({ rim: { potential: (x: number) => x } }, { subdivide: 4 });
out.gmsh = [
  g.parseGmsh(msh).names,
  (await g.solvePotential({ boundary: rim })).potential([0.2, 0.3]),
];

const material = { youngsModulus: 1, poissonRatio: 0.3, density: 1 };
const section: g.MeridianPiece[] = [
  { curve: g.arc([0, 0], 1, -Math.PI / 2, Math.PI / 2), elements: 10 },
];
const ball = await g.axisymmetricModes({ material, section, count: 2 });
const column = await g.axisymmetricStatics({
  material,
  section: [
    { curve: g.segment([0, 0], [1, 0]), elements: 2, fixed: ["z"] },
    { curve: g.segment([1, 0], [1, 1]), elements: 2 },
    { curve: g.segment([1, 1], [0, 1]), elements: 2, pressure: 1 },
  ],
});
out.axisymmetric = [
  [
    ball.frequencies,
    ball.rigidModes,
    ball.warnings,
    ball.mesh.unknowns,
    column.displacement([0.5, 0.5]),
  ],
  g.cylinderModesByRitz({
    material,
    innerRadius: 0,
    outerRadius: 1,
    height: 2,
    symmetry: "symmetric",
    count: 1,
  }).frequencies,
  g.rotatingSphere({ material, radius: 1, speed: 1 })([0.5, 0.5]),
];

const solves: number[] = [];
const heat = await g.solveHeat({
  body: g.box([0, 0, 0], [1, 1, 1]),
  divisions: 2,
  diffusivity: 1,
  initial: 1,
  source: (x) => x,
  boundary: { xMax: { temperature: 0 }, xMin: { flux: { transform: (s) => s.plus(1).inverse() } } },
  times: [0.5],
  onProgress: ({ done, total }: g.Progress) => solves.push(done / total),
});
const bodies: g.FacedBody[] = [
  g.sphere([0, 0, 0], 1),
  g.cylinder([0, 0, 0], [0, 0, 1], 1),
  g.elbowPipe({ bendRadius: 3, outerRadius: 1, innerRadius: 0.5 }),
];
out.heat = [
  [
    heat.temperature([0.5, 0.5, 0.5]),
    heat.flux([0.5, 0.5, 0.5])[0][0],
    heat.nodes,
    solves.length === heat.solves,
    solves.at(-1),
  ],
  bodies.map(({ faces }) => [faces[0].name, faces[0].point(0.3, 0.4)]),
  g.invertLaplace((s) => s.plus(1).inverse(), [1]).values,
  new g.ComplexNumber(1, 2).sqrt().times({ re: 0, im: 1 }).exp(),
  g.coolingBySeries({ shape: "slab", position: 0.5, fourier: 0.1 }),
];

const figure: g.FigureOptions = { title: "A figure", x: "x", y: { label: "y", domain: [0, 2] } };
const lines: g.LinesOptions = {
  ...figure,
  series: [{ name: "a", x: [0, 1], y: [1, 2], style: "points" }],
};
const shapes: g.ShapesOptions = {
  ...figure,
  shapes: [
    {
      points: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      value: 1,
    },
  ],
};
const contours: g.ContoursOptions = {
  ...figure,
  points: [
    [
      [0, 0],
      [1, 0],
    ],
    [
      [0, 1],
      [1, 1],
    ],
  ],
  values: [
    [0, 1],
    [1, 2],
  ],
};
await g.plotLines(lines);
await g.plotShapes(shapes);
await g.plotContours(contours);
await g.plot(g.linesSpec(lines), { alt: "Two points." });
await g.plotGrid({ title: "Two panels", panels: [g.shapesSpec(shapes), g.contoursSpec(contours)] });
await g.plotSurface({
  title: "A cube",
  facets: heat.facets(1).map((facet) => ({ ...facet, value: facet.temperature[0] })),
});
g.showTable([{ a: 1, b: "text" }], { caption: "A table", digits: 3 });
g.checkAnswer("a sum", 1 + 1, 2, { relative: 1e-9 });
const paper: g.Paper = g.loadPaper("lesson");
paper.compare("table-1/root", paper.numbers("table-1/root"));
out.paper = [
  paper.results.checks.map(({ id, verdict }) => [id, verdict]),
  Object.keys(g.timeSideBySide({ a: () => 1 }, 1)),
];

console.log(JSON.stringify(out));
