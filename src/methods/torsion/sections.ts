import { refuse, requireOptions, requirePositive } from "../../numerics/validate.js";

/** Height and width run between the walls' centre lines. */
export interface SectionDimensions {
  height: number;
  width: number;
  thickness: number;
}

/** Thin-wall constants. */
export interface ThinWalledSection {
  area: number;
  /** Jk */
  torsionConstant: number;
  /** Jω */
  warpingConstant: number;
  /** Ip, about the shear centre. */
  polarMoment: number;
  /** μ, as `torsionModes` takes it. */
  warpingFactor: number;
  centroid: [number, number];
  shearCentre: [number, number];
}

function checked(name: string, dimensions: SectionDimensions): [number, number, number] {
  requireOptions(name, dimensions, ["height", "width", "thickness"]);
  const h = requirePositive("height", dimensions.height);
  const b = requirePositive("width", dimensions.width);
  const t = requirePositive("thickness", dimensions.thickness);
  if (t >= Math.min(h, b)) refuse("thickness", "less than the height and the width", t);
  return [h, b, t];
}

/** A channel with its web on x = 0 and its flanges towards +x, by Vlasov's theory. */
export function channelSection(dimensions: SectionDimensions): ThinWalledSection {
  const [h, b, t] = checked("channelSection", dimensions);
  const area = t * (h + 2 * b);
  const centroid = (t * b ** 2) / area;
  const offset = (3 * b ** 2) / (6 * b + h);
  const aboutWeb = t * (h ** 3 / 12 + (b * h ** 2) / 2 + (2 * b ** 3) / 3);
  return {
    area,
    torsionConstant: (area * t ** 2) / 3,
    warpingConstant: (t * b ** 3 * h ** 2 * (3 * b + 2 * h)) / (12 * (6 * b + h)),
    polarMoment: aboutWeb + area * offset * (offset + 2 * centroid),
    warpingFactor: 1,
    centroid: [centroid, 0],
    shearCentre: [-offset, 0],
  };
}

/** A rectangular tube about the origin, by Bredt's and Umansky's theory. */
export function boxSection(dimensions: SectionDimensions): ThinWalledSection {
  const [h, b, t] = checked("boxSection", dimensions);
  if (h === b) refuse("width", "other than the height, since a square tube does not warp", b);
  const skew = (h - b) / (h + b);
  return {
    area: 2 * t * (h + b),
    torsionConstant: (2 * t * (b * h) ** 2) / (h + b),
    warpingConstant: (t * (b * h * skew) ** 2 * (h + b)) / 24,
    polarMoment: (t * (h + b) ** 3) / 6,
    // 1 − Jk/Ip, where Ip is here ∮ r² dA with r the distance from the centre to a wall's line.
    warpingFactor: skew ** 2,
    centroid: [0, 0],
    shearCentre: [0, 0],
  };
}
