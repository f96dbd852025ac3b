/** The part of greenbook that needs no Node-only module, and so loads in a browser. */

export { Matrix } from "ml-matrix";

export { gaussLegendre, type QuadratureRule } from "./numerics/quadrature/gauss-legendre.js";
export { findRoot } from "./numerics/roots.js";
export { fittedSlope, geomspace, linspace, seededRandom } from "./numerics/sequences.js";
export * from "./numerics/index.js";

export * from "./methods/torsion/index.js";
export { staticTorsionBySeries, type SimpleTorsionMesh } from "./reference/torsion-series.js";
export * from "./geometry/index.js";

export * from "./methods/axisymmetric/index.js";
export { cylinderModesByRitz } from "./reference/cylinder-ritz.js";
export type { CylinderRitzModes, CylinderRitzProblem } from "./reference/cylinder-ritz.js";
export { rotatingSphere, type RotatingSphere } from "./reference/rotating-sphere.js";
export * from "./methods/dynamics/index.js";
export * from "./methods/rotor/index.js";
export { decayingMassMotion, duffingMotion } from "./reference/oscillators.js";
export type { OscillatorMotion } from "./reference/oscillators.js";
export * from "./methods/beam/index.js";
export { beamCharacteristic, beamDoubleRoot } from "./reference/beam-characteristic.js";
export type { BeamCharacteristicOptions } from "./reference/beam-characteristic.js";
export type { ReferenceBeam } from "./reference/beam-description.js";
export { beamByElements } from "./reference/beam-elements.js";
export type { BeamElementModes, BeamElementOptions } from "./reference/beam-elements.js";
export * from "./methods/heat/index.js";
export {
  box,
  cylinder,
  elbowPipe,
  sphere,
  type ElbowPipeOptions,
} from "./geometry/faces/bodies.js";
export type { FacedBody, ParametricFace } from "./geometry/faces/face.js";
export { ComplexNumber, type ComplexLike } from "./numerics/complex-number.js";
export { invertLaplace, type LaplaceInverse } from "./numerics/laplace/invert.js";
export type { InversionOptions } from "./numerics/laplace/plan.js";
export { coolingBySeries, type CoolingProblem } from "./reference/heat-series.js";
export * from "./methods/potential/index.js";
export {
  parseGmsh,
  type GmshMesh,
  type GmshOptions,
  type MeshPiece,
  type MeshPieceOptions,
} from "./geometry/gmsh/mesh.js";
