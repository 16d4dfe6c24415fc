// What patterns and images change about a point of a surface.

import { computeEither, computeIf } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { type Basis, type Vec3, vec3 } from "../../lanes/vec3.js";
import type { ShadingFeatures } from "../features.js";
import { DECORATION, PATTERN_NUMBERS } from "../material.js";
import { IMAGE_MAP } from "../uv-mapping.js";
import { sampleSlopes, tiltNormal } from "./bump-mapping.js";
import type { Footprint, Offset } from "./footprint.js";
import type { Finish } from "./material.js";
import { checkerShare } from "./pattern.js";
import { type Patch, SOLID_PATTERN_NAMES, SOLID_PATTERNS, solidNormal, solidPoint } from "./solid-texture.js";
import { sampleChannel, sampleColor } from "./texture.js";
import type { UvPoint } from "./uv-mapping.js";
import type { SurfaceUv } from "./uv-projection.js";

/** A field that no material of the scene changes is left out, and costs nothing. */
export interface Look {
  readonly color: Vec3;
  readonly normal: Vec3;
  /** Multiplies the glow that is not of the surface's colour. */
  readonly glowFilter?: Vec3;
  /** 0 in a hole. */
  readonly opacity?: Float;
  readonly mapped?: Pick<Finish, "rough" | "metal">;
}

export interface Place {
  readonly uv: SurfaceUv;
  /** By a mesh's second set of texture coordinates. */
  readonly secondUv?: SurfaceUv;
  /** The distance along the shape's x, which stripes cross, and how that grows with the frame's x. */
  readonly x: Float;
  readonly xScale: Float;
  /** From the world into the shape's frame. */
  readonly toLocal: Basis;
  /** In the shape's frame. */
  readonly footprint?: Footprint;
  readonly patch: Patch;
}

const ALPHA = 3;

export function hasDecorations(features: ShadingFeatures): boolean {
  return (["patterns", "textures", "bumpMaps", "finishMaps", "glowMaps", "blend"] as const).some((name) =>
    features.has(name),
  );
}

function measured(footprint: Footprint | undefined, measure: (step: Vec3) => Offset): Pick<UvPoint, "footprint"> {
  return footprint ? { footprint: { along: measure(footprint.along), across: measure(footprint.across) } } : {};
}

function uvFor(map: Int, { uv, secondUv }: Place): SurfaceUv {
  return secondUv ? computeIf(IMAGE_MAP.at(map).uvSet, uv, () => secondUv) : uv;
}

function uvPoint(map: Int, place: Place): UvPoint {
  const { u, v } = uvFor(map, place);
  return {
    at: { u: u.at, v: v.at },
    wraps: { u: u.wraps, v: v.wraps },
    ...measured(place.footprint, (step) => ({ u: u.gradient.dot(step), v: v.gradient.dot(step) })),
  };
}

function surfaceShare(address: Int, { uv: { u, v }, x, xScale, footprint }: Place): Float {
  const { pattern, tilesU, tilesV } = DECORATION.at(address);
  const cells = computeEither(
    pattern.eq(PATTERN_NUMBERS.striped),
    () => ({
      at: { u: x.mul(tilesU), v: float(0.5) },
      ...measured(footprint, (step) => ({ u: step.x.mul(xScale).mul(tilesU), v: float(0) })),
    }),
    () => ({
      at: { u: u.at.mul(u.checkers).mul(tilesU), v: v.at.mul(v.checkers).mul(tilesV) },
      ...measured(footprint, (step) => ({
        u: u.gradient.dot(step).mul(u.checkers).mul(tilesU),
        v: v.gradient.dot(step).mul(v.checkers).mul(tilesV),
      })),
    }),
  );
  return checkerShare(cells.at, cells.footprint);
}

/** The share of a pattern's second colour. */
function patternShare(address: Int, place: Place, features: ShadingFeatures): Float {
  const decoration = DECORATION.at(address);
  return SOLID_PATTERN_NAMES.filter((name) => features.has(name)).reduce(
    (otherwise, name) => (): Float =>
      computeEither(
        decoration.pattern.eq(PATTERN_NUMBERS[name]),
        () => SOLID_PATTERNS[name](solidPoint(decoration.solidSpace, place.patch)),
        otherwise,
      ),
    (): Float => surfaceShare(address, place),
  )();
}

function bumpedNormal(normal: Vec3, address: Int, place: Place, features: ShadingFeatures): Vec3 {
  const { bump, normal: normalMap, bumpiness } = DECORATION.at(address);
  const slopesOf = (map: Int): Vec3 => computeIf(map, vec3(0), () => sampleSlopes(map, uvPoint(map, place), features));
  const map = normalMap.select(normalMap, bump);
  const { u, v } = uvFor(map, place);
  const { a, b, d, e } = IMAGE_MAP.at(map);
  const [right, top] = features.has("textureTransforms")
    ? [u.gradient.mul(a).add(v.gradient.mul(b)), u.gradient.mul(d).add(v.gradient.mul(e))]
    : [u.gradient, v.gradient];
  const slopes = slopesOf(bump).add(slopesOf(normalMap)).mul(bumpiness);
  return tiltNormal(normal, slopes, place.toLocal.combine(right), place.toLocal.combine(top));
}

/** `plain` under the DECORATION at `address`. */
export function decorate(plain: Look, address: Int, place: Place, features: ShadingFeatures): Look {
  const decoration = DECORATION.at(address);
  const times = (value: Float, map: Int): Float =>
    computeIf(map, value, () => value.mul(sampleChannel(map, uvPoint(map, place), features)));
  const colorOf = (map: Int): Vec3 => sampleColor(map, uvPoint(map, place), features);
  let { color, normal, opacity, glowFilter, mapped } = plain;
  if (features.has("patterns")) {
    color = computeIf(decoration.pattern, color, () => {
      const share = patternShare(address, place, features);
      return plain.color.mul(share.oneMinus()).add(decoration.secondColor.mul(share));
    });
  }
  if (features.has("textures"))
    color = computeIf(decoration.texture, color, () => colorOf(decoration.texture).mul(decoration.textureTint));
  if (features.has("bumpMaps"))
    normal = computeIf(decoration.bump.or(decoration.normal), normal, () =>
      bumpedNormal(plain.normal, address, place, features),
    );
  if (features.has("ripples") || features.has("dents"))
    normal = computeIf(decoration.solidSpace, normal, () =>
      solidNormal(normal, decoration.solidSpace, place.patch, decoration, features),
    );
  if (opacity && features.has("blend")) opacity = times(opacity, decoration.opacityMap);
  if (opacity && features.has("holes")) {
    // Unfiltered, or a fine lattice would close up or vanish in the distance.
    const alpha = computeIf(decoration.cutoff.gt(0).any(), float(1), () =>
      sampleChannel(
        decoration.texture,
        uvPoint(decoration.texture, { ...place, footprint: undefined }),
        features,
        ALPHA,
      ),
    );
    opacity = opacity.where(alpha.ge(decoration.cutoff.sub(1e-6)));
  }
  glowFilter &&= computeIf(decoration.emitMap, glowFilter, () => colorOf(decoration.emitMap));
  mapped &&= { rough: times(mapped.rough, decoration.roughMap), metal: times(mapped.metal, decoration.metalMap) };
  return { color, normal, ...(opacity && { opacity }), ...(glowFilter && { glowFilter }), ...(mapped && { mapped }) };
}
