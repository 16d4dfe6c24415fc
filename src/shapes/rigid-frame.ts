import type { Matrix } from "../math/matrix.js";
import { fromAxes, rotationOnto, translation } from "../math/transform.js";
import { add, cross, normalize, point, type Tuple, vector } from "../math/tuple.js";
import type { Shape } from "./shape.js";

/** From a shape's own frame into the world. It moves and turns with the shape, but keeps the world's lengths. */
export function rigidFrame(shape: Shape): Matrix {
  const direction = ("direction" in shape && shape.direction) || vector(0, 1, 0);
  const rotation = rotationOnto({ ...direction, w: 0 });
  const placed = shape.transform?.multiply(rotation) ?? rotation;
  const axis = (own: Tuple): Tuple => normalize(placed.multiplyTuple(own));
  const y = axis(vector(0, 1, 0));
  const z = normalize(cross(axis(vector(1, 0, 0)), y));
  const origin = add({ ...shape.position, w: 0 }, placed.multiplyTuple(point(0, 0, 0)));
  return translation(origin.x, origin.y, origin.z).multiply(fromAxes(cross(y, z), y, z));
}
