import { Matrix } from "../math/matrix.js";
import { fromAxes } from "../math/transform.js";
import { add, subtract, type Tuple, vector } from "../math/tuple.js";
import type { Shape } from "./shape.js";

/** Gives the function that takes a shape through an affine matrix. */
export function moved(matrix: Matrix): (shape: Shape) => Shape {
  const column = (i: number): Tuple => vector(matrix.at(0, i), matrix.at(1, i), matrix.at(2, i));
  const linear = fromAxes(column(0), column(1), column(2));
  // A shape with no transform is quicker to trace.
  const isShift = linear.equals(Matrix.identity(4), Number.MIN_VALUE);
  return (shape) => {
    const position = matrix.multiplyTuple({ ...shape.position, w: 1 });
    const transform = isShift ? shape.transform : shape.transform ? linear.multiply(shape.transform) : linear;
    if (shape.kind !== "triangle") return { ...shape, position, transform };
    const along = (corner: Tuple): Tuple => add(corner, subtract(position, shape.position));
    return { ...shape, position, transform, second: along(shape.second), third: along(shape.third) };
  };
}
