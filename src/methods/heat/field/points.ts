/** The transforms of the temperature and its gradient at any point of the body. */
import { feetWithin } from "../../../geometry/faces/nearest.js";
import {
  along,
  AXES,
  describePoint,
  distance,
  minus,
  norm,
  type Vector,
} from "../../../geometry/faces/vector.js";
import type { ComplexArray } from "../../../numerics/dense/types.js";
import type { ComplexNumber } from "../../../numerics/complex-number.js";
import { LAYER_GRADIENTS, LAYERS } from "../integrals/kernels.js";
import { MomentIntegrator } from "../integrals/moments.js";
import {
  complexDot,
  complexZeros,
  addRow,
  steadyIntegral,
  type MomentRow,
} from "../integrals/row.js";
import { blend, surfaceGradient, surfaceTemperature, withSeries, type Probe } from "./surface.js";
import type { SolvedModel, SolvedWindow } from "../system/transformed.js";

type Feet = ReturnType<typeof feetWithin>;

/** A point this far outside, as a part of the body's size, is taken to be on the surface. */
const SLACK = 1e-8;
/** The depth of the skin, as a part of an element's width or of the diffusion length √(a·t). */
const SKIN = 0.05;

/** The transformed temperature and gradient at any point of a solved body (eqs 38 and 39). */
export class PointValues {
  private readonly layers: MomentIntegrator;
  private gradients?: MomentIntegrator;
  private readonly scratch: ComplexArray;
  private readonly ones: Float64Array;
  /** Distances below this are rounding. */
  private readonly rounding: number;
  private readonly slack: number;
  /** Around a point of the surface, this much is left out of the integrals. */
  private readonly smallest: number;

  constructor(private readonly model: SolvedModel) {
    const { mesh, panels, bounds } = model;
    this.layers = new MomentIntegrator(mesh, panels, LAYERS);
    this.scratch = complexZeros(mesh.nodes.length);
    this.ones = new Float64Array(mesh.nodes.length).fill(1);
    this.rounding = 1e-14 * Math.max(100 * bounds.size, norm(bounds.low));
    this.slack = Math.max(SLACK * bounds.size, this.rounding);
    const finest = mesh.cells.reduce(
      (least, { sides }) => Math.min(least, ...sides),
      model.decayLength,
    );
    this.smallest = Math.max(1e-6 * finest, 10 * this.rounding);
  }

  /**
   * Between its nodes, eq. 38 misses a prescribed temperature by the mesh's error. In a thin skin
   * that miss is taken off, so that the temperature runs into its boundary value.
   */
  temperature(target: Vector): Probe {
    const { model } = this;
    const { point, feet, onSurface, row } = this.locate(target);
    const fixed = feet.filter(
      ({ cell, point: at }) =>
        model.conditions.get(cell.element.face.name)!.transfer(at) === Infinity,
    );
    if (fixed.length === 0) return this.integralTemperature(point, row);

    // Where faces of different temperatures meet, each counts once.
    const [foot] = fixed;
    const byName = new Map(
      this.touching(fixed).map((other) => [other.cell.element.face.name, other]),
    );
    const probes = [...byName.values()].map(({ cell, u, v }) =>
      surfaceTemperature(model, cell.element, u, v),
    );
    const prescribed = blend(probes, Array(probes.length).fill(1 / probes.length));
    if (onSurface && foot.distance <= this.slack) return prescribed;
    // The miss is that of the limit from inside, so it is taken just off the face.
    const shallow = along(
      foot.point,
      minus(point, foot.point),
      Math.min(1, (10 * this.smallest) / foot.distance),
    );
    const parts = [
      this.integralTemperature(point, row),
      prescribed,
      this.integralTemperature(shallow, row && this.rowIfInside(shallow)),
    ];
    return (window) => {
      const share = Math.max(0, 1 - foot.distance / this.skin(foot, window));
      return blend(parts, [1, share, -share])(window);
    };
  }

  /** Guo et al. (2013), eq. 38. With c from the same quadrature, it holds on faces and edges too. */
  private integralTemperature(point: Vector, known?: MomentRow): Probe {
    const row = known ?? this.layers.atPoint(point, this.smallest);
    const c = -steadyIntegral(row, 1);
    return withSeries(point, ({ single, double, v, q }) =>
      this.integral(row, 0, single, q)
        .minus(this.integral(row, 1, double, v))
        .over(c),
    );
  }

  private skin({ cell }: Feet[number], window: SolvedWindow): number {
    return SKIN * Math.min(...cell.sides, Math.sqrt(this.model.diffusivity * window.first));
  }

  /** The feet that coincide with the nearest: more than one on an edge of an element. */
  private touching(feet: Feet): Feet {
    return feet.filter((other) => distance(other.point, feet[0].point) <= this.slack);
  }

  gradient(target: Vector): Probe<ComplexNumber[]> {
    const { point, feet, onSurface } = this.locate(target);
    const probes = feet.length
      ? this.skinGradient(point, feet, onSurface)
      : this.innerGradient(point);
    return (window) => {
      const components = probes.map((probe) => probe(window));
      return (solution) => components.map((component) => component(solution));
    };
  }

  /**
   * The interpolant jumps a little between faces, and eq. 39 magnifies that by 1/distance. So in a
   * thin skin, the gradient is interpolated between the surface and the skin's bottom.
   */
  private skinGradient(point: Vector, feet: Feet, onSurface: boolean): Probe[] {
    const [foot] = feet;
    const onFaces = this.touching(feet).map(({ cell, u, v }) =>
      surfaceGradient(this.model, cell.element, u, v),
    );
    const below = new Map<number, Probe[] | undefined>();
    return [0, 1, 2].map((k) => (window) => {
      const depth = Math.max(this.skin(foot, window), foot.distance);
      if (!onSurface && !below.has(depth)) {
        const bottom = along(foot.point, minus(point, foot.point), depth / foot.distance);
        below.set(depth, this.rowIfInside(bottom) && this.innerGradient(bottom));
      }
      const inner = below.get(depth);
      const share = inner ? foot.distance / depth : 0;
      const parts = [...onFaces, ...(inner ? [inner] : [])].map((gradient) => gradient[k]);
      return blend(parts, [...onFaces.map(() => (1 - share) / onFaces.length), share])(window);
    });
  }

  /** Eq. 39. At s = 0 a constant has no gradient, which takes the nearest node's v out of the error. */
  private innerGradient(point: Vector): Probe[] {
    const { mesh, panels } = this.model;
    this.gradients ??= new MomentIntegrator(mesh, panels, LAYER_GRADIENTS);
    const row = this.gradients.atPoint(point, this.rounding / 10);
    const distances = mesh.nodes.map((node) => distance(node.point, point));
    const nearest = distances.indexOf(Math.min(...distances));
    return [0, 1, 2].map((k) => {
      const error = steadyIntegral(row, 3 * k + 1);
      const component: ReturnType<Probe> = ({ kappa, single, double, v, q }) =>
        this.integral(row, 3 * k, double, q)
          .minus(this.integral(row, 3 * k + 1, double, v))
          .plus(this.integral(row, 3 * k + 2, single, v).times(kappa.times(kappa)))
          .plus({ re: error * v.re[nearest], im: error * v.im[nearest] });
      return withSeries(point, component, AXES[k]);
    });
  }

  /** The elements whose skin may hold the point, and its row if it is strictly inside. */
  private locate(point: Vector): {
    point: Vector;
    feet: Feet;
    onSurface: boolean;
    row?: MomentRow;
  } {
    const { cells } = this.model.mesh;
    const widest = cells.reduce((most, { sides }) => Math.max(most, Math.min(...sides)), 0);
    const feet = feetWithin(cells, point, Math.max(SKIN * widest, this.slack));
    const gap = feet[0]?.distance ?? Infinity;
    const row = gap > this.rounding ? this.rowIfInside(point) : undefined;
    if (row) return { point, feet, onSurface: false, row };
    if (gap <= this.slack) return { point: feet[0].point, feet, onSurface: true };
    throw new RangeError(`The point ${describePoint(point)} is outside the body.`);
  }

  /** The solid fills all directions from a point inside, and none from one outside. */
  private rowIfInside(point: Vector): MomentRow | undefined {
    const { bounds } = this.model;
    const margin = 0.1 * bounds.size;
    if (point.some((x, k) => x < bounds.low[k] - margin || x > bounds.high[k] + margin))
      return undefined;
    const row = this.layers.atPoint(point, this.rounding / 10);
    return -steadyIntegral(row, 1) > 0.9 ? row : undefined;
  }

  /** ∫ kernel × density over the surface. */
  private integral(
    row: MomentRow,
    kernel: number,
    series: ComplexArray,
    density: ComplexArray,
  ): ComplexNumber {
    const { scratch, ones } = this;
    addRow(row, kernel, series, ones, [scratch.re.fill(0), scratch.im.fill(0)]);
    return complexDot(scratch, density);
  }
}
