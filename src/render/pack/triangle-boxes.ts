// The kernel that makes a BVH's items from a mesh's triangles. Here the lanes of a Float are x, y and z.
import { forRange } from "../../lanes/control.js";
import type { Float } from "../../lanes/float.js";
import type { Heap } from "../../lanes/heap.js";
import type { Int } from "../../lanes/int.js";
import { Layout } from "../../lanes/layout.js";
import { loadInt, loadLanes, storeInt } from "../../lanes/memory.js";
import { cachedModule } from "../../lanes/module-cache.js";
import { ITEM } from "../bvh/node.js";
import { storeBounds } from "../bvh/sah.js";
import { ADDRESSES } from "../memory-map.js";
import type { Pool } from "../threads/pool.js";

const BOXES_JOB = new Layout({ positions: "int", indices: "int", triangles: "int", items: "int" });

const TRIANGLES_PER_BATCH = 4096;

function boxBatch(batch: Int): void {
  const { positions, indices, triangles, items } = BOXES_JOB.at(ADDRESSES.boxesJob);
  const first = batch.mul(TRIANGLES_PER_BATCH);
  forRange(first, first.add(TRIANGLES_PER_BATCH).min(triangles), 1, (triangle) => {
    const row = indices.add(triangle.mul(12));
    const corner = (offset: number): Float => loadLanes(positions.add(loadInt(row, offset).mul(12)));
    const [a, b, c] = [corner(0), corner(4), corner(8)];
    const item = items.add(triangle.mul(ITEM.size));
    storeBounds(item, { low: a.min(b).min(c), high: a.max(b).max(c) });
    storeInt(item, ITEM.leaf, triangle.mul(2).add(1));
    storeInt(item, ITEM.high + 12, 0);
  });
}

/** Writes an ITEM for each triangle. Its leaf is the triangle's number, doubled, plus one. */
export async function writeTriangleBoxes(
  { heap, pool, signal }: { heap: Heap; pool: Pool; signal?: AbortSignal },
  job: Record<keyof typeof BOXES_JOB.offsets, number>,
): Promise<void> {
  const kernel = cachedModule("triangle-boxes", () => ({ boxBatch }));
  BOXES_JOB.write(heap, ADDRESSES.boxesJob, job);
  const batches = Math.ceil(job.triangles / TRIANGLES_PER_BATCH);
  if (batches === 1) pool.runHere(kernel, "boxBatch", 1);
  else await pool.run(kernel, "boxBatch", batches, { signal });
}
