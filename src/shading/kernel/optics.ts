// How light leaves a boundary. Normals are of length 1 and face the arriving ray.
import { type Float, float } from "../../lanes/float.js";
import { Basis, type Vec3, vec3 } from "../../lanes/vec3.js";
import { aroundZ, type Pair } from "./sampler.js";

export interface Refraction {
  readonly direction: Vec3;
  /** Fresnel's share of the light that is mirrored instead: 1 on total internal reflection. */
  readonly mirrored: Float;
}

/** `ratio` is the index of refraction on the ray's side over that on the other. */
export function refract(direction: Vec3, normal: Vec3, ratio: Float): Refraction {
  const cosIn = direction.dot(normal).neg().max(1e-6);
  // Written so that a ratio of 1 changes nothing, to the last bit.
  const cosOut = ratio.squared().oneMinus().add(ratio.mul(cosIn).squared()).max(0).sqrt();
  const amplitude = (a: Float, b: Float): Float => a.sub(b).div(a.add(b));
  const across = amplitude(ratio.mul(cosIn), cosOut);
  const along = amplitude(cosIn, ratio.mul(cosOut));
  return {
    direction: direction.mul(ratio).add(normal.mul(ratio.mul(cosIn).sub(cosOut))),
    mirrored: across.squared().add(along.squared()).mul(0.5),
  };
}

/** The normal of a GGX microfacet that the ray can see, by spherical caps (Dupuy and Benyoub 2023). */
export function sampleFacet(direction: Vec3, normal: Vec3, alpha: Float, { u, v }: Pair): Vec3 {
  const basis = Basis.around(normal);
  const stretch = vec3(alpha, alpha, 1);
  const view = basis.project(direction.neg()).mul(stretch).normalize();
  const height = u.oneMinus().mul(view.z.add(1)).sub(view.z);
  const halfway = aroundZ(v, height.squared().oneMinus().max(0).sqrt(), height).add(view);
  return alpha.gt(0).select(basis.combine(halfway.mul(stretch)).normalize(), normal);
}

/** GGX's density of facets with this normal. */
export function facetDensity(facet: Vec3, normal: Vec3, alpha: Float): Float {
  // The cross product keeps the sine exact in the narrow peak of a polished surface.
  const spread = facet
    .cross(normal)
    .lengthSquared()
    .add(alpha.mul(facet.dot(normal)).squared());
  return alpha
    .div(spread)
    .squared()
    .mul(1 / Math.PI);
}

/** The share of GGX facets that no other hides from a direction with this cosine (Smith). */
export function unmasked(cosine: Float, alpha: Float): Float {
  return cosine.mul(2).div(cosine.add(cosine.squared().mix(float(1), alpha.squared()).sqrt()).max(1e-12));
}

/** How densely a mirrored ray leaves in a direction, and the share of light that comes from there, per solid angle. */
export function ggxReflection(
  facet: Vec3,
  normal: Vec3,
  cosView: Float,
  cosLight: Float,
  alpha: Float,
): { value: Float; density: Float } {
  const density = facetDensity(facet, normal, alpha).mul(unmasked(cosView, alpha)).div(cosView.mul(4));
  return { value: density.mul(unmasked(cosLight, alpha)), density };
}

/** GGX's width for a highlight as wide as Phong's of this shininess. */
export function alphaOfShininess(shininess: Float): Float {
  return shininess.mul(2).add(1).sqrt().reciprocal();
}
