import jpeg from "jpeg-js";
import type { Image } from "../image.js";

const QUALITY = 95;

/** Colour is kept at full resolution, so edges stay clean. */
export function encodeJpeg({ width, height, data }: Image): Uint8Array {
  return jpeg.encode({ width, height, data }, QUALITY).data;
}
