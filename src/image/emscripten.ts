// Runs decoders that Emscripten built for browsers.
import type { Image } from "./image.js";

class Pixels {
  constructor(
    readonly data: Uint8ClampedArray,
    readonly width: number,
    readonly height: number,
  ) {}
}

/** A package needs a browser's `ImageData`. Left to itself it would define one for good, in our user's program. */
export function withImageData<Result>(run: () => Result): Result {
  if ("ImageData" in globalThis) return run();
  Reflect.set(globalThis, "ImageData", Pixels);
  try {
    return run();
  } finally {
    Reflect.deleteProperty(globalThis, "ImageData");
  }
}

/** An instance is not kept for good, as its memory never shrinks and a fault leaves it unusable. */
export async function startDecoder<Decoder>(
  create: (options: object) => Promise<Decoder>,
  code: WebAssembly.Module,
  hear: (message: string) => void,
): Promise<Decoder> {
  const options = {
    print: hear,
    printErr: hear,
    // Or else it would make a URL of its own place, which a bundle may not have.
    locateFile: String,
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(code, imports);
      receive(instance);
      return instance.exports;
    },
  };
  return withImageData(() => create(options));
}

export function imageFrom({ width, height, data }: ImageData): Image {
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
}
