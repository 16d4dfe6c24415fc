import { type Float, float, transpose } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { Mask } from "../../lanes/mask.js";
import { loadLanes } from "../../lanes/memory.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { Ray } from "../../shapes/geometry.js";
import { NODE, PADDING } from "./node.js";

/** The least and the greatest x, y and z among `lanes`, as the first three lanes of two Floats. */
function range({ x, y, z }: Vec3, lanes: Mask): { low: Float; high: Float } {
  const rows = transpose([x.orNaN(lanes), y.orNaN(lanes), z.orNaN(lanes), float(0)]);
  return {
    low: rows.reduce((low, row) => low.min(row), float(Infinity)),
    high: rows.reduce((high, row) => high.max(row), float(-Infinity)),
  };
}

interface Side {
  /** Where in a node the faces on this side are. */
  readonly offset: Int;
  readonly origin: Float;
  readonly slowness: Float;
}

/**
 * Up to four rays as one thick ray, by interval arithmetic. The samples of a pixel stay close together, so this tests
 * four rays against four boxes for the price of one ray. It may report boxes that no ray meets, but never misses one.
 */
export class Beam {
  /** The rays point both ways along some axis, and no beam can hold them. */
  readonly isTorn: Int;
  private readonly axes: { entry: Side; exit: Side }[];

  constructor(ray: Ray, lanes: Mask) {
    const origin = range(ray.origin, lanes);
    const direction = range(ray.direction, lanes);
    const isFalling = direction.low.lt(0);
    this.isTorn = isFalling.and(direction.high.gt(0)).any();

    const padding = origin.high.max(origin.low.neg()).maxLane().mul(PADDING);
    const [low, high] = [origin.low.sub(padding), origin.high.add(padding)];
    const sign = isFalling.select(float(-1), float(1));
    const [a, b] = [direction.low.abs().max(1e-30), direction.high.abs().max(1e-30)];
    const entry = { origin: isFalling.select(low, high), slowness: sign.mul(1 - PADDING).div(a.max(b)) };
    const exit = { origin: isFalling.select(high, low), slowness: sign.mul(1 + PADDING).div(a.min(b)) };
    this.axes = ([0, 1, 2] as const).map((axis) => {
      const offset = isFalling
        .bits()
        .shiftLeft(4 - axis)
        .and(NODE.lowToHigh);
      return {
        entry: { offset, origin: entry.origin.broadcast(axis), slowness: entry.slowness.broadcast(axis) },
        exit: {
          offset: offset.xor(NODE.lowToHigh),
          origin: exit.origin.broadcast(axis),
          slowness: exit.slowness.broadcast(axis),
        },
      };
    });
  }

  /** Which of a node's four boxes it may meet before `reach`, and how soon. */
  test(node: Int, reach: Float): { hits: Int; entries: Float } {
    const distances = (side: "entry" | "exit"): Float[] =>
      this.axes.map(({ [side]: { offset, origin, slowness } }, axis) =>
        loadLanes(node.add(offset), axis * NODE.axis)
          .sub(origin)
          .mul(slowness),
      );
    const [entry, exit] = [distances("entry"), distances("exit")];
    const entries = float(0).max(entry[0]).max(entry[1].max(entry[2]));
    return { hits: entries.le(reach.min(exit[0]).min(exit[1].min(exit[2]))).bits(), entries };
  }
}
