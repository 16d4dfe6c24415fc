// Constructive solid geometry.
import { boxOverlap, boxUnion, type Extent } from "../math/box.js";
import { translation } from "../math/transform.js";
import { point, type Tuple } from "../math/tuple.js";
import type { ShapeBase } from "./geometry.js";
import { moved } from "./moved.js";
import { type Placement, place } from "./placement.js";
import { GEOMETRIES, type Shape, type SimpleShape } from "./shape.js";

const ORIGIN = point(0, 0, 0);

export const OPERATIONS = ["union", "intersection", "difference"] as const;
export type Operation = (typeof OPERATIONS)[number];

/** Of blocks in a scene, and of solids within solids. */
export const MOST_NESTING = 64;

/** Each surface shows its own part's material. The solid's own only stands for it as a whole, as in a diagnosis. */
export interface Csg extends ShapeBase {
  readonly kind: "csg";
  /** A difference is the first part less all the others. */
  readonly operation: Operation;
  /** Closed shapes, planes and other solids, measured from its position. */
  readonly parts: readonly Shape[];
}

export function hasInside({ kind }: Pick<Shape, "kind">): boolean {
  return kind === "csg" || "contains" in GEOMETRIES[kind];
}

export type CsgNode = { readonly bounds: Extent } & (
  | { readonly shape: SimpleShape; readonly placement: Placement }
  | { readonly operation: Operation; readonly children: readonly CsgNode[] }
);

/** Puts every part in its place in the world. */
export function placeTree(shape: Shape, anchor: Tuple, isRightHanded: boolean): CsgNode {
  if (shape.kind !== "csg") {
    const placement = place(shape, anchor, isRightHanded);
    return { shape, placement, bounds: placement.bounds };
  }
  const { operation, position, transform, parts } = shape;
  const shift = translation(position.x, position.y, position.z);
  const move = moved(transform ? shift.multiply(transform) : shift);
  const children = parts.map((part) => placeTree(move(part), anchor, isRightHanded));
  const boxes = children.map(({ bounds }) => bounds);
  const bounds = operation === "difference" ? boxes[0] : boxes.reduce(operation === "union" ? boxUnion : boxOverlap);
  return { operation, children, bounds };
}

/** Replaces each simple shape, within solids too, by any number of others. */
export function mapSimpleShapes(
  shapes: readonly Shape[],
  change: (shape: SimpleShape) => SimpleShape | SimpleShape[],
): Shape[] {
  const asOnePart = (part: Shape, solid: Csg): Shape => {
    const parts = mapSimpleShapes([part], change);
    const { material } = solid;
    return parts.length === 1 ? parts[0] : { kind: "csg", operation: "union", parts, position: ORIGIN, material };
  };
  return shapes.flatMap((shape): Shape | Shape[] =>
    shape.kind === "csg" ? { ...shape, parts: shape.parts.map((part) => asOnePart(part, shape)) } : change(shape),
  );
}
