// How much one pixel may lend to another.

import type { Float, FloatLike } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import type { Vec3 } from "../../lanes/vec3.js";
import { brightness } from "../film/film.js";
import { job, load } from "./planes.js";

export interface SurfaceGuides {
  readonly normal: Vec3;
  readonly distance: Float;
  readonly albedo: Vec3;
}

export interface Strictness {
  readonly normal: number;
  readonly albedo: number;
  /** For each share by which the distance differs. */
  readonly distance: FloatLike;
}

export function guidesAt(x: Int, y: Int, read: typeof load = load): SurfaceGuides {
  const [normal, distance] = read(job.geometry, x, y);
  return { normal, distance, albedo: read(job.albedo, x, y)[0] };
}

export function guideDistance(own: SurfaceGuides, tap: SurfaceGuides, strictness: Strictness): Float {
  const farther = tap.distance.sub(own.distance).abs().div(own.distance.add(1e-30));
  const turned = tap.normal.sub(own.normal).lengthSquared();
  const tinted = tap.albedo.sub(own.albedo).lengthSquared();
  return farther.mul(strictness.distance).add(turned.mul(strictness.normal)).add(tinted.mul(strictness.albedo));
}

/** A squared difference of light, in variances. A tap's counts no more than the pixel's, lest noise spill into clean places. */
export function lightDistance(squared: Float, ownVariance: Float, tapVariance: Float): Float {
  const variance = ownVariance.add(tapVariance.min(ownVariance));
  return squared.div(variance.mul(3).add(1e-12));
}

/** Noise below this share of the light is not worth filtering. */
const NEGLIGIBLE_NOISE = 1 / 600;

export function isNoisy(light: Vec3, variance: Float): Int {
  return variance.gt(brightness(light).mul(NEGLIGIBLE_NOISE).squared()).any();
}

/** Close to e to the minus `x`, for far less work. Tiny weights become 0, as their products would be slow subnormals. */
export function falloff(x: Float): Float {
  const base = x.mul(1 / 8).oneMinus();
  return base.where(base.gt(0.3)).squared().squared().squared();
}
