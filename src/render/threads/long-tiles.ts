import type { RenderRequest } from "../request.js";

/** With more for each pixel, even the smallest tile holds more samples than a tile should. */
const MAX_SAMPLES = 256;
/** Of lights and planes, for one sample. With this many, a tile takes some tens of milliseconds. */
const MAX_TESTS = 2000;

/** Whether one tile may keep a thread for long. No BVH spares a ray any of the lights or the planes. */
export function mayHaveLongTiles({ gi, samples, maxBounces }: RenderRequest, lights: number, planes: number): boolean {
  return gi || samples > MAX_SAMPLES || (1 + maxBounces) * (1 + lights) * (1 + planes) > MAX_TESTS;
}
