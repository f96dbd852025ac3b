/** Checks what statics and modes have in common. */
import { readAccuracy } from "../../numerics/accuracy.js";
import { refuse, requireChoice, requireInteger, requireOptions } from "../../numerics/validate.js";
import { requireBetween, requirePositive } from "../../numerics/validate.js";
import { DIRECTIONS, type Settings } from "./mesh/model.js";
import { joinSection, type Piece, type Section } from "./mesh/section.js";
import { requireRoomForSystem } from "./system/system.js";
import type { AxisymmetricBody, LoadedMeridianOutline } from "./types.js";

/** The keys that modes and statics share. */
export const BODY_OPTIONS = [
  "material",
  "section",
  "wavenumber",
  "accuracy",
  "interior",
  "basisConstant",
  "nearQuadrature",
  "ellipticIntegrals",
];

/** The most unknowns that a refinement takes, unless `maxUnknowns` says otherwise. */
export const MOST_UNKNOWNS = 5000;

type BodyInput = Omit<AxisymmetricBody, "section"> & { section: readonly LoadedMeridianOutline[] };

/** Those options, checked. */
export interface Body {
  section: Section;
  accuracy?: number;
  shearModulus: number;
  settings: Omit<Settings, "components">;
}

/** A curve without `elements` is looked at in this many steps. */
const UNMESHED_STEPS = 64;
/** Rounding leaves no more digits. */
const BEST_ACCURACY = 1e-10;
/** The options of the paper's scheme. */
const MESH_ONLY = ["interior", "basisConstant", "nearQuadrature", "ellipticIntegrals", "tolerance"];

function readPiece(
  name: string,
  piece: LoadedMeridianOutline,
  loads: string[],
  needsMesh: boolean,
): Piece {
  requireOptions(name, piece, ["curve", "elements", "fixed", ...loads]);
  const { curve, elements, displacement = {} } = piece;
  if (needsMesh && elements === undefined) {
    refuse(`${name}.elements`, "a whole number, unless accuracy is set", elements);
  }
  const fixed = piece.fixed ?? [];
  if (!Array.isArray(fixed)) refuse(`${name}.fixed`, 'a list, such as ["r", "theta", "z"]', fixed);
  for (const direction of fixed) requireChoice(`Each of ${name}.fixed`, direction, DIRECTIONS);
  requireOptions(`${name}.displacement`, displacement, DIRECTIONS);
  return {
    curve,
    elements: requireInteger(`${name}.elements`, elements ?? UNMESHED_STEPS),
    meshed: elements !== undefined,
    fixed: DIRECTIONS.filter((c) => fixed.includes(c) || displacement[c] !== undefined),
  };
}

function readSection(
  given: readonly LoadedMeridianOutline[],
  loads: string[],
  needsMesh: boolean,
): Section {
  if (!Array.isArray(given) || given.length === 0) {
    refuse("section", "a list of pieces { curve, elements }", given);
  }
  const pieces = Array.from(given, (piece, i) =>
    readPiece(`section[${i}]`, piece, loads, needsMesh),
  );
  requireRoomForSystem(
    pieces.reduce((sum, { elements, meshed }) => sum + (meshed ? 2 * elements : 2), 0),
  );
  return joinSection(pieces);
}

/** `loads` names what a piece may carry. */
export function readBody(body: BodyInput, loads: string[] = [], usualConstant = 1): Body {
  const accuracy = readAccuracy(body.accuracy, BEST_ACCURACY);
  const clash = MESH_ONLY.find((key) => body[key as keyof BodyInput] !== undefined);
  if (accuracy !== undefined && clash) {
    throw new RangeError(`${clash} can't be used with accuracy, which has a scheme of its own.`);
  }
  requireOptions("material", body.material, ["youngsModulus", "poissonRatio", "density"]);
  const youngsModulus = requirePositive("material.youngsModulus", body.material.youngsModulus);
  const { poissonRatio } = body.material;
  if (!(typeof poissonRatio === "number" && poissonRatio > -1 && poissonRatio < 0.5)) {
    refuse("material.poissonRatio", "a Poisson ratio above −1 and below 0.5", poissonRatio);
  }
  const wavenumber = requireInteger("wavenumber", body.wavenumber ?? 0, 0, 200);
  const quadrature = requireChoice("nearQuadrature", body.nearQuadrature ?? "sinh", [
    "sinh",
    "gauss",
  ]);
  const elliptic = requireChoice("ellipticIntegrals", body.ellipticIntegrals ?? "exact", [
    "exact",
    "polynomial",
  ]);
  const section = readSection(body.section, loads, accuracy === undefined);
  const { size } = section;
  const constant =
    requireBetween(
      "basisConstant",
      body.basisConstant ?? usualConstant * size,
      -1e4 * size,
      1e4 * size,
    ) / size;
  return {
    section,
    accuracy,
    shearModulus: youngsModulus / (2 + 2 * poissonRatio),
    settings: {
      wavenumber,
      poissonRatio,
      constant,
      sinh: quadrature === "sinh",
      polynomials: elliptic === "polynomial",
    },
  };
}
