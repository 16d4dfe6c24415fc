import type { Image } from "../image/image.js";
import { float } from "../lanes/float.js";
import { Layout, type RecordOf } from "../lanes/layout.js";
import { type Vec3, vec3 } from "../lanes/vec3.js";
import { BLACK, type Color } from "../math/color.js";
import { type Chart, sphericalChart } from "./chart.js";
import type { ShadingFeatures } from "./features.js";
import type { MaterialTarget } from "./material.js";
import { workingColor } from "./srgb.js";
import { sampleTexture } from "./texture.js";

/** What a ray that hits nothing sees. */
export interface Background {
  readonly color: Color;
  /** A latitude-longitude panorama in place of the colour; its middle lies along +z. */
  readonly texture?: Image;
}

export const BACKGROUND = new Layout({ color: "color", panorama: "int" });

export function packBackground(
  { heap, features, assets }: MaterialTarget,
  { color, texture }: Background = { color: BLACK },
): number {
  if (texture) features.add("panorama");
  if (texture?.isRadiance) features.add("radianceImages");
  return BACKGROUND.add(heap, {
    color: workingColor(color, features),
    panorama: texture ? assets.colors(texture).address : 0,
  });
}

/** A panorama is a globe seen from inside, so one axis is mirrored. Doing this twice changes nothing. */
export function ontoGlobe({ x, y, z }: Vec3, features: ShadingFeatures): Vec3 {
  return vec3(features.has("rightHanded") ? x.neg() : x, y, z.neg());
}

export function panoramaChart(direction: Vec3, features: ShadingFeatures): Chart {
  return sphericalChart(ontoGlobe(direction, features));
}

export function backgroundColor(
  background: RecordOf<typeof BACKGROUND>,
  direction: Vec3,
  features: ShadingFeatures,
): Vec3 {
  if (!features.has("panorama")) return background.color;
  const once = { tilesU: float(1), tilesV: float(1) };
  return sampleTexture(background.panorama, panoramaChart(direction, features), once, features).color;
}
