// The sums of a pixel's samples: rows of four f32. The four pixels of a block follow each other.
import { type Float, type Four, float, transpose } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { loadLanes, storeLanes } from "../../lanes/memory.js";
import { LANES, type Lane } from "../../lanes/value.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { FeatureSet } from "../features.js";
import type { Sample } from "./tracer.js";

/** Each row is a Vec3 and one number more. Only the denoiser needs the last three. */
export const ROWS = { colorAndCoverage: 0, glowAndSquares: 16, albedoAndDistance: 32, normal: 48 } as const;

export function pixelSumsSize(features: FeatureSet): number {
  return features.has("denoise") ? 64 : 16;
}

export function brightness({ x, y, z }: Vec3): Float {
  return x
    .add(y)
    .add(z)
    .mul(1 / 3);
}

/** `sumsOf` gives the address of the sums of a lane's pixel. */
export function addSample(
  features: FeatureSet,
  { color, coverage, guides }: Sample,
  sumsOf: (lane: Lane) => Int,
): void {
  const row = ({ x, y, z }: Vec3, fourth: Float): Four<Float> => transpose([x, y, z, fourth]);
  const rows = [row(color, coverage)];
  if (guides && features.has("denoise")) {
    rows.push(
      row(guides.glow, brightness(color.sub(guides.glow)).squared()),
      row(guides.albedo, guides.distance),
      row(guides.normal, float(0)),
    );
  }
  for (const lane of LANES) {
    const sums = sumsOf(lane);
    for (const [i, values] of rows.entries()) storeLanes(sums, 16 * i, loadLanes(sums, 16 * i).add(values[lane]));
  }
}
