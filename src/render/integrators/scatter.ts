// The two rays that leave a mirror or glass.

import { float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { ints } from "../../lanes/ints.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { NO_CONE } from "../../shading/kernel/footprint.js";
import { type Finish, gatherFinish } from "../../shading/kernel/material.js";
import { type Refraction, refract } from "../../shading/kernel/optics.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, VIEW } from "../memory-map.js";
import { ratioOfSheet } from "../queries/boundary.js";
import type { RayState, Surface } from "../queries/surface.js";

/** A surface that is reached with no bounces left is neither mirror, metal nor glass. */
export function finishAt({ material, mapped }: Surface, bounces: Int, features: FeatureSet): Finish {
  const finish = gatherFinish(material, mapped);
  const mayBounce = ints(VIEW.at(ADDRESSES.view).maxBounces).gt(bounces);
  return {
    ...finish,
    reflect: features.has("mirrors") ? finish.reflect.where(mayBounce) : float(0),
    metal: features.has("metal") ? finish.metal.where(mayBounce) : float(0),
    transparency: features.has("glass") ? finish.transparency.where(mayBounce) : float(0),
  };
}

/** What the surface of glass leaves of light that crosses it. */
export function glassTint({ color, boundary }: Surface, { surfaceTint }: Finish): Vec3 {
  return boundary ? surfaceTint.gt(0).select(color, vec3(1)) : color;
}

/** Of a ray that is mirrored or refracted. A convex mirror spreads its cone. A lens or a hollow mirror may
 * narrow it, so what they show is not filtered. */
export function stateAfter(
  { cone }: RayState,
  surface: Surface,
  { curvature, thin }: Finish,
  side: "back" | "through",
): RayState {
  const { boundary, distance, isEntering } = surface;
  const media = boundary && { media: side === "back" ? boundary.near : boundary.far };
  if (!cone) return { ...media };
  const width = cone.width.add(cone.spread.mul(distance));
  const spread = side === "back" ? cone.spread.add(width.mul(curvature).mul(2)) : cone.spread;
  const mayFocus = curvature.gt(0).andNot(side === "back" ? isEntering : thin.gt(0));
  return { ...media, cone: mayFocus.select(NO_CONE, { width, spread }) };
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
  { thin }: Finish,
  features: FeatureSet,
): Refraction {
  const { direction, mirrored } = refract(incoming, facet, surface.boundary?.ratio ?? ratioOfSheet(surface));
  const solid = { direction: keptOn(-1, direction, surface).normalize(), mirrored };
  if (!features.has("thinGlass")) return solid;
  // A sheet's far face undoes the bend of its near one, and light goes to and fro between the two.
  const straight = keptOn(-1, incoming.reflect(facet).reflect(surface.normal), surface);
  return thin.gt(0).select({ direction: straight, mirrored: mirrored.mul(2).div(mirrored.add(1)) }, solid);
}
