// The two rays that leave a mirror or glass.
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { ints } from "../../lanes/ints.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { Finish } from "../../shading/material.js";
import { refract } from "../../shading/optics.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, VIEW } from "../memory-map.js";
import type { Surface } from "./surface.js";

/** A surface that is reached with no bounces left is neither mirror nor glass. */
export function withBouncesLeft(finish: Finish, bounces: Int, features: FeatureSet): Finish {
  const mayBounce = ints(VIEW.at(ADDRESSES.view).maxBounces).gt(bounces);
  return {
    ...finish,
    reflect: features.has("mirrors") ? finish.reflect.where(mayBounce) : float(0),
    transparency: features.has("glass") ? finish.transparency.where(mayBounce) : float(0),
  };
}

/** A bent or rough normal can send a ray to the wrong side of the true surface; this mirrors it back. */
function keptOn(side: 1 | -1, direction: Vec3, { faceNormal }: Surface): Vec3 {
  const height = direction.dot(faceNormal);
  return direction.sub(faceNormal.mul((side > 0 ? height.min(0) : height.max(0)).mul(2)));
}

export function mirrorDirection(incoming: Vec3, facet: Vec3, surface: Surface): Vec3 {
  const direction = incoming.reflect(facet);
  return facet === surface.faceNormal ? direction : keptOn(1, direction, surface);
}

/** `mirrored` is Fresnel's share. */
export function glassDirection(
  incoming: Vec3,
  facet: Vec3,
  surface: Surface,
  { ior }: Finish,
): { direction: Vec3; mirrored: Float } {
  const { direction, mirrored } = refract(incoming, facet, surface.isEntering.select(float(1).div(ior), ior));
  return { direction: keptOn(-1, direction, surface).normalize(), mirrored };
}
