import type { Heap } from "../lanes/heap.js";
import { Layout } from "../lanes/layout.js";
import type { Matrix } from "../math/matrix.js";
import { scaling } from "../math/transform.js";
import { type Tuple, vector } from "../math/tuple.js";

/** From the kernel's points into the texture's space, in which the anchor is at `origin`. */
export const SOLID_SPACE = new Layout({ toSolid: "basis", origin: "vector" });

/** `frame` leads from the texture's space into the world. */
export function packSolidSpace(heap: Heap, frame: Matrix, [across, up]: readonly number[], anchor: Tuple): number {
  const toSolid = scaling(across, up, across).multiply(frame.inverse());
  return SOLID_SPACE.add(heap, {
    toSolid: [0, 1, 2].map((row) => vector(toSolid.at(row, 0), toSolid.at(row, 1), toSolid.at(row, 2))),
    origin: toSolid.multiplyTuple({ ...anchor, w: 1 }),
  });
}
