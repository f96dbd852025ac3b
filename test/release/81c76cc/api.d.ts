/* eslint-disable @typescript-eslint/no-unused-vars */
import { AbstractMatrix, Matrix } from "ml-matrix";
export { Matrix } from "ml-matrix";

interface QuadratureRule {
  nodes: readonly number[];
  weights: readonly number[];
}
declare function gaussLegendre(count: number): QuadratureRule;

declare function findRoot(f: (x: number) => number, from: number, to: number): number;

declare function linspace(from: number, to: number, count: number): number[];
declare function geomspace(from: number, to: number, count: number): number[];
declare function fittedSlope(x: readonly number[], y: readonly number[]): number;
declare function seededRandom(seed: number): () => number;

type MatrixInput = AbstractMatrix | readonly ArrayLike<number>[];

interface Progress {
  done: number;
  total: number;
}

interface Complex<Part> {
  re: Part;
  im: Part;
}
interface RealSolve {
  (rightHandSide: ArrayLike<number>): number[];
  (rightHandSide: MatrixInput): Matrix;
}
interface ComplexSolve {
  (rightHandSide: Complex<ArrayLike<number>> | ArrayLike<number>): Complex<number[]>;
  (rightHandSide: Complex<MatrixInput> | MatrixInput): Complex<Matrix>;
}
interface LinearFactors<Solve, Sign> {
  solve: Solve;
  solveTransposed: Solve;
  condition: number;
  scaledCondition: number;
  determinant: {
    sign: Sign;
    log: number;
  };
}
interface LinearOptions {
  onProgress?: (progress: Progress) => void;
}
declare function solveLinear(
  matrix: MatrixInput,
  rightHandSide: ArrayLike<number>,
  options?: LinearOptions,
): number[];
declare function solveLinear(
  matrix: MatrixInput,
  rightHandSide: MatrixInput,
  options?: LinearOptions,
): Matrix;
declare function solveLinear(
  matrix: Complex<MatrixInput>,
  rightHandSide: Complex<ArrayLike<number>> | ArrayLike<number>,
  options?: LinearOptions,
): Complex<number[]>;
declare function solveLinear(
  matrix: Complex<MatrixInput>,
  rightHandSide: Complex<MatrixInput> | MatrixInput,
  options?: LinearOptions,
): Complex<Matrix>;
declare function factorLinear(
  matrix: MatrixInput,
  options?: LinearOptions,
): LinearFactors<RealSolve, number>;
declare function factorLinear(
  matrix: Complex<MatrixInput>,
  options?: LinearOptions,
): LinearFactors<ComplexSolve, Complex<number>>;
declare function multiplyMatrices(left: MatrixInput, right: MatrixInput): Matrix;

declare class SingularMatrixError extends RangeError {
  name: string;
}

type Backend = "simd" | "javascript";
declare function denseBackend(): Backend;

type Operator = (x: Float64Array) => ArrayLike<number>;
type AsyncOperator = (x: Float64Array) => ArrayLike<number> | Promise<ArrayLike<number>>;

interface KrylovProgress {
  products: number;
  converged: number;
  wanted: number;
}

interface SearchOptions {
  count: number;
  vectors?: boolean;
  tolerance?: number;
  onProgress?: (progress: KrylovProgress) => void;
}
interface PencilOptions extends SearchOptions {
  shift?: number;
}

interface Eigenvalues extends Complex<number[]> {
  vectors: Complex<number[]>[];
}
declare function matrixEigenvalues(
  matrix: MatrixInput,
  options?: {
    vectors?: boolean;
  },
): Eigenvalues;
declare function pencilEigenvalues(
  stiffness: MatrixInput,
  mass: MatrixInput,
  options: PencilOptions,
): Eigenvalues;
declare function operatorEigenvalues(
  operator: Operator,
  size: number,
  options: SearchOptions,
): Eigenvalues;

declare class ConvergenceError extends RangeError {
  name: string;
}

interface GmresReport {
  solution: Float64Array;
  converged: boolean;
  reason: "converged" | "stagnated" | "iteration limit";
  iterations: number;
  residual: number;
  history: number[];
}

interface GmresOptions<Apply = Operator> {
  preconditioner?: Apply;
  tolerance?: number;
  restart?: number;
  maxIterations?: number;
  initialGuess?: ArrayLike<number>;
  flexible?: boolean;
  allowUnconverged?: boolean;
  onProgress?: (progress: { iteration: number; residual: number }) => void;
}
declare function gmres(
  operator: Operator | MatrixInput,
  rightHandSide: ArrayLike<number>,
  options?: GmresOptions,
): GmresReport;
declare function gmresAsync(
  operator: AsyncOperator | MatrixInput,
  rightHandSide: ArrayLike<number>,
  options?: GmresOptions<AsyncOperator>,
): Promise<GmresReport>;

type TaskFunction<Input, Context, Output> = (
  input: Input,
  context: Context,
) => Output | Promise<Output>;
interface Task<Input = unknown, Context = unknown, Output = unknown> {
  module:
    | string
    | {
        href: string;
      };
  name: string;
  run?: TaskFunction<Input, Context, Output>;
}

declare function sharedFloat64(source: number | ArrayLike<number>): Float64Array;

declare function setThreads(count?: number): void;
declare function getThreads(): number;

interface ParallelOptions<Context> {
  context?: Context;
  maxThreads?: number;
  onProgress?: (progress: Progress) => void;
}
declare function parallelMap<Input, Context, Output>(
  task: Task<Input, Context, Output>,
  inputs: readonly Input[],
  options?: ParallelOptions<Context>,
): Promise<Output[]>;

type TorsionEnd = "simple" | "clamped" | "free";

interface TorsionMember {
  length: number;
  torsionalRigidity: number;
  warpingRigidity: number;
  rotaryInertia: number;
  warpingFactor?: number;
}

interface TorsionElement {
  k0: Matrix;
  m0: Matrix;
  m2: Matrix;
  k4: Matrix;
}
declare function torsionElement(element: TorsionMember): TorsionElement;

type TorsionMethod = "static" | "dynamic" | "perturbation" | "exact";
interface TorsionProblem extends TorsionMember {
  ends: readonly TorsionEnd[];
  elements?: number;
  method?: TorsionMethod;
  count?: number;
  iterations?: number;
  eigensolver?: "banded" | "dense";
}
interface TorsionModes {
  eigenvalues: number[];
  frequencies: number[];
  shapes: ((x: number) => number)[];
  rigidModes: number;
}
declare function torsionModes(problem: TorsionProblem): TorsionModes;

interface SectionDimensions {
  height: number;
  width: number;
  thickness: number;
}
interface ThinWalledSection {
  area: number;
  torsionConstant: number;
  warpingConstant: number;
  polarMoment: number;
  warpingFactor: number;
  centroid: [number, number];
  shearCentre: [number, number];
}
declare function channelSection(dimensions: SectionDimensions): ThinWalledSection;
declare function boxSection(dimensions: SectionDimensions): ThinWalledSection;

interface SimpleTorsionMesh {
  length: number;
  torsionalRigidity: number;
  warpingRigidity: number;
  rotaryInertia: number;
  elements: number;
}
declare function staticTorsionBySeries(beam: SimpleTorsionMesh, mode: number): number;

type PlanePoint = [number, number];
interface Curve {
  point(u: number): PlanePoint;
  derivative(u: number): PlanePoint;
}
declare function segment(from: readonly number[], to: readonly number[]): Curve;
declare function arc(
  centre: readonly number[],
  radius: number,
  fromAngle: number,
  toAngle: number,
): Curve;
declare function circle(centre: readonly number[], radius: number): Curve;
declare function ellipse(centre: readonly number[], a: number, b: number, rotation?: number): Curve;
type PointFunction = (u: number) => readonly number[];
declare function parametric(point: PointFunction, derivative?: PointFunction): Curve;

type CylindricalDirection = "r" | "theta" | "z";
type CylindricalVector = Record<CylindricalDirection, number>;
type MeridianFunction = number | ((r: number, z: number) => number);
type CylindricalLoad = Partial<Record<CylindricalDirection, MeridianFunction>>;
type CylindricalField = (point: readonly number[]) => CylindricalVector;
interface AxisymmetricMaterial {
  youngsModulus: number;
  poissonRatio: number;
  density?: number;
}
interface MeridianPiece {
  curve: Curve;
  elements: number;
  fixed?: readonly CylindricalDirection[];
}
interface LoadedMeridianPiece extends MeridianPiece {
  traction?: CylindricalLoad;
  pressure?: MeridianFunction;
}
interface AxisymmetricBody {
  material: AxisymmetricMaterial;
  section: readonly MeridianPiece[];
  wavenumber?: number;
  interior?: readonly (readonly number[])[];
  basisConstant?: number;
  nearQuadrature?: "sinh" | "gauss";
}
interface MeridianMesh {
  outlines: PlanePoint[][];
  interior: PlanePoint[];
  elements: number;
  unknowns: number;
}

interface AxisymmetricModeProblem extends AxisymmetricBody {
  material: Required<AxisymmetricMaterial>;
  count?: number;
  torsional?: boolean;
  tolerance?: number;
  maxUnknowns?: number;
}
interface AxisymmetricModes {
  frequencies: number[];
  shapes: CylindricalField[];
  rigidModes: number;
  spurious: {
    re: number;
    im: number;
  }[];
  warnings: string[];
  error?: number;
  mesh: MeridianMesh;
}
declare function axisymmetricModes(problem: AxisymmetricModeProblem): Promise<AxisymmetricModes>;

interface AxisymmetricStaticProblem extends AxisymmetricBody {
  section: readonly LoadedMeridianPiece[];
  bodyForce?: CylindricalLoad;
}
interface AxisymmetricStatics {
  displacement: CylindricalField;
  imbalance: number;
  mesh: MeridianMesh;
}
declare function axisymmetricStatics(
  problem: AxisymmetricStaticProblem,
): Promise<AxisymmetricStatics>;

interface CylinderRitzProblem {
  material: {
    youngsModulus: number;
    poissonRatio: number;
    density: number;
  };
  innerRadius: number;
  outerRadius: number;
  height: number;
  symmetry: "symmetric" | "antisymmetric";
  wavenumber?: number;
  torsional?: boolean;
  count?: number;
  tolerance?: number;
  degrees?: readonly number[];
}
interface CylinderRitzModes {
  frequencies: number[];
  degrees: number[];
}
declare function cylinderModesByRitz(problem: CylinderRitzProblem): CylinderRitzModes;

interface RotatingSphere {
  material: {
    youngsModulus: number;
    poissonRatio: number;
    density: number;
  };
  radius: number;
  speed: number;
}
declare function rotatingSphere(sphere: RotatingSphere): (point: readonly number[]) => {
  r: number;
  z: number;
};

interface DynamicSystem {
  mass: MatrixInput;
  damping?: MatrixInput;
  gyroscopic?: MatrixInput;
  stiffness?: MatrixInput;
  force?: (t: number, x: number[], v: number[]) => ArrayLike<number>;
  load?: (t: number) => ArrayLike<number>;
  varyingMass?: (t: number) => number | MatrixInput;
}

type DuhamelScheme = "a" | "b" | "c";

type IntegrationMethod = "duhamel" | "collocation" | "newmark" | "hermite";
interface IntegrationOptions {
  x0?: ArrayLike<number>;
  v0?: ArrayLike<number>;
  step: number;
  steps: number;
  method?: IntegrationMethod;
  every?: number;
  tolerance?: number;
  scheme?: DuhamelScheme;
  coupling?: "exact" | "force";
  modes?: number;
  staticCorrection?: boolean;
  stages?: number;
  beta?: number;
  gamma?: number;
}

interface TimeHistory {
  t: number[];
  x: number[][];
  v: number[][];
}
declare function integrate(system: DynamicSystem, options: IntegrationOptions): TimeHistory;

interface DuhamelMode {
  frequency: number;
  dampingRatio?: number;
  step: number;
}
interface DuhamelMatrices {
  transition: number[][];
  load: number[][];
}
declare function duhamelMatrices(mode: DuhamelMode): DuhamelMatrices;

interface RotorMaterial {
  youngsModulus: number;
  shearModulus: number;
  density: number;
}

interface RotorShaftElement {
  length: number;
  diameter: number;
  bore?: number;
  material?: RotorMaterial;
}
type RotorDisc =
  | {
      node: number;
      width: number;
      diameter: number;
      bore?: number;
      density?: number;
    }
  | {
      node: number;
      mass: number;
      polarInertia?: number;
      diametralInertia?: number;
    };
interface RotorBearing {
  node: number;
  kxx?: number;
  kyy?: number;
  kxy?: number;
  kyx?: number;
  cxx?: number;
  cyy?: number;
  cxy?: number;
  cyx?: number;
  cubic?: number;
}
interface RotorUnbalance {
  node: number;
  amount: number;
  phase?: number;
}
interface RotorDescription {
  material: RotorMaterial;
  shaft: readonly RotorShaftElement[];
  discs?: readonly RotorDisc[];
  bearings?: readonly RotorBearing[];
  unbalance?: readonly RotorUnbalance[];
}

interface RotorModel {
  positions: number[];
  mass: Matrix;
  damping: Matrix;
  gyroscopic: Matrix;
  stiffness: Matrix;
  bearings: Required<RotorBearing>[];
  unbalance: Required<RotorUnbalance>[];
}
declare function rotor(description: RotorDescription): RotorModel;
interface RotorRun {
  speed?: number;
  gravity?: number;
}
declare function rotorSystem(model: RotorModel, run?: RotorRun): DynamicSystem;

type RotorWhirl = "forward" | "backward" | "none";
interface RotorModes {
  frequencies: number[];
  dampingRatios: number[];
  whirl: RotorWhirl[];
  shapes: {
    re: number[];
    im: number[];
  }[];
  rigidModes: number;
  stable: boolean;
}
declare function rotorModes(
  model: RotorModel,
  options?: {
    speed?: number;
    count?: number;
  },
): RotorModes;
interface CampbellDiagram {
  speeds: number[];
  frequencies: number[][];
  dampingRatios: number[][];
  whirl: RotorWhirl[][];
}
declare function campbellDiagram(
  model: RotorModel,
  options: {
    speeds: readonly number[];
    count?: number;
  },
): CampbellDiagram;

type OscillatorMotion = (t: number) => {
  x: number;
  v: number;
};
declare function duffingMotion(oscillator: {
  frequency: number;
  cubic: number;
  amplitude: number;
}): OscillatorMotion;
declare function decayingMassMotion(oscillator: {
  frequency: number;
  decay: number;
  amplitude: number;
}): OscillatorMotion;

type BeamCoefficient = number | ((x: number) => number);
type BeamEnd =
  | "clamped"
  | "simple"
  | "free"
  | "sliding"
  | {
      translation?: number;
      rotation?: number;
    };
interface BeamSpring {
  at: number;
  stiffness: number;
  rotation?: number;
}
interface Beam {
  ends: readonly BeamEnd[];
  stiffness?: BeamCoefficient;
  mass?: BeamCoefficient;
  foundation?: BeamCoefficient;
  springs?: readonly BeamSpring[];
  breaks?: readonly number[];
  points?: number | readonly number[];
  tolerance?: number;
}
interface BeamAxialLoad {
  load?: number;
  follower?: number;
}
interface BeamLateralLoad {
  forces?: readonly {
    at: number;
    amplitude: number;
  }[];
  distributed?: BeamCoefficient;
}
interface BeamShape {
  deflection: (x: number) => number;
  slope: (x: number) => number;
  moment: (x: number) => number;
  shear: (x: number) => number;
}
interface BeamAccuracy {
  errorEstimate: number | null;
  points: number;
}

interface BeamBranchOptions {
  loads: readonly number[];
  follower?: number;
  count?: number;
}
interface BeamBranches extends BeamAccuracy {
  branches: {
    re: number[];
    im: number[];
  }[];
}
declare function beamBranches(beam: Beam, options: BeamBranchOptions): BeamBranches;

interface BeamResponsePoint {
  ratio: number;
  amplitude: number;
}
interface BeamSteadyState extends BeamResponsePoint {
  phase: number;
  stable: boolean;
}

interface BeamModeOptions extends BeamAxialLoad {
  count?: number;
}
interface BeamModes extends BeamAccuracy {
  eigenvalues: number[];
  shapes: BeamShape[];
  rigidModes: number;
}
interface BeamBuckling extends BeamAccuracy {
  loads: number[];
  shapes: BeamShape[];
  rigidModes: number;
}
declare function beamModes(beam: Beam, options?: BeamModeOptions): BeamModes;
declare function beamBuckling(
  beam: Beam,
  options?: {
    count?: number;
  },
): BeamBuckling;

interface BeamNonlinearOptions extends BeamLateralLoad {
  mode?: number;
  amplitudeAt?: number;
  damping?: number;
  axialStiffness?: number;
}
interface BeamNonlinear extends BeamAccuracy {
  eigenvalue: number;
  hardening: number;
  force: number;
  backbone: (amplitude: number) => number;
  response: (ratio: number) => BeamSteadyState[];
  folds: BeamResponsePoint[];
}
declare function beamNonlinear(beam: Beam, options?: BeamNonlinearOptions): BeamNonlinear;

interface BeamRadialScheme {
  nodes: number[];
  inertia: Matrix;
  axial: Matrix;
  influence: (x: number) => number[];
}
declare function beamRadialScheme(beam: {
  ends: readonly ("clamped" | "simple" | "free")[];
  points: number;
}): BeamRadialScheme;

interface BeamResponseOptions extends BeamAxialLoad, BeamLateralLoad {
  frequency?: number;
}
interface BeamResponse extends BeamShape, BeamAccuracy {}
declare function beamResponse(beam: Beam, options: BeamResponseOptions): BeamResponse;

interface BeamStabilityOptions {
  follower?: number;
  count?: number;
}
interface Instability {
  kind: "flutter" | "divergence";
  load: number;
  eigenvalue: number;
}
interface BeamStability extends Instability, BeamAccuracy {
  rigidModes: number;
}
declare function beamStability(beam: Beam, options?: BeamStabilityOptions): BeamStability;

type Coefficient = number | ((x: number) => number);
type End =
  | "clamped"
  | "simple"
  | "free"
  | "sliding"
  | {
      translation?: number;
      rotation?: number;
    };
interface ReferenceBeam {
  ends: readonly End[];
  stiffness?: Coefficient;
  mass?: Coefficient;
  foundation?: Coefficient;
  springs?: readonly {
    at: number;
    stiffness: number;
    rotation?: number;
  }[];
  breaks?: readonly number[];
}

interface BeamCharacteristicOptions {
  eigenvalue?: number;
  load?: number;
  follower?: number;
  steps?: number;
}
declare function beamCharacteristic(
  beam: ReferenceBeam,
  options: BeamCharacteristicOptions,
): number;
declare function beamDoubleRoot(
  beam: ReferenceBeam,
  guess: BeamCharacteristicOptions & {
    load: number;
    eigenvalue: number;
  },
): {
  load: number;
  eigenvalue: number;
};

interface BeamElementOptions {
  problem: "vibration" | "buckling";
  elements: number;
}
interface BeamElementModes {
  values: number[];
  deflection: (k: number, x: number) => number;
  stretch: (k: number) => number;
}
declare function beamByElements(beam: ReferenceBeam, options: BeamElementOptions): BeamElementModes;

interface ParametricFace {
  name: string;
  point: (u: number, v: number) => readonly number[];
  density?: readonly number[];
}
interface FacedBody {
  faces: readonly ParametricFace[];
}

type ComplexLike =
  | number
  | {
      re: number;
      im: number;
    };
declare class ComplexNumber {
  readonly re: number;
  readonly im: number;
  constructor(re: number, im?: number);
  static from(z: ComplexLike): ComplexNumber;
  plus(other: ComplexLike): ComplexNumber;
  minus(other: ComplexLike): ComplexNumber;
  times(other: ComplexLike): ComplexNumber;
  over(other: ComplexLike): ComplexNumber;
  inverse(): ComplexNumber;
  abs(): number;
  exp(): ComplexNumber;
  sqrt(): ComplexNumber;
  pow(exponent: number): ComplexNumber;
  log(): ComplexNumber;
  valueOf(): number;
}

type HeatCoefficient = number | ((x: number, y: number, z: number) => number);
type HeatBoundaryValue =
  | HeatCoefficient
  | {
      transform: (
        s: ComplexNumber,
        point: readonly number[],
        normal: readonly number[],
      ) => ComplexLike;
    };
interface HeatCondition {
  temperature?: HeatBoundaryValue;
  flux?: HeatBoundaryValue;
  convection?: {
    coefficient: HeatCoefficient;
    ambient: HeatBoundaryValue;
  };
}

type HeatField = HeatCoefficient | readonly HeatCoefficient[];

interface InversionOptions {
  inversion?: "contour" | "gaver-wynn-rho";
  order?: number;
  contourPoints?: number;
}

interface HeatProblem extends InversionOptions {
  body: FacedBody;
  divisions?: number;
  grading?: number;
  diffusivity: number;
  conductivity?: number;
  initial?: HeatField;
  source?: HeatField;
  sourceTransform?: (s: ComplexNumber) => ComplexLike;
  seriesTerms?: number | "closed-form";
  boundary?: Record<string, HeatCondition>;
  times: readonly number[];
  onProgress?: (progress: Progress) => void;
}

interface HeatFacet {
  face: string;
  corners: number[][];
  centre: number[];
  temperature: number[];
}
interface HeatSolution {
  times: number[];
  nodes: number;
  elements: number;
  solves: number;
  temperature(point: readonly number[]): number[];
  gradient(point: readonly number[]): number[][];
  flux(point: readonly number[]): number[][];
  inversionError(point: readonly number[]): number[];
  facets(cuts?: number): HeatFacet[];
}
declare function solveHeat(problem: HeatProblem): Promise<HeatSolution>;

declare function box(corner: readonly number[], opposite: readonly number[]): FacedBody;
declare function sphere(centre: readonly number[], radius: number): FacedBody;
declare function cylinder(
  from: readonly number[],
  to: readonly number[],
  radius: number,
): FacedBody;
interface ElbowPipeOptions {
  bendRadius: number;
  outerRadius: number;
  innerRadius: number;
  angle?: number;
  legLength?: number;
}
declare function elbowPipe(options: ElbowPipeOptions): FacedBody;

interface LaplaceInverse {
  values: number[];
  errors: number[];
}
declare function invertLaplace(
  transform: (s: ComplexNumber) => ComplexLike,
  times: readonly number[],
  options?: InversionOptions,
): LaplaceInverse;

interface CoolingProblem {
  shape: "slab" | "cylinder" | "sphere";
  position: number;
  fourier: number;
  biot?: number;
}
declare function coolingBySeries(problem: CoolingProblem): {
  value: number;
  slope: number;
};

type PotentialDatum = number | ((x: number, y: number, nx: number, ny: number) => number);
interface PotentialPiece {
  curve: Curve;
  elements: number;
  potential?: PotentialDatum;
  flux?: PotentialDatum;
  convection?: {
    coefficient: PotentialDatum;
    ambient: PotentialDatum;
  };
  grading?: number | readonly number[];
}
interface PotentialProgress {
  stage: "near field" | "preconditioner" | "iteration";
  fraction: number;
  iteration?: number;
  residual?: number;
}
interface PotentialProblem {
  boundary: readonly PotentialPiece[];
  conductivity?: number | readonly number[];
  order?: number;
  method?: "auto" | "dense" | "fast";
  tolerance?: number;
  maxIterations?: number;
  onProgress?: (progress: PotentialProgress) => void;
}

interface PotentialNode {
  point: PlanePoint;
  potential: number;
  flux: number;
}
interface PotentialValues {
  potential(point: readonly number[]): number;
  gradient(point: readonly number[]): PlanePoint;
  contains(point: readonly number[]): boolean;
  integrals(point: readonly number[]): {
    potential: number;
    gradient: PlanePoint;
  };
  nodes(piece: number): PotentialNode[];
  totalFlux(piece: number): number;
}

type PlanePointList = ArrayLike<number> | readonly (readonly number[])[];
interface PointSumOptions {
  sources: PlanePointList;
  targets?: PlanePointList;
  tolerance?: number;
}
interface PointSumPlan {
  apply(strengths: {
    charges?: ArrayLike<number>;
    dipoles?: PlanePointList;
  }): Promise<Float64Array>;
}
declare function planPointSum(options: PointSumOptions): PointSumPlan;

interface PotentialField extends PotentialValues {
  method: "dense" | "fast";
  unknowns: number;
  iterations: number;
  residual: number;
}
declare function solvePotential(problem: PotentialProblem): Promise<PotentialField>;

interface MeshPieceOptions<Condition> {
  otherwise?: Condition;
  subdivide?: number;
}
type MeshPiece<Condition> = Condition & {
  curve: Curve;
  elements: number;
};
interface GmshMesh {
  names: string[];
  boundary<Condition extends object = object>(
    conditions: Record<string, Condition>,
    options?: MeshPieceOptions<Condition>,
  ): MeshPiece<Condition>[];
  section<Condition extends object = object>(
    conditions?: Record<string, Condition>,
    options?: MeshPieceOptions<Condition>,
  ): MeshPiece<Condition>[];
}
declare function parseGmsh(content: Uint8Array | string, name?: string): GmshMesh;

interface Axis {
  label: string;
  log?: boolean;
  domain?: readonly number[];
  ticks?: readonly number[];
}
interface FigureOptions {
  title: string;
  alt?: string;
  x: string | Axis;
  y: string | Axis;
  width?: number;
  height?: number;
}

interface AnswerOptions {
  relative?: number;
  absolute?: number;
  hint?: string;
}
declare function checkAnswer(
  what: string,
  answer: number | ArrayLike<number>,
  expected: number | ArrayLike<number>,
  options?: AnswerOptions,
): void;

declare const VERDICTS: readonly [
  "reproduced",
  "agrees",
  "erratum",
  "unresolved",
  "verified",
  "quoted",
  "not comparable",
  "failed",
];
type Verdict = (typeof VERDICTS)[number];
declare const CLAIM_VERDICTS: readonly ["holds", "does not hold", "not comparable"];
interface Check {
  id: string;
  published: string | null;
  computed: number | null;
  reference: number | null;
  tolerance: number | null;
  verdict: Verdict;
  note: string | null;
}
interface Claim {
  id: string;
  statement: string;
  verdict: (typeof CLAIM_VERDICTS)[number];
  measured: string;
  timing?: true;
}
interface Results {
  checks: Check[];
  claims: Claim[];
}

type Values =
  | number
  | ArrayLike<number>
  | {
      [key: string]: Values;
    };

interface Paper {
  readonly id: string;
  readonly results: Results;
  number(id: string): number;
  numbers(id: string): number[];
  compare(
    id: string,
    computed: Values,
    options?: {
      reference?: Values;
    },
  ): void;
  verify(id: string, computed: Values, reference: Values): void;
  claim(id: string, holds: boolean, measured: string): void;
}
declare function loadPaper(id: string, parameters?: Record<string, unknown>): Paper;

type PlotSpec = Record<string, unknown>;

declare function plot(
  spec: PlotSpec,
  options?: {
    alt?: string;
  },
): Promise<void>;
interface GridOptions {
  title: string;
  alt?: string;
  panels: readonly PlotSpec[];
  columns?: number;
  sharedLegend?: boolean;
}
declare function plotGrid(options: GridOptions): Promise<void>;

type SeriesStyle = "line" | "dashed" | "dotted" | "points" | "line-points";
interface Series {
  name: string;
  x: ArrayLike<number>;
  y: ArrayLike<number | null>;
  style?: SeriesStyle;
  colour?: number;
}
interface LinesOptions extends FigureOptions {
  series: readonly Series[];
  equalScales?: boolean;
  legend?: "right" | "bottom" | "none";
}
declare function linesSpec(options: LinesOptions): PlotSpec;
declare function plotLines(options: LinesOptions): Promise<void>;

interface Shape {
  points: readonly (readonly number[])[];
  value?: number;
  name?: string;
  closed?: boolean;
}
interface ShapesOptions extends FigureOptions {
  shapes: readonly Shape[];
  markers?: readonly {
    at: readonly number[];
    label: string;
  }[];
  valueLabel?: string;
  valueDomain?: readonly number[];
}
declare function shapesSpec(options: ShapesOptions): PlotSpec;
declare function plotShapes(options: ShapesOptions): Promise<void>;

type TableRow = Record<string, string | number | boolean | null | undefined>;
declare function showTable(
  rows: readonly TableRow[],
  options?: {
    caption?: string;
    digits?: number;
  },
): void;

declare function timeSideBySide(
  tasks: Record<string, () => unknown>,
  rounds?: number,
): Record<string, number>;

interface SurfaceOptions {
  title: string;
  facets: readonly {
    corners: readonly (readonly number[])[];
    value: number;
  }[];
  valueLabel?: string;
  viewFrom?: readonly number[];
  alt?: string;
}
declare function plotSurface(options: SurfaceOptions): Promise<void>;

type GridPoints = readonly (readonly (readonly number[])[])[];
type GridValues = readonly (readonly (number | null)[])[];

interface ContoursOptions extends FigureOptions {
  points: GridPoints;
  values: GridValues;
  valueLabel?: string;
  levels?: number;
}
declare function contoursSpec(options: ContoursOptions): PlotSpec;
declare function plotContours(options: ContoursOptions): Promise<void>;

declare function readGmsh(path: string): GmshMesh;

export {
  ComplexNumber,
  ConvergenceError,
  SingularMatrixError,
  arc,
  axisymmetricModes,
  axisymmetricStatics,
  beamBranches,
  beamBuckling,
  beamByElements,
  beamCharacteristic,
  beamDoubleRoot,
  beamModes,
  beamNonlinear,
  beamRadialScheme,
  beamResponse,
  beamStability,
  box,
  boxSection,
  campbellDiagram,
  channelSection,
  checkAnswer,
  circle,
  contoursSpec,
  coolingBySeries,
  cylinder,
  cylinderModesByRitz,
  decayingMassMotion,
  denseBackend,
  duffingMotion,
  duhamelMatrices,
  elbowPipe,
  ellipse,
  factorLinear,
  findRoot,
  fittedSlope,
  gaussLegendre,
  geomspace,
  getThreads,
  gmres,
  gmresAsync,
  integrate,
  invertLaplace,
  linesSpec,
  linspace,
  loadPaper,
  matrixEigenvalues,
  multiplyMatrices,
  operatorEigenvalues,
  parallelMap,
  parametric,
  parseGmsh,
  pencilEigenvalues,
  planPointSum,
  plot,
  plotContours,
  plotGrid,
  plotLines,
  plotShapes,
  plotSurface,
  readGmsh,
  rotatingSphere,
  rotor,
  rotorModes,
  rotorSystem,
  seededRandom,
  segment,
  setThreads,
  shapesSpec,
  sharedFloat64,
  showTable,
  solveHeat,
  solveLinear,
  solvePotential,
  sphere,
  staticTorsionBySeries,
  timeSideBySide,
  torsionElement,
  torsionModes,
};
export type {
  AnswerOptions,
  Axis,
  AxisymmetricBody,
  AxisymmetricMaterial,
  AxisymmetricModeProblem,
  AxisymmetricModes,
  AxisymmetricStaticProblem,
  AxisymmetricStatics,
  Beam,
  BeamAccuracy,
  BeamAxialLoad,
  BeamBranchOptions,
  BeamBranches,
  BeamBuckling,
  BeamCharacteristicOptions,
  BeamCoefficient,
  BeamElementModes,
  BeamElementOptions,
  BeamEnd,
  BeamLateralLoad,
  BeamModeOptions,
  BeamModes,
  BeamNonlinear,
  BeamNonlinearOptions,
  BeamRadialScheme,
  BeamResponse,
  BeamResponseOptions,
  BeamResponsePoint,
  BeamShape,
  BeamSpring,
  BeamStability,
  BeamStabilityOptions,
  BeamSteadyState,
  CampbellDiagram,
  Check,
  Claim,
  Complex,
  ComplexLike,
  ContoursOptions,
  CoolingProblem,
  Curve,
  CylinderRitzModes,
  CylinderRitzProblem,
  CylindricalDirection,
  CylindricalField,
  CylindricalLoad,
  CylindricalVector,
  DuhamelMatrices,
  DuhamelMode,
  DuhamelScheme,
  DynamicSystem,
  Eigenvalues,
  ElbowPipeOptions,
  FacedBody,
  FigureOptions,
  GmresOptions,
  GmresReport,
  GmshMesh,
  GridOptions,
  HeatBoundaryValue,
  HeatCoefficient,
  HeatCondition,
  HeatFacet,
  HeatField,
  HeatProblem,
  HeatSolution,
  IntegrationMethod,
  IntegrationOptions,
  InversionOptions,
  LaplaceInverse,
  LinearFactors,
  LinesOptions,
  LoadedMeridianPiece,
  MatrixInput,
  MeridianFunction,
  MeridianMesh,
  MeridianPiece,
  MeshPiece,
  MeshPieceOptions,
  OscillatorMotion,
  Paper,
  ParametricFace,
  PlanePoint,
  PlanePointList,
  PlotSpec,
  PointSumOptions,
  PointSumPlan,
  PotentialDatum,
  PotentialField,
  PotentialNode,
  PotentialPiece,
  PotentialProblem,
  PotentialProgress,
  Progress,
  QuadratureRule,
  ReferenceBeam,
  Results,
  RotatingSphere,
  RotorBearing,
  RotorDescription,
  RotorDisc,
  RotorMaterial,
  RotorModel,
  RotorModes,
  RotorRun,
  RotorShaftElement,
  RotorUnbalance,
  RotorWhirl,
  SectionDimensions,
  Series,
  SeriesStyle,
  Shape,
  ShapesOptions,
  SimpleTorsionMesh,
  SurfaceOptions,
  TableRow,
  Task,
  ThinWalledSection,
  TimeHistory,
  TorsionElement,
  TorsionEnd,
  TorsionMember,
  TorsionMethod,
  TorsionModes,
  TorsionProblem,
  Values,
  Verdict,
};
