import type { Float } from "../../lanes/float.js";
import type { Ints } from "../../lanes/ints.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { FeatureSet } from "../features.js";

/** Turns the mean of each pixel's samples into its red, green, blue and alpha bytes. */
export function develop(features: FeatureSet, mean: Vec3, coverage: Float): Ints {
  const isTransparent = features.has("transparent");
  const color = isTransparent ? mean.div(coverage.max(1e-9)) : mean;
  const level = (channel: Float): Ints => channel.clamp(0, 1).mul(255).toInts();
  const bytes = level(color.x).or(level(color.y).shiftLeft(8)).or(level(color.z).shiftLeft(16));
  return bytes.or(isTransparent ? level(coverage).shiftLeft(24) : 0xff000000);
}
