import type { Image } from "../image/image.js";
import { Layout, type RecordOf } from "../lanes/layout.js";
import { type Vec3, vec3 } from "../lanes/vec3.js";
import { BLACK, type Color, scaleColor } from "../math/color.js";
import { Matrix } from "../math/matrix.js";
import { vector } from "../math/tuple.js";
import { sphericalChart } from "./chart.js";
import type { ShadingFeatures } from "./features.js";
import type { MaterialTarget } from "./material.js";
import { workingColor } from "./srgb.js";
import { sampleColor } from "./texture.js";
import { packImageMap } from "./uv-mapping.js";

/** What a ray that hits nothing sees. */
export interface Background {
  readonly color: Color;
  /** The colour overhead, into which `color` fades from the horizon up. */
  readonly zenith?: Color;
  /** A latitude-longitude panorama in place of the colour; its middle lies along +z. */
  readonly texture?: Image;
  /** The camera itself sees the colour, and only mirrors, glass and bounced light the panorama. */
  readonly isHidden?: boolean;
  /** Turns the panorama. */
  readonly rotation?: Matrix;
  /** Multiplies the colour or the panorama. */
  readonly power?: number;
}

export const BACKGROUND = new Layout({
  color: "color",
  zenith: "color",
  panorama: "int",
  power: "float",
  toPanorama: "basis",
});

export function packBackground(target: MaterialTarget, background: Background = { color: BLACK }): number {
  const { heap, features, assets } = target;
  const { color, texture, power = 1, rotation = Matrix.identity(4) } = background;
  if (background.zenith) features.add("zenith");
  if (texture) features.add("panorama");
  if (texture && background.isHidden) features.add("hiddenPanorama");
  if (texture && background.rotation) features.add("turnedPanorama");
  // Without path tracing, the light of an HDR image has become sRGB levels by the time that it is multiplied.
  const isEncoded = texture?.isRadiance && !features.has("pathTracing");
  return BACKGROUND.add(heap, {
    color: scaleColor(workingColor(color, features), texture ? 1 : power),
    zenith: scaleColor(workingColor(background.zenith ?? color, features), texture ? 1 : power),
    panorama: texture ? packImageMap(target, assets.texture(texture, "panorama")) : 0,
    power: isEncoded ? power ** (1 / 2.4) : power,
    toPanorama: [0, 1, 2].map((axis) => vector(rotation.at(0, axis), rotation.at(1, axis), rotation.at(2, axis))),
  });
}

export type BackgroundRecord = RecordOf<typeof BACKGROUND>;

/** A panorama is a globe seen from inside, so one axis is mirrored. Doing this twice changes nothing. */
function mirrored({ x, y, z }: Vec3, features: ShadingFeatures): Vec3 {
  return vec3(features.has("rightHanded") ? x.neg() : x, y, z.neg());
}

export function ontoGlobe(background: BackgroundRecord, direction: Vec3, features: ShadingFeatures): Vec3 {
  return mirrored(features.has("turnedPanorama") ? background.toPanorama.project(direction) : direction, features);
}

export function fromGlobe(background: BackgroundRecord, point: Vec3, features: ShadingFeatures): Vec3 {
  const direction = mirrored(point, features);
  return features.has("turnedPanorama") ? background.toPanorama.combine(direction) : direction;
}

/** Without the panorama. Most of the change is low in the sky, where a level camera sees it. */
export function skyColor(background: BackgroundRecord, direction: Vec3, features: ShadingFeatures): Vec3 {
  if (!features.has("zenith")) return background.color;
  return background.zenith.mix(background.color, direction.y.clamp(0, 1).oneMinus().squared().squared());
}

export function backgroundColor(background: BackgroundRecord, direction: Vec3, features: ShadingFeatures): Vec3 {
  if (!features.has("panorama")) return skyColor(background, direction, features);
  const { u, v } = sphericalChart(ontoGlobe(background, direction, features));
  const point = { at: { u: u.at, v: v.at }, wraps: { u: u.wraps, v: v.wraps } };
  return sampleColor(background.panorama, point, features).mul(background.power);
}
