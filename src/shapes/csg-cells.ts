// Finds where a solid really is, which may be far less than its parts' boxes tell: a lens is cut from two large balls.
import { type Box, transformBox } from "../math/box.js";
import { asVector, point, subtract, vector } from "../math/tuple.js";
import type { CsgNode } from "./csg.js";
import type { Primitive } from "./shape.js";

/** A coordinate's least and greatest value within a cell. */
type Range = readonly [low: number, high: number];
/** In the unit shape's frame: a number that is negative inside. Its least value in a cell for 0, its greatest for 1. */
type Implicit = (x: Range, y: Range, z: Range, end: 0 | 1, parameters: readonly number[]) => number;

const abs = ([low, high]: Range): Range => [Math.max(low, -high, 0), Math.max(-low, high)];
const radius = (x: Range, z: Range, end: 0 | 1): number => Math.sqrt(abs(x)[end] ** 2 + abs(z)[end] ** 2);

const IMPLICITS: Partial<Record<Primitive, Implicit>> = {
  sphere: (x, y, z, end) => radius(x, z, end) ** 2 + abs(y)[end] ** 2 - 1,
  plane: (_x, y, _z, end) => y[end],
  box: (x, y, z, end) => Math.max(abs(x)[end], abs(y)[end], abs(z)[end]) - 1,
  cylinder: (x, y, z, end) => Math.max(radius(x, z, end), abs(y)[end]) - 1,
  cone: (x, y, z, end) => Math.max(radius(x, z, end) - y[1 - end], y[end] - 1),
  paraboloid: (x, y, z, end) => Math.max(radius(x, z, end) ** 2 - y[1 - end], y[end] - 1),
  hyperboloid: (x, y, z, end, [flare, waist]) =>
    Math.max(radius(x, z, end) ** 2 - flare * abs(y)[flare < 0 ? end : 1 - end] ** 2 - waist, abs(y)[end] - 1),
  pyramid: (x, y, z, end) => Math.max(Math.max(abs(x)[end], abs(z)[end]) + y[end] - 1, -y[1 - end]),
  torus: (x, y, z, end, [ring, tube]) => radius([radius(x, z, 0) - ring, radius(x, z, 1) - ring], y, end) - tube,
};

/** Union is the maximum of these, intersection the minimum, and the complement the negation. */
const [OUTSIDE, UNDECIDED, INSIDE] = [-1, 0, 1];
const AXES = ["x", "y", "z"] as const;
const MAX_CELLS = 4096;
const MAX_LEVELS = 60;
/** A cell that only touches a face is on one side of it, so a cutter that ends flush leaves no skin. */
const EPSILON = 1e-12;

function classify(node: CsgNode, cell: Box): number {
  const { bounds } = node;
  const isApart = (box: Box): boolean =>
    AXES.some((axis) => Math.abs(box.center[axis] - cell.center[axis]) > box.half[axis] + cell.half[axis]);
  if (bounds === null || (bounds && isApart(bounds))) return OUTSIDE;
  if ("children" in node) {
    const { operation, children } = node;
    let verdict = classify(children[0], cell);
    const settled = operation === "union" ? INSIDE : OUTSIDE;
    for (let i = 1; i < children.length && verdict !== settled; i++) {
      const other = classify(children[i], cell);
      verdict =
        operation === "union"
          ? Math.max(verdict, other)
          : Math.min(verdict, operation === "difference" ? -other : other);
    }
    return verdict;
  }
  const { primitive, toLocal, center, body } = node.placement;
  const local = transformBox(toLocal, { center: asVector(subtract(cell.center, center)), half: cell.half });
  const [x, y, z] = AXES.map(
    (axis): Range => [local.center[axis] - local.half[axis], local.center[axis] + local.half[axis]],
  );
  const valueAt = (end: 0 | 1): number => IMPLICITS[primitive]?.(x, y, z, end, body.parameters ?? []) ?? Number.NaN;
  return valueAt(0) >= -EPSILON ? OUTSIDE : valueAt(1) <= EPSILON ? INSIDE : UNDECIDED;
}

function halves({ center, half }: Box): Box[] {
  const axis = AXES.reduce((longest, each) => (half[each] > half[longest] ? each : longest));
  const smaller = { ...half, [axis]: half[axis] / 2 };
  return [-1, 1].map((side) => ({ center: { ...center, [axis]: center[axis] + side * smaller[axis] }, half: smaller }));
}

const countLeaves = (node: CsgNode): number =>
  "children" in node ? node.children.reduce((sum, child) => sum + countLeaves(child), 0) : 1;

/** Boxes that hold all of a solid with these bounds. They are halved until a level would take more than `maxTests`. */
export function cellsOf(root: CsgNode, { center, half }: Box, maxTests: number): Box[] {
  const maxCells = Math.min(MAX_CELLS, maxTests / countLeaves(root));
  const inside: Box[] = [];
  let undecided: Box[] = [{ center: point(center.x, center.y, center.z), half: vector(half.x, half.y, half.z) }];
  for (let level = 0; level < MAX_LEVELS && 2 * undecided.length <= maxCells; level++) {
    undecided = undecided.flatMap(halves).filter((cell) => {
      const verdict = classify(root, cell);
      if (verdict === INSIDE) inside.push(cell);
      return verdict === UNDECIDED;
    });
  }
  return [...inside, ...undecided];
}
