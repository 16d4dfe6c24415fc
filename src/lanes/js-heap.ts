// V8 ends the process with a native trace when JavaScript's heap is full, so those who fill it stop short of that.
import { createRequire } from "node:module";
import { OutOfMemoryError } from "./heap.js";

const ITEMS_PER_CHECK = 4096;
/** Beyond this share of the old generation, V8 gives up after a few collections that free little. */
const FULL = 0.8;
const MEGABYTE = 2 ** 20;

let statistics: typeof import("node:v8").getHeapStatistics | undefined;

function oldGenerationLimit(wholeLimit: number): number {
  const options = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const stated = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1);
  // The rest of the limit is the young generation's.
  return stated ? Number(stated[1]) * MEGABYTE : 0.9 * wholeLimit;
}

/** Call it for each item that is made, with the item's number. Throws an OutOfMemoryError where the heap is nearly full. */
export function checkHeap(item: number): void {
  if (item % ITEMS_PER_CHECK !== ITEMS_PER_CHECK - 1) return;
  // Loaded only now, as that costs a small scene a millisecond.
  statistics ??= (createRequire(process.execPath)("node:v8") as typeof import("node:v8")).getHeapStatistics;
  const { used_heap_size: used, heap_size_limit: wholeLimit } = statistics();
  const limit = oldGenerationLimit(wholeLimit);
  if (used < FULL * limit) return;
  const megabytes = Math.round(limit / MEGABYTE);
  throw new OutOfMemoryError(
    `not enough memory: the scene does not fit into Node's heap of ${megabytes} MB; raise that with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}
