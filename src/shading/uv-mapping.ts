// How an image lies on a surface: from the surface's UV coordinates to a place in the image.
import { computeIf } from "../lanes/control.js";
import { type Float, float } from "../lanes/float.js";
import type { Heap } from "../lanes/heap.js";
import type { Int } from "../lanes/int.js";
import { ints } from "../lanes/ints.js";
import { Layout } from "../lanes/layout.js";
import type { Mask } from "../lanes/mask.js";
import type { ShadingFeatures } from "./features.js";
import type { Offset } from "./footprint.js";

export type Wrap = "repeat" | "clamp" | "mirror";

/** What a model may say of one of a material's images. */
export interface UvMapping {
  /** From u, v to `a u + b v + c`, `d u + e v + f`, in place of the material's `tiles`. */
  readonly transform?: readonly [a: number, b: number, c: number, d: number, e: number, f: number];
  /** Across and up. By default an image repeats where the surface's coordinates do. */
  readonly wrap?: readonly [Wrap, Wrap];
  /** 1 for a mesh's second set of coordinates. */
  readonly uvSet?: number;
  /** For an image that drives a number: 0 to 3 for red, green, blue or alpha. By default red. */
  readonly channel?: number;
  /** Up close its pixels stay squares. */
  readonly isCrisp?: boolean;
}

const WRAPS = { automatic: 0, repeat: 1, clamp: 2, mirror: 3 } as const;

export const IMAGE_MAP = new Layout({
  texture: "int",
  isRadiance: "int",
  a: "float",
  b: "float",
  c: "float",
  d: "float",
  e: "float",
  f: "float",
  wrapU: "int",
  wrapV: "int",
  uvSet: "int",
  channel: "int",
  isCrisp: "int",
});

export function packImageMap(
  { heap, features }: { heap: Heap; features: ShadingFeatures },
  { address, isRadiance }: { address: number; isRadiance?: boolean },
  [tilesU, tilesV]: readonly [number, number] = [1, 1],
  { transform, wrap, uvSet = 0, channel = 0, isCrisp }: UvMapping = {},
): number {
  const [a, b, c, d, e, f] = transform ?? [tilesU, 0, 0, 0, tilesV, 0];
  const [wrapU, wrapV] = (wrap ?? (transform ? ["repeat", "repeat"] : (["automatic", "automatic"] as const))).map(
    (name) => WRAPS[name as keyof typeof WRAPS],
  );
  if (transform || wrap || isCrisp) features.add("textureTransforms");
  if (isRadiance) features.add("radianceImages");
  return IMAGE_MAP.add(heap, {
    texture: address,
    isRadiance: Number(Boolean(isRadiance)),
    a,
    b,
    c,
    d,
    e,
    f,
    wrapU,
    wrapV,
    uvSet,
    channel,
    isCrisp: Number(Boolean(isCrisp)),
  });
}

/** A point of a surface in UV coordinates, with the diameters of a sample's footprint where textures are filtered. */
export interface UvPoint {
  readonly at: Offset;
  /** Whether the surface joins the image's two edges. */
  readonly wraps: { readonly u: Mask; readonly v: Mask };
  readonly footprint?: { readonly along: Offset; readonly across: Offset };
}

/** A step in UV coordinates as one in the image, whose sides are 1 long. */
export function stepInImage(address: Int, { u, v }: Offset, features: ShadingFeatures): Offset {
  const map = IMAGE_MAP.at(address);
  if (!features.has("textureTransforms")) return { u: u.mul(map.a), v: v.mul(map.e) };
  return { u: u.mul(map.a).add(v.mul(map.b)), v: u.mul(map.d).add(v.mul(map.e)) };
}

export function placeInImage(address: Int, at: Offset, features: ShadingFeatures): Offset {
  const { u, v } = stepInImage(address, at, features);
  const map = IMAGE_MAP.at(address);
  return features.has("textureTransforms") ? { u: u.add(map.c), v: v.add(map.f) } : { u, v };
}

/** From a place in the image's plane to texels from its edge. `size` is the image's, along this axis. */
export function wrapped(
  address: Int,
  axis: "u" | "v",
  place: Float,
  size: Float,
  surfaceWraps: Mask,
  features: ShadingFeatures,
): Float {
  const map = IMAGE_MAP.at(address);
  const halfTexel = float(0.5).div(size);
  // Where the surface ends, the image's far edge must not bleed in.
  const automatic = surfaceWraps.select(place, place.clamp(halfTexel, (axis === "u" ? map.a : map.e).sub(halfTexel)));
  if (!features.has("textureTransforms")) return automatic.fraction().mul(size);
  const wrap = axis === "u" ? map.wrapU : map.wrapV;
  const at = computeIf(wrap, automatic, () => {
    const folded = place.mul(0.5).fraction().mul(2).sub(1).abs().oneMinus();
    const within = ints(wrap).eq(WRAPS.mirror).select(folded, place).clamp(halfTexel, halfTexel.oneMinus());
    return ints(wrap).eq(WRAPS.repeat).select(place, within);
  });
  return at.fraction().mul(size);
}
