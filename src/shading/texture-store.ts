import { hasTransparency, type Image } from "../image/image.js";
import type { Heap } from "../lanes/heap.js";
import { packHeightImage, packNormalMap } from "./bump-mapping.js";
import { averageBytes, averageColors, packMipmap } from "./mipmap.js";

/** What an image is read as. `light` is colour for path tracing, and a `panorama` is never seen from afar. */
export type TextureUse = `${"color" | "light"}${"" | " with alpha"}` | "numbers" | "heights" | "normals" | "panorama";

export interface PackedTexture {
  readonly address: number;
  readonly hasAlpha: boolean;
  readonly isRadiance?: boolean;
}

/** Stores each image once for each use, however many materials name it. */
export interface TextureStore {
  texture(image: Image, use: TextureUse): PackedTexture;
}

export function packTexture(heap: Heap, image: Image, use: TextureUse): PackedTexture {
  if (use === "heights") return { address: packHeightImage(heap, image), hasAlpha: false };
  if (use === "normals") return { address: packNormalMap(heap, image), hasAlpha: false };
  const { width, height, data, isRadiance } = image;
  const hasAlpha = use.endsWith("with alpha") && !isRadiance && hasTransparency(image);
  const isLinear = use.startsWith("light");
  const average =
    isRadiance || use === "panorama"
      ? undefined
      : isLinear || hasAlpha
        ? averageColors(isLinear, hasAlpha)
        : averageBytes;
  return { address: packMipmap(heap, { width, height, texels: heap.store(data) }, average), hasAlpha, isRadiance };
}
