/** Checks what statics and modes have in common. */
import { refuse, requireChoice, requireInteger, requireOptions } from "../../numerics/validate.js";
import { requireBetween, requirePositive } from "../../numerics/validate.js";
import { DIRECTIONS, type Settings } from "./mesh/model.js";
import { joinSection, type Section } from "./mesh/section.js";
import { requireRoomForSystem } from "./system/system.js";
import type { AxisymmetricBody, MeridianPiece } from "./types.js";

export const BODY_OPTIONS = [
  "material",
  "section",
  "wavenumber",
  "interior",
  "basisConstant",
  "nearQuadrature",
];

export interface Body {
  section: Section;
  shearModulus: number;
  settings: Omit<Settings, "components">;
}

function checkPieces(pieces: readonly MeridianPiece[], loads: readonly string[]): void {
  if (!Array.isArray(pieces) || pieces.length === 0) {
    refuse("section", "a list of pieces { curve, elements }", pieces);
  }
  let elements = 0;
  for (const [i, piece] of pieces.entries()) {
    requireOptions(`section[${i}]`, piece, ["curve", "elements", "fixed", ...loads]);
    elements += requireInteger(`section[${i}].elements`, piece.elements);
    const fixed = piece.fixed ?? [];
    if (!Array.isArray(fixed))
      refuse(`section[${i}].fixed`, 'a list, such as ["r", "theta", "z"]', fixed);
    for (const direction of fixed)
      requireChoice(`Each of section[${i}].fixed`, direction, DIRECTIONS);
  }
  requireRoomForSystem(2 * elements);
}

/** `loads` names what a piece may carry. */
export function readBody(body: AxisymmetricBody, loads: string[] = [], usualConstant = 1): Body {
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
  checkPieces(body.section, loads);
  const section = joinSection(body.section);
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
    shearModulus: youngsModulus / (2 + 2 * poissonRatio),
    settings: { wavenumber, poissonRatio, constant, sinh: quadrature === "sinh" },
  };
}
