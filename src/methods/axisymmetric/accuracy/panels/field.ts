/** A solution on panels, at any point of the section. */
import { dot, type PlanePoint } from "../../../../geometry/plane/curves.js";
import { matrixVector } from "../../../../numerics/dense/products.js";
import { linspace } from "../../../../numerics/sequences.js";
import { fromScaled } from "../../mesh/mesh.js";
import type { Section } from "../../mesh/section.js";
import type { Field } from "../../system/field.js";
import type { Response } from "../../system/system.js";
import type { MeridianMesh } from "../../types.js";
import { polynomialRows } from "./basis.js";
import { rowFiller } from "./influence.js";
import { minus, nearestPanel, nodesOf, normalAt, paceAt, parameterAt, placeAt } from "./panel.js";
import { valueAt } from "./shapes.js";
import type { PanelModel } from "./system.js";

/** `direct` is the field of a body force that the basis does not carry. */
export function panelField(
  section: Section,
  { panels, basis }: PanelModel,
  response: Response,
  direct?: (point: PlanePoint) => number[],
): Field {
  const { components } = basis;
  const width = components.length;
  const times = (rows: Float64Array, x: Float64Array): Float64Array =>
    matrixVector(rows, width, rows.length / width, x.subarray(0, rows.length / width));
  let tractions: Float64Array | undefined;
  function totalTractions(): Float64Array {
    const particular = nodesOf(panels).flatMap(({ point, normal }) => [
      ...times(polynomialRows(basis, point, normal).traction, response.coefficients),
    ]);
    return response.homogeneousTraction.map((value, i) => value + particular[i]);
  }
  return {
    section,
    physics: basis,
    locate(point) {
      const place = section.locate(fromScaled(section, point));
      if (place !== "inside") return place;
      // The panels stray a little from their curves.
      const { panel, xi, distance } = nearestPanel(panels, point);
      const beyond =
        Math.abs(xi) < 1 && dot(minus(point, placeAt(panel, xi)), normalAt(panel, xi)) > 0;
      return beyond || distance < 1e-10 ? "boundary" : "inside";
    },
    inside(point) {
      const [h, g] = [0, 1].map(() => new Float64Array(width * unknownsOf({ panels, basis })));
      rowFiller(panels, basis)(point, { h, g });
      const particular = times(polynomialRows(basis, point).displacement, response.coefficients);
      const [single, double] = [
        times(g, response.homogeneousTraction),
        times(h, response.homogeneous),
      ];
      const vector = direct?.(point) ?? [0, 0, 0];
      components.forEach((c, k) => (vector[c] += particular[k] + single[k] - double[k]));
      return vector;
    },
    atMesh: () => [
      ...panels.flatMap((panel) =>
        linspace(-1, 1, panel.order + 1).flatMap((xi) =>
          valueAt(panel, xi, response.displacement, components),
        ),
      ),
      ...response.displacement.subarray(unknownsOf({ panels, basis })),
    ],
    nearest(point) {
      const { panel, xi, distance } = nearestPanel(panels, point);
      return {
        xi,
        distance,
        skin: panel.length / (4 * panel.order ** 2),
        place: (at) => placeAt(panel, at),
        pace: (at) => paceAt(panel, at),
        displacement: (at) => valueAt(panel, at, response.displacement, components),
        traction: (at) => valueAt(panel, at, (tractions ??= totalTractions()), components),
      };
    },
  };
}

/** A panel model as the user's `mesh`. */
export function describePanels(section: Section, model: PanelModel): MeridianMesh {
  const { panels, samples, basis } = model;
  const outlines = section.chains.map(({ closed }, chain) => {
    const own = panels.filter((panel) => panel.chain === chain);
    // Evenly spaced points on the true curves, as many as the nodes.
    const points = own.flatMap(({ piece, from, to, order }) => {
      const { curve } = section.pieces[piece];
      return linspace(-1, 1, order + 1)
        .slice(0, -1)
        .map((xi) => curve.point(parameterAt(curve, from, to, xi)));
    });
    points[0] = fromScaled(section, own[0].start);
    return [...points, closed ? points[0] : fromScaled(section, own.at(-1)!.end)];
  });
  return {
    outlines,
    interior: samples.map(({ point }) => fromScaled(section, point)),
    elements: panels.length,
    unknowns: unknownsOf(model) + basis.terms.length,
  };
}

/** How many unknowns the boundary has. */
export function unknownsOf({ panels, basis }: Pick<PanelModel, "panels" | "basis">): number {
  return basis.components.length * panels.reduce((sum, { order }) => sum + order, 0);
}
