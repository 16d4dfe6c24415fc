import { type Image, ImageError } from "./image.js";

/**
 * Reads a PNG, JPEG, WebP, KTX2, XPM, PPM, BMP, TGA or HDR file, known by its content. Rejects with an ImageError
 * if it is no good.
 */
export async function decodeImage(file: Uint8Array): Promise<Image> {
  if (!ArrayBuffer.isView(file))
    throw new ImageError("the file must be given as bytes, such as a Uint8Array or a Buffer");
  // The readers are loaded only now, as most renders need none.
  return (await import("./read.js")).decodeBytes(file);
}
