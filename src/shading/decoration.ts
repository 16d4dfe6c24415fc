import { computeIf } from "../lanes/control.js";
import { type Float, float } from "../lanes/float.js";
import type { Int } from "../lanes/int.js";
import type { Mask } from "../lanes/mask.js";
import { type Basis, type Vec3, vec3 } from "../lanes/vec3.js";
import type { Chart } from "./chart.js";
import type { ShadingFeatures } from "./features.js";
import { DECORATION, PATTERN_NUMBERS } from "./material.js";
import { sampleSlopes, tiltNormal } from "./relief.js";
import { sampleTexture } from "./texture.js";

/** What patterns and images change about a point of a surface. */
export interface Look {
  readonly color: Vec3;
  readonly normal: Vec3;
  readonly isHole: Mask;
}

export interface Place {
  readonly chart: Chart;
  /** The distance along the shape's x, which stripes cross. */
  readonly x: Float;
  /** From the world into the shape's frame. */
  readonly toLocal: Basis;
}

export function hasDecorations(features: ShadingFeatures): boolean {
  return features.has("patterns") || features.has("textures") || features.has("relief");
}

/** `plain` under the DECORATION at `address`. */
export function decorate(plain: Look, address: Int, { chart, x, toLocal }: Place, features: ShadingFeatures): Look {
  const decoration = DECORATION.at(address);
  let look = plain;
  if (features.has("patterns")) {
    const color = computeIf(decoration.pattern, look.color, () => {
      const column = chart.u.at.mul(chart.u.checkers).mul(decoration.tilesU).floor();
      const row = chart.v.at.mul(chart.v.checkers).mul(decoration.tilesV).floor();
      const cell = computeIf(decoration.pattern.eq(PATTERN_NUMBERS.striped), column.add(row), () =>
        x.mul(decoration.tilesU).floor(),
      );
      return cell.mul(0.5).fraction().gt(0.25).select(decoration.secondColor, plain.color);
    });
    look = { ...look, color };
  }
  if (features.has("textures")) {
    look = computeIf(decoration.texture, look, () => {
      const { color, alpha } = sampleTexture(decoration.texture, chart, decoration, features);
      return { color, normal: plain.normal, isHole: features.has("holes") ? alpha.lt(0.5) : plain.isHole };
    });
  }
  if (features.has("relief")) {
    const normal = computeIf(decoration.bump.or(decoration.normal), plain.normal, () => {
      const slopesOf = (map: Int): Vec3 => computeIf(map, vec3(float(0)), () => sampleSlopes(map, chart, decoration));
      const slopes = slopesOf(decoration.bump).add(slopesOf(decoration.normal)).mul(decoration.bumpiness);
      return tiltNormal(plain.normal, slopes, toLocal.combine(chart.u.gradient), toLocal.combine(chart.v.gradient));
    });
    look = { ...look, normal };
  }
  return look;
}
