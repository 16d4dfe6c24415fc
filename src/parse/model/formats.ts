import { extname } from "node:path";
import type { AssetLoader, Reference } from "../assets.js";
import type { Model, ModelReader } from "./model.js";

/** By extension. Each reader is loaded only when a file needs it. */
const FORMATS: Readonly<Record<string, () => Promise<ModelReader>>> = {
  ".obj": async () => (await import("./obj/read.js")).readObj,
  ".gltf": async () => (await import("./gltf/read.js")).readGltf,
  ".glb": async () => (await import("./gltf/read.js")).readGltf,
  ".stl": async () => (await import("./stl/read.js")).readStl,
  ".ply": async () => (await import("./ply/read.js")).readPly,
};

export const MODEL_EXTENSIONS = Object.keys(FORMATS);

export function isModelName(path: string): boolean {
  return MODEL_EXTENSIONS.includes(extname(path).toLowerCase());
}

/** A file with any other name is taken for OBJ. */
function readerFor(path: string): Promise<ModelReader> {
  return FORMATS[isModelName(path) ? extname(path).toLowerCase() : ".obj"]();
}

/** Undefined where it has reported that the file cannot be used. */
export function loadModel(reference: Reference, assets: AssetLoader): Promise<Model | undefined> {
  return assets.load("mesh", reference, async (located, file) =>
    (await readerFor(located.file))(located, file, assets),
  );
}
