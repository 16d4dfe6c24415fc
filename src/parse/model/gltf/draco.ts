import type { PlatformIO } from "@gltf-transform/core";
import { KHRDracoMeshCompression } from "@gltf-transform/extensions";
import createDecoder from "draco3dgltf/draco_decoder_gltf_nodejs.js";
import { wasmFile } from "../../../image/wasm-file.js";

const CODE = wasmFile("draco3dgltf/draco_decoder_gltf.wasm");

/** Each file has a decoder of its own, as its memory never shrinks and a fault leaves it unusable. */
export async function addDraco(io: PlatformIO): Promise<void> {
  const silent = (): void => undefined;
  const decoder = await createDecoder({ wasmBinary: CODE, print: silent, printErr: silent });
  io.registerExtensions([KHRDracoMeshCompression]).registerDependencies({ "draco3d.decoder": decoder });
}
