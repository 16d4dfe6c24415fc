import { hasTransparency, type Image } from "../../image/image.js";
import type { Surface } from "../../world/level.js";
import type { AssetLoader } from "../assets.js";
import type { Covering } from "./settings.js";

export async function loadSurface(covering: Covering | undefined, assets: AssetLoader): Promise<Surface | undefined> {
  return covering && "path" in covering ? assets.image(covering) : covering;
}

function opaque(image: Image): Image {
  return hasTransparency(image) ? { ...image, data: image.data.map((byte, at) => (at % 4 === 3 ? 255 : byte)) } : image;
}

/** Walls, floor and ceiling have no holes, whatever their images say. */
export async function loadSolid(covering: Covering | undefined, assets: AssetLoader): Promise<Surface | undefined> {
  const surface = await loadSurface(covering, assets);
  return surface && "data" in surface ? opaque(surface) : surface;
}
