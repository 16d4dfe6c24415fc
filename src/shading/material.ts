import type { Image } from "../image/image.js";
import type { Heap } from "../lanes/heap.js";
import { Layout } from "../lanes/layout.js";
import { BLACK, type Color, scaleColor, WHITE } from "../math/color.js";
import type { Matrix } from "../math/matrix.js";
import type { Tuple } from "../math/tuple.js";
import type { ShadingFeature, ShadingFeatures } from "./features.js";
import { SOLID_PATTERN_NAMES, type SolidPattern } from "./kernel/solid-texture.js";
import { packSolidSpace } from "./solid-texture.js";
import { workingColor } from "./srgb.js";
import type { TextureStore, TextureUse } from "./texture-store.js";
import { packImageMap, type UvMapping } from "./uv-mapping.js";

export interface Pattern {
  readonly kind: "checkered" | "striped" | SolidPattern;
  readonly colors: readonly [Color, Color];
}

/** How a surface looks. */
export interface Material {
  readonly color: Color;
  /** The Phong terms; by default 0.9, 0.9 and 200. */
  readonly diffuse?: number;
  readonly specular?: number;
  readonly shininess?: number;
  /** The shares of mirror and of glass, together at most 1. */
  readonly reflect?: number;
  readonly transparency?: number;
  /** The index of refraction; by default 1.5. */
  readonly ior?: number;
  /** The share of the rest that is metal, which mirrors in its own colour. */
  readonly metal?: number;
  /** Glass that is a sheet with no inside, and so bends nothing. */
  readonly thin?: boolean;
  /**
   * Light in solid glass keeps `absorbColor` to the power of this times the way that it goes. Without `absorbColor`,
   * the glass's own colour moves from its surface to its inside.
   */
  readonly absorb?: number;
  readonly absorbColor?: Color;
  /** The rest of the light passes as if the surface were not there; by default 1. */
  readonly opacity?: number;
  /** A plane with this shows only the soft shadow of the other shapes, in its colour and at most this opaque. */
  readonly catcher?: number;
  /** The camera and the lights do not see a mesh's triangle from behind; mirrors do. */
  readonly isOneSided?: boolean;
  /** Ambient light does not brighten it. */
  readonly isUnlit?: boolean;
  /** Blurs reflection and refraction, from 0 to 1. */
  readonly rough?: number;
  /** Glows with this multiple of `emitColor`, or else of its own colour. */
  readonly emit?: number;
  readonly emitColor?: Color;
  /** A pattern replaces the colour, and a texture replaces both. */
  readonly pattern?: Pattern;
  readonly texture?: Image;
  /** A height image, a tangent-space normal map, and the strength of either; by default 1. */
  readonly bump?: Image;
  readonly normal?: Image;
  readonly bumpiness?: number;
  /** The strengths of bumps that need no image: waves on water, and the marks of a hammer. */
  readonly ripples?: number;
  readonly dents?: number;
  /** These multiply `rough`, `metal`, the glow and `opacity`. */
  readonly roughMap?: Image;
  readonly metalMap?: Image;
  readonly emitMap?: Image;
  readonly opacityMap?: Image;
  /** Multiplies the texture. */
  readonly textureTint?: Color;
  /** Where the texture's alpha is below this, there is a hole; by default 0.5. */
  readonly cutoff?: number;
  /** For images that do not simply lie on the surface as `tiles` says. */
  readonly mappings?: { readonly [Slot in ImageSlot]?: UvMapping };
  /** Repeats of the pattern or image, across and up. */
  readonly tiles?: readonly [number, number];
}

export const IMAGE_SLOTS = ["texture", "bump", "normal", "roughMap", "metalMap", "emitMap", "opacityMap"] as const;
export type ImageSlot = (typeof IMAGE_SLOTS)[number];

export const PATTERN_NUMBERS = { checkered: 1, striped: 2, marble: 3, wood: 4, clouds: 5 } as const;

export const MATERIAL = new Layout({
  diffuse: "float",
  specular: "float",
  shininess: "float",
  reflect: "float",
  transparency: "float",
  ior: "float",
  rough: "float",
  emit: "float",
  metal: "float",
  thin: "float",
  /** 1 where glass tints light at its surface, and 0 where it does so inside. */
  surfaceTint: "float",
  /** Of the shape that has this material, by which a mirror spreads a ray's cone. */
  curvature: "float",
  color: "color",
  opacity: "float",
  /** Light given off whatever the surface's colour. */
  ownGlow: "color",
  /** The address of its DECORATION, or 0. */
  decoration: "int",
  /** The address of the EMITTER that stands for it among the lights, or 0. */
  emitter: "int",
  /** The address of the MEDIUM that it encloses, or 0. */
  medium: "int",
  isOneSided: "int",
  isUnlit: "int",
});

/** Each image is the address of an IMAGE_MAP, or 0. */
export const DECORATION = new Layout({
  pattern: "int",
  secondColor: "color",
  tilesU: "float",
  tilesV: "float",
  texture: "int",
  textureTint: "color",
  /** 0 where the texture has no holes. */
  cutoff: "float",
  bump: "int",
  normal: "int",
  bumpiness: "float",
  roughMap: "int",
  metalMap: "int",
  emitMap: "int",
  opacityMap: "int",
  /** The address of the space of its solid pattern, ripples and dents, or 0. */
  solidSpace: "int",
  ripples: "float",
  dents: "float",
});

export interface MaterialTarget {
  readonly heap: Heap;
  readonly features: ShadingFeatures;
  readonly assets: TextureStore;
  /** The kernel measures points from here. */
  readonly anchor: Tuple;
}

export function isDecorated({
  pattern,
  texture,
  bump,
  normal,
  roughMap,
  metalMap,
  emitMap,
  opacityMap,
  ripples,
  dents,
}: Material): boolean {
  return Boolean(
    pattern ?? texture ?? bump ?? normal ?? roughMap ?? metalMap ?? emitMap ?? opacityMap ?? (ripples || dents),
  );
}

const colorUse = (features: ShadingFeatures): TextureUse => (features.has("pathTracing") ? "light" : "color");

function hasHoles({ assets, features }: MaterialTarget, { texture, cutoff }: Material): boolean {
  return texture !== undefined && cutoff !== 0 && assets.texture(texture, colorUse(features)).hasAlpha;
}

const isBlended = ({ opacity = 1, opacityMap }: Material): boolean => opacity < 1 || opacityMap !== undefined;

/** Whether a shadow ray may get through. */
export function isSeeThrough(target: MaterialTarget, material: Material): boolean {
  return Boolean(material.transparency) || isBlended(material) || hasHoles(target, material);
}

export function packMaterial(
  target: MaterialTarget,
  address: number,
  material: Material,
  curvature: number,
  ownFrame: () => Matrix,
): void {
  const { heap, features } = target;
  const { reflect = 0, transparency = 0, emitColor, thin } = material;
  // An image by itself drives its number in full.
  const { rough = material.roughMap ? 1 : 0, metal = material.metalMap ? 1 : 0 } = material;
  const emit = glowOf(material);
  if (reflect + metal > 0) features.add("mirrors");
  if (metal > 0) features.add("metal");
  if (transparency > 0) features.add("glass");
  if (transparency > 0 && thin) features.add("thinGlass");
  if (rough > 0 && reflect + transparency + metal > 0) features.add("roughness");
  if (emit > 0) features.add("glow");
  if (material.isUnlit) features.add("unlit");
  if (material.isOneSided) features.add("oneSided");
  if (isBlended(material)) features.add("blend");
  const glowColor = emitColor ?? (material.emitMap && WHITE);
  MATERIAL.write(heap, address, {
    diffuse: material.diffuse ?? 0.9,
    specular: material.specular ?? 0.9,
    shininess: material.shininess ?? 200,
    // A mesh's glass may meet a mirror share from the scene's line.
    reflect: Math.min(reflect, 1 - transparency),
    transparency,
    ior: material.ior ?? 1.5,
    rough,
    emit: glowColor ? 0 : emit,
    metal,
    thin: thin ? 1 : 0,
    surfaceTint: 1,
    curvature,
    color: workingColor(material.pattern?.colors[0] ?? material.color, features),
    opacity: material.opacity ?? 1,
    ownGlow: glowColor ? scaleColor(workingColor(glowColor, features), emit) : BLACK,
    decoration: isDecorated(material) ? packDecoration(target, material, ownFrame) : 0,
    emitter: 0,
    medium: 0,
    isUnlit: material.isUnlit ? 1 : 0,
    isOneSided: material.isOneSided ? 1 : 0,
  });
}

export function glowOf({ emit, emitMap }: Material): number {
  return emit ?? (emitMap ? 1 : 0);
}

function packDecoration(target: MaterialTarget, material: Material, ownFrame: () => Matrix): number {
  const { heap, features, assets, anchor } = target;
  const {
    pattern,
    tiles = [1, 1],
    bumpiness = 1,
    textureTint = WHITE,
    cutoff = 0.5,
    ripples = 0,
    dents = 0,
  } = material;
  const map = (slot: ImageSlot, use: TextureUse, feature: ShadingFeature): number => {
    const image = material[slot];
    if (image) features.add(feature);
    return image ? packImageMap(target, assets.texture(image, use), tiles, material.mappings?.[slot]) : 0;
  };
  const isCutOut = hasHoles(target, material);
  if (pattern) features.add("patterns");
  const solid = SOLID_PATTERN_NAMES.find((name) => name === pattern?.kind);
  if (solid) features.add(solid);
  if (ripples) features.add("ripples");
  if (dents) features.add("dents");
  if (ripples || dents) features.add("bumpMaps");
  if (isCutOut) features.add("holes");
  return DECORATION.add(heap, {
    pattern: pattern ? PATTERN_NUMBERS[pattern.kind] : 0,
    secondColor: workingColor(pattern?.colors[1] ?? BLACK, features),
    tilesU: tiles[0],
    tilesV: tiles[1],
    texture: map("texture", colorUse(features), "textures"),
    textureTint: workingColor(textureTint, features),
    cutoff: isCutOut ? cutoff : 0,
    bump: map("bump", "heights", "bumpMaps"),
    normal: map("normal", "normals", "bumpMaps"),
    bumpiness,
    roughMap: map("roughMap", "numbers", "finishMaps"),
    metalMap: map("metalMap", "numbers", "finishMaps"),
    emitMap: map("emitMap", colorUse(features), "glowMaps"),
    opacityMap: map("opacityMap", "numbers", "blend"),
    solidSpace: solid || ripples || dents ? packSolidSpace(heap, ownFrame(), tiles, anchor) : 0,
    ripples,
    dents,
  });
}
