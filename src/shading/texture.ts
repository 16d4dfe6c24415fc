import { hasTransparency, type Image } from "../image/image.js";
import { computeIf } from "../lanes/control.js";
import { type Float, float, toFloat } from "../lanes/float.js";
import { exp2 } from "../lanes/functions.js";
import type { Heap } from "../lanes/heap.js";
import type { Int } from "../lanes/int.js";
import type { Ints } from "../lanes/ints.js";
import { Layout } from "../lanes/layout.js";
import { gather } from "../lanes/memory.js";
import { type Vec3, vec3 } from "../lanes/vec3.js";
import type { Chart, ChartAxis } from "./chart.js";
import type { ShadingFeatures } from "./features.js";
import { decodeSrgb, encodeSrgb } from "./srgb.js";

/** A grid of 32-bit texels, row by row from the top. */
export const TEXTURE = new Layout({ width: "int", height: "int", texels: "int", isRadiance: "int" });

export interface PackedTexture {
  readonly address: number;
  readonly hasHoles: boolean;
}

export function packTexture(heap: Heap, image: Image): PackedTexture {
  const { width, height, data, isRadiance } = image;
  const address = TEXTURE.add(heap, { width, height, texels: heap.store(data), isRadiance: isRadiance ? 1 : 0 });
  return { address, hasHoles: hasTransparency(image) };
}

/** How often an image repeats. */
export interface Tiling {
  readonly tilesU: Float;
  readonly tilesV: Float;
}

interface Tap {
  readonly texel: Ints;
  readonly weight: Float;
}

/** The four texels around a place, with their bilinear weights. */
export function taps(address: Int, chart: Chart, tiling: Tiling): Tap[] {
  const texture = TEXTURE.at(address);
  const columns = neighbours(chart.u, tiling.tilesU, toFloat(texture.width));
  const height = toFloat(texture.height);
  return neighbours(chart.v, tiling.tilesV, height).flatMap((row) => {
    const rowStart = height.sub(1).sub(row.index).toInts().mul(texture.width);
    return columns.map((column) => ({
      texel: gather(rowStart.add(column.index.toInts()).shiftLeft(2).add(texture.texels)),
      weight: row.weight.mul(column.weight),
    }));
  });
}

function neighbours(axis: ChartAxis, tiles: Float, size: Float): { index: Float; weight: Float }[] {
  const tiled = axis.at.mul(tiles);
  const halfTexel = float(0.5).div(size);
  // Where the surface ends, the image's far edge must not bleed in.
  const at = axis.wraps.select(tiled, tiled.clamp(halfTexel, tiles.sub(halfTexel)));
  const position = at.fraction().mul(size).sub(0.5);
  const before = position.floor();
  const last = size.sub(1);
  const share = position.sub(before);
  return [
    { index: before.lt(0).select(last, before.clamp(0, last)), weight: share.oneMinus() },
    { index: before.add(1).clamp(0, last).where(before.lt(last)), weight: share },
  ];
}

function byte(texel: Ints, index: number): Float {
  return toFloat(texel.shiftRight(8 * index).and(0xff));
}

function weightedColors(around: readonly Tap[]): Vec3 {
  return around
    .map(({ texel, weight }) => vec3(byte(texel, 0), byte(texel, 1), byte(texel, 2)).mul(weight))
    .reduce((sum, part) => sum.add(part));
}

/** The filtered colour, as `workingColor` would give it, and the opacity from 0 to 1. */
export function sampleTexture(
  address: Int,
  chart: Chart,
  tiling: Tiling,
  features: ShadingFeatures,
): { color: Vec3; alpha: Float } {
  const around = taps(address, chart, tiling);
  const isLinear = features.has("pathTracing");
  // Weighted by alpha, the colour hidden in a hole does not fringe its edge.
  const covered = around.map(({ texel, weight }) => ({ texel, weight: weight.mul(byte(texel, 3).add(1e-3)) }));
  const coverage = covered.map(({ weight }) => weight).reduce((sum, part) => sum.add(part));
  const levels = features.has("holes")
    ? weightedColors(covered).mul(coverage.mul(255).reciprocal())
    : weightedColors(around).mul(1 / 255);
  const plain = { color: isLinear ? levels.map(decodeSrgb) : levels, alpha: coverage.mul(1 / 255) };
  if (!features.has("radianceImages")) return plain;
  return computeIf(TEXTURE.at(address).isRadiance, plain, () => {
    const light = weightedColors(
      around.map(({ texel, weight }) => ({ texel, weight: weight.mul(exp2(byte(texel, 3).sub(136))) })),
    );
    return { color: isLinear ? light : light.map(encodeSrgb), alpha: float(1) };
  });
}
