// Runs libjpeg, built for WebAssembly.
import createDecoder, { type MozJPEGModule } from "@jsquash/jpeg/codec/dec/mozjpeg_dec.js";
import type { Image } from "./image.js";
import { wasmFile } from "./wasm-file.js";

const CODE = new WebAssembly.Module(wasmFile("@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm"));

/** After these warnings libjpeg makes pixels up. */
const LOST_PIXELS = /premature end|bad \w+ code|instead of RST/i;

class Pixels {
  constructor(
    readonly data: Uint8ClampedArray,
    readonly width: number,
    readonly height: number,
  ) {}
}

/** The package needs a browser's `ImageData`. Left to itself it would define one for good, in our user's program. */
function withImageData<Result>(run: () => Result): Result {
  if ("ImageData" in globalThis) return run();
  Reflect.set(globalThis, "ImageData", Pixels);
  try {
    return run();
  } finally {
    Reflect.deleteProperty(globalThis, "ImageData");
  }
}

/** Each file has an instance of its own, as its memory never shrinks and a fault leaves it unusable. */
async function start(hear: (message: string) => void): Promise<MozJPEGModule> {
  const options = {
    print: hear,
    printErr: hear,
    // Or else it would make a URL of its own place, which a bundle may not have.
    locateFile: String,
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(CODE, imports);
      receive(instance);
      return instance.exports;
    },
  };
  return withImageData(() => createDecoder(options));
}

/** Rejects in libjpeg's own words where it refuses the file, or cannot read all of it. */
export async function decodeWithLibjpeg(file: Buffer<ArrayBuffer>): Promise<Image> {
  const said: string[] = [];
  const decoder = await start((message) => said.push(message));
  try {
    const image = withImageData(() => decoder.decode(file, false));
    if (!image || said.some((message) => LOST_PIXELS.test(message))) throw new Error("pixels are missing");
    const { width, height, data } = image;
    return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
  } catch (cause) {
    throw new Error(said.at(-1) ?? (cause as Error).message, { cause });
  }
}
