import type { Image } from "../image.js";

/**
 * The pixels must be Radiance's already. Rows are stored plainly; no reader takes a pixel for the mark of a run, as one
 * of its mantissas is at least 128.
 */
export function encodeHdr({ width, height, data }: Image): Uint8Array {
  return Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`), data]);
}
