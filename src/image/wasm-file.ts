import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/**
 * The bytes of a dependency's WebAssembly file. In the library, the build puts the bytes themselves in place of each
 * call, so that they travel in a user's bundle. So spell the name out in the call, in a module that is loaded on demand.
 */
export function wasmFile(name: `${string}.wasm`): Buffer<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(name));
}

/** The same for the script that loads such a file, where it is no module. */
export function loaderFile(name: `${string}.js`): Buffer<ArrayBuffer> {
  return readFileSync(createRequire(import.meta.url).resolve(name));
}
