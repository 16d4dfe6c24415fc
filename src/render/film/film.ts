// The sums of a pixel's samples: rows of four f32. The four pixels of a block follow each other.
import { when } from "../../lanes/control.js";
import { type Float, type Four, float, transpose } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { loadLanes, storeLanes } from "../../lanes/memory.js";
import { LANES, type Lane } from "../../lanes/value.js";
import type { Vec3 } from "../../lanes/vec3.js";
import type { FeatureSet } from "../features.js";
import type { Sample } from "../kernel/tracer.js";

/** Each row is a Vec3 and one number more. Only the denoiser needs the last three. */
export const ROWS = { colorAndCoverage: 0, glowAndSquares: 16, albedoAndDistance: 32, normalAndCount: 48 } as const;

/** The bytes of all rows. Slices of format 2 store them, so their layout must stay readable. */
export const PIXEL_SUMS_SIZE = 64;

export function pixelSumsSize(features: FeatureSet): number {
  return features.has("denoise") ? PIXEL_SUMS_SIZE : 16;
}

export function brightness({ x, y, z }: Vec3): Float {
  return x
    .add(y)
    .add(z)
    .mul(1 / 3);
}

/** Keeps the division by a black surface's albedo finite. */
export const LEAST_ALBEDO = 0.01;

/** The square of the light that falls on a surface, weighted by its albedo: a pattern then adds nothing to the variance. */
export function squareOfLight(reflected: Vec3, albedo: Vec3): Float {
  const divisor = albedo.add(LEAST_ALBEDO);
  return reflected
    .div(divisor)
    .lengthSquared()
    .mul(brightness(divisor))
    .mul(1 / 3);
}

/** `sumsOf` gives the address of the sums of a lane's pixel. The lanes are all of one pixel, or each of another. */
export function addSample(
  features: FeatureSet,
  { color, coverage, guides }: Sample,
  sumsOf: (lane: Lane) => Int,
): void {
  const row = ({ x, y, z }: Vec3, fourth: Float): Four<Float> => transpose([x, y, z, fourth]);
  const rows = [row(color, coverage)];
  if (guides && features.has("denoise")) {
    rows.push(
      row(guides.glow, squareOfLight(color.sub(guides.glow), guides.albedo)),
      row(guides.albedo, guides.distance),
      row(guides.normal, float(1)),
    );
  }
  const add = (sums: Int, lanes: readonly Lane[]): void => {
    for (const [i, values] of rows.entries())
      storeLanes(
        sums,
        16 * i,
        lanes.reduce((sum, lane) => sum.add(values[lane]), loadLanes(sums, 16 * i)),
      );
  };
  const first = sumsOf(0);
  when(
    first.eq(sumsOf(3)),
    () => add(first, LANES),
    () => {
      for (const lane of LANES) add(sumsOf(lane), [lane]);
    },
  );
}
