// The faces of an intersection of half-spaces, by clipping each plane with all the others (Sutherland and Hodgman 1974).
import { add, asVector, cross, dot, normalize, scale, subtract, type Tuple, vector } from "../math/tuple.js";
import type { Placement } from "./placement.js";

/** The points whose dot product with the unit normal is at most `offset`. */
export interface HalfSpace {
  readonly normal: Tuple;
  readonly offset: number;
}

/** A face that reaches this many times further than any plane is from 0,0,0 counts as endless. */
const MAX_REACH = 1e5;
/** Of the farthest plane's distance. A plane that is given twice must not clip its own face away by rounding. */
const EPSILON = 1e-9;

/** What lies behind a plane. */
export function halfSpaceOf({ toLocal, center }: Placement): HalfSpace {
  const normal = normalize(asVector(toLocal.transpose().multiplyTuple(vector(0, 1, 0))));
  return { normal, offset: dot(normal, center) };
}

function squareOn({ normal, offset }: HalfSpace, half: number): Tuple[] {
  const u = scale(normalize(cross(normal, Math.abs(normal.x) < 0.5 ? vector(1, 0, 0) : vector(0, 1, 0))), half);
  const [v, middle] = [cross(normal, u), scale(normal, offset)];
  return [add(u, v), subtract(v, u), scale(add(u, v), -1), subtract(u, v)].map((corner) => add(middle, corner));
}

function clipped(polygon: Tuple[], normal: Tuple, offset: number): Tuple[] {
  if (polygon.every((corner) => dot(corner, normal) <= offset)) return polygon;
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const [start, end] = [dot(from, normal) - offset, dot(to, normal) - offset];
    const kept = start <= 0 ? [from] : [];
    return start <= 0 === end <= 0 ? kept : [...kept, add(from, scale(subtract(to, from), start / (start - end)))];
  });
}

/** The corners of each one's face, which may be none. Undefined unless together they enclose something. */
export function facesOf(halfSpaces: readonly HalfSpace[]): Tuple[][] | undefined {
  const size = halfSpaces.reduce((max, { offset }) => Math.max(max, Math.abs(offset)), 0);
  const reach = MAX_REACH * size;
  const faces: Tuple[][] = [];
  for (const own of halfSpaces) {
    const face = halfSpaces.reduce(
      (polygon, { normal, offset }) => clipped(polygon, normal, offset + EPSILON * size),
      squareOn(own, 2 * reach),
    );
    if (!face.every((corner) => dot(corner, corner) < reach ** 2)) return undefined;
    faces.push(face);
  }
  return faces.some((face) => face.length > 0) ? faces : undefined;
}
