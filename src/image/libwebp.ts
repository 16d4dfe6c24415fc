// Runs libwebp, built for WebAssembly.
import createDecoder, { type WebPModule } from "@jsquash/webp/codec/dec/webp_dec.js";
import { imageFrom, startDecoder, withImageData } from "./emscripten.js";
import { type Image, ImageError } from "./image.js";
import { wasmFile } from "./wasm-file.js";

const CODE = new WebAssembly.Module(wasmFile("@jsquash/webp/codec/dec/webp_dec.wasm"));

export async function decodeWithLibwebp(file: Buffer): Promise<Image> {
  const decoder = await startDecoder<WebPModule>(createDecoder, CODE, () => {});
  try {
    const image = withImageData(() => decoder.decode(file as Buffer<ArrayBuffer>));
    if (image) return imageFrom(image);
  } catch (cause) {
    throw new ImageError("the WebP file is damaged, or too large to decode", { cause });
  }
  throw new ImageError("the WebP file is damaged");
}
