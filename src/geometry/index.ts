export {
  arc,
  circle,
  ellipse,
  parametric,
  segment,
  type Curve,
  type PlanePoint,
} from "./plane/curves.js";
