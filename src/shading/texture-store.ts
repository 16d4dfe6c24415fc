import type { Image } from "../image/image.js";

/** What an image is read as. `light` is colour for path tracing, and a `panorama` is never seen from afar. */
export type TextureUse = `${"color" | "light"}${"" | " with alpha"}` | "numbers" | "heights" | "normals" | "panorama";

export interface PackedTexture {
  readonly address: number;
  readonly hasAlpha: boolean;
  readonly isRadiance?: boolean;
}

/** Stores each image once, however many materials name it. */
export interface TextureStore {
  texture(image: Image, use: TextureUse): PackedTexture;
}
