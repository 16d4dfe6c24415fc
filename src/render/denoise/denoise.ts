import type { Heap } from "../../lanes/heap.js";
import type { Resolution } from "../../world/camera.js";
import { ADDRESSES } from "../memory-map.js";
import { DENOISE_JOB } from "./kernel.js";

/** The pixels between the taps of each pass. The last one smooths away the grid that the wide ones leave. */
const STEPS = [1, 1, 2, 4, 8, 1];

/** Filters the film into the frame's pixels. `run` does one of the denoiser's tasks for every row. */
export async function denoise(
  heap: Heap,
  { width, height }: Resolution,
  run: (task: string) => Promise<void>,
): Promise<void> {
  const stride = 16 * Math.ceil(width / 4);
  const plane = (): number => heap.allocate(4 * stride * height);
  const geometry = plane();
  let [from, to] = [plane(), plane()];
  // Taps beyond a row's end are loaded, though not counted.
  heap.allocate(4 * Math.max(...STEPS));
  for (const [task, step] of [
    ["separate", 0],
    ["dimFireflies", 0],
    ...STEPS.map((each) => ["filter", each] as const),
    ["recombine", 0],
  ] as const) {
    DENOISE_JOB.write(heap, ADDRESSES.denoiseJob, { width, height, stride, geometry, from, to, step });
    await run(task);
    [from, to] = [to, from];
  }
}
