import { Canvas } from "../../image/canvas.js";
import type { Heap } from "../../lanes/heap.js";
import type { Resolution } from "../../world/camera.js";
import type { FeatureSet } from "../features.js";
import { CELL_SIDE } from "../kernel/cell.js";
import { ADDRESSES, FRAME } from "../memory-map.js";
import type { Crop, Shot } from "../shot.js";
import type { Pool } from "../threads/pool.js";
import { denoiserFor, FIREFLY_RADIUS } from "./kernel.js";
import { DENOISE_JOB } from "./planes.js";
import { CELL, MODEL_SIZE, REGRESSION_REACH } from "./regression.js";

/** The pixels between the taps of each pass. The last one smooths away the grid that the wide ones leave. */
const PILOT_STEPS = [1, 2];
const POLISH_STEPS = [2, 4, 8, 1];

/** No pixel depends on one farther away than this. A pass smooths its taps' variance, which reaches one further. */
const REACH = [...PILOT_STEPS, ...POLISH_STEPS].reduce(
  (sum, step) => sum + step + 1,
  FIREFLY_RADIUS + REGRESSION_REACH,
);

/** What decides the picture that a film gives. */
export type Development = Pick<Shot, "width" | "height" | "crop" | "transparent" | "exposure" | "tonemap" | "rgbe">;

/** The pixels that a denoised crop depends on. They start where a tile does, and where a cell of the regression does. */
export function withMargin(crop: Crop, { width, height }: Resolution): Crop {
  const start = (at: number, grid: number): number => grid * Math.floor(Math.max(0, at - REACH) / grid);
  const [x, y] = [start(crop.x, CELL_SIDE), start(crop.y, CELL)];
  return {
    x,
    y,
    width: Math.min(width, crop.x + crop.width + REACH) - x,
    height: Math.min(height, crop.y + crop.height + REACH) - y,
  };
}

/** Filters the film at this address into a picture. A crop's film is that of `withMargin`. */
export async function denoise(
  { heap, pool, signal }: { heap: Heap; pool: Pool; signal?: AbortSignal },
  film: number,
  development: Development,
): Promise<Canvas> {
  const { crop = { x: 0, y: 0, width: development.width, height: development.height } } = development;
  const { x, y, width, height } = withMargin(crop, development);
  const columns = CELL * Math.ceil(width / CELL);
  const cellRows = Math.ceil(height / CELL);
  const plane = (): number => heap.allocate(16 * columns * height);
  const [geometry, albedo, noisy, spare, pilot] = [plane(), plane(), plane(), plane(), plane()];
  const models = heap.allocate(MODEL_SIZE * (columns / CELL) * cellRows);
  // The pilot is done with before the first pixel is written.
  const shared = { width, height, columns, film, pixels: pilot, geometry, albedo, pilot, surround: spare, models };
  heap.floats[(ADDRESSES.frame + FRAME.offsets.exposure) / 4] = 2 ** development.exposure;

  const kernel = denoiserFor(featuresFor(development));
  const run = (task: string, from: number, to: number, step: number = 0): Promise<void> => {
    DENOISE_JOB.write(heap, ADDRESSES.denoiseJob, { ...shared, from, to, step });
    return pool.run(kernel, task, task === "fit" ? cellRows : height, { signal });
  };
  /** Goes from each plane to the next. */
  const filter = async (task: string, steps: readonly number[], planes: readonly number[]): Promise<void> => {
    for (const [i, step] of steps.entries()) {
      await run("smoothVariance", planes[i], 0);
      await run(task, planes[i], planes[i + 1], step);
    }
  };
  await run("separate", 0, spare);
  await run("dimFireflies", spare, noisy);
  await filter("pilot", PILOT_STEPS, [noisy, spare, pilot]);
  await run("surround", noisy, spare);
  await run("fit", noisy, 0);
  await run("predict", 0, noisy);
  await filter("polish", POLISH_STEPS, [noisy, spare, noisy, spare, noisy]);
  await run("recombine", noisy, 0);

  const canvas = new Canvas(crop.width, crop.height);
  for (let row = 0; row < crop.height; row++) {
    const from = shared.pixels + 4 * ((crop.y - y + row) * columns + crop.x - x);
    canvas.data.set(heap.bytes.subarray(from, from + 4 * crop.width), 4 * crop.width * row);
  }
  return canvas;
}

function featuresFor({ transparent, tonemap, rgbe }: Development): FeatureSet {
  const features: FeatureSet = new Set(["pathTracing"]);
  if (transparent) features.add("transparent");
  if (tonemap !== "none") features.add(`tonemap ${tonemap}`);
  if (rgbe) features.add("rgbe");
  return features;
}
