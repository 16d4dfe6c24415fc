import { ints } from "../lanes/ints.js";
import { vector } from "../math/tuple.js";
import { planarChart } from "../shading/chart.js";
import { FLAT, type Geometry, type OrientedShape, pointAlong } from "./geometry.js";
import { facingUp } from "./plane.js";
import { crossFloor } from "./span.js";

export interface Disc extends OrientedShape {
  readonly kind: "disc";
  readonly diameter: number;
}

export const disc: Geometry<Disc> = {
  size: ({ diameter }) => vector(diameter / 2, diameter / 2, diameter / 2),
  body: () => FLAT,
  hit(ray) {
    const distance = crossFloor(ray);
    const { x, z } = pointAlong(ray, distance);
    return { distance: distance.orNaN(x.squared().add(z.squared()).le(1)), part: ints(0) };
  },
  facing: facingUp,
  chart: (point) => planarChart(point),
};
