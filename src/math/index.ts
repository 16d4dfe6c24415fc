export { addColors, type Color, color, hadamard, scaleColor, subtractColors } from "./color.js";
export { Matrix } from "./matrix.js";
export {
  radians,
  rotationOnto,
  rotationX,
  rotationY,
  rotationZ,
  scaling,
  shearing,
  translation,
  viewTransform,
} from "./transform.js";
export {
  add,
  cross,
  divide,
  dot,
  magnitude,
  negate,
  normalize,
  point,
  reflect,
  scale,
  subtract,
  type Tuple,
  vector,
} from "./tuple.js";
