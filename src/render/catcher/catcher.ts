// The part of a catcher's plane that a shadow may fall on.
import { rotationOnto } from "../../math/transform.js";
import { add, asVector, dot, scale, type Tuple, vector } from "../../math/tuple.js";
import { boundsOf } from "../../shapes/extent.js";
import type { Plane } from "../../shapes/plane.js";
import type { World } from "../../world/world.js";

/** The shadow reaches this many times the shapes' height beyond them, and at least this share of their width. */
const [REACH, MIN_MARGIN] = [0.9, 0.15];
/** Over this share of the way from the edge to the middle, what is left of it fades in. */
const FADE = 0.35;

export const GRID_SIDE = 128;

/** A square on the plane. */
export interface ShadowArea {
  readonly position: Tuple;
  readonly side: number;
  readonly right: Tuple;
  readonly top: Tuple;
  readonly normal: Tuple;
}

/** Undefined where nothing is above the plane. */
export function shadowArea(world: World, plane: Plane): ShadowArea | undefined {
  const frame = rotationOnto(plane.direction);
  const [right, normal, top] = [vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)].map((axis) =>
    frame.multiplyTuple(axis),
  );
  const box = boundsOf(world.shapes, world.rightHanded, [right, normal, top]);
  const level = dot(asVector(plane.position), normal);
  if (!box || box.center.y + box.half.y <= level) return undefined;
  const width = 2 * Math.max(box.half.x, box.half.z);
  const side = width + 2 * Math.max(REACH * (box.center.y + box.half.y - level), MIN_MARGIN * width);
  const middle = [scale(right, box.center.x), scale(normal, level), scale(top, box.center.z)].reduce(add);
  return { position: { ...middle, w: 1 }, side, right, top, normal };
}

/** What is left of the shadow in this cell of the grid: nothing at its edge. */
export function fadeAt(cell: number): number {
  const x = (2 * (cell % GRID_SIDE) + 1) / GRID_SIDE - 1;
  const y = (2 * Math.floor(cell / GRID_SIDE) + 1) / GRID_SIDE - 1;
  const fade = Math.min(1, Math.max(0, (1 - Math.sqrt(Math.sqrt(x * x * x * x + y * y * y * y))) / FADE));
  return fade * (2 - fade);
}
