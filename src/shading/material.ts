import type { Image } from "../image/image.js";
import type { Float } from "../lanes/float.js";
import type { Heap } from "../lanes/heap.js";
import type { Ints } from "../lanes/ints.js";
import { Layout } from "../lanes/layout.js";
import { gatherFour } from "../lanes/memory.js";
import { BLACK, type Color, scaleColor } from "../math/color.js";
import type { ShadingFeatures } from "./features.js";
import { workingColor } from "./srgb.js";
import type { PackedTexture } from "./texture.js";

export interface Pattern {
  readonly kind: "checkered" | "striped";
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
  /** Repeats of the pattern or image, across and up. */
  readonly tiles?: readonly [number, number];
}

export const PATTERN_NUMBERS = { checkered: 1, striped: 2 } as const;

export const MATERIAL = new Layout({
  diffuse: "float",
  specular: "float",
  shininess: "float",
  reflect: "float",
  transparency: "float",
  ior: "float",
  rough: "float",
  emit: "float",
  color: "color",
  /** Light given off whatever the surface's colour. */
  ownGlow: "color",
  /** The address of its DECORATION, or 0. */
  decoration: "int",
  /** The address of the EMITTER that stands for it among the lights, or 0. */
  emitter: "int",
});

export const DECORATION = new Layout({
  pattern: "int",
  secondColor: "color",
  tilesU: "float",
  tilesV: "float",
  texture: "int",
  bump: "int",
  normal: "int",
  bumpiness: "float",
});

/** Stores each image once, however many materials use it. */
export interface TextureStore {
  colors(image: Image): PackedTexture;
  heights(image: Image): number;
  normals(image: Image): number;
}

export interface MaterialTarget {
  readonly heap: Heap;
  readonly features: ShadingFeatures;
  readonly assets: TextureStore;
}

export function isDecorated({ pattern, texture, bump, normal }: Material): boolean {
  return Boolean(pattern ?? texture ?? bump ?? normal);
}

/** Whether a shadow ray may get through. */
export function isSeeThrough({ transparency, texture }: Material, assets: TextureStore): boolean {
  return Boolean(transparency) || (texture !== undefined && assets.colors(texture).hasHoles);
}

export function packMaterial(target: MaterialTarget, address: number, material: Material): void {
  const { heap, features } = target;
  const { reflect = 0, transparency = 0, rough = 0, emit = 0, emitColor } = material;
  if (reflect > 0) features.add("mirrors");
  if (transparency > 0) features.add("glass");
  if (rough > 0 && reflect + transparency > 0) features.add("roughness");
  if (emit > 0) features.add("glow");
  MATERIAL.write(heap, address, {
    diffuse: material.diffuse ?? 0.9,
    specular: material.specular ?? 0.9,
    shininess: material.shininess ?? 200,
    // A mesh's glass may meet a mirror share from the scene's line.
    reflect: Math.min(reflect, 1 - transparency),
    transparency,
    ior: material.ior ?? 1.5,
    rough,
    emit: emitColor ? 0 : emit,
    color: workingColor(material.pattern?.colors[0] ?? material.color, features),
    ownGlow: emitColor ? scaleColor(workingColor(emitColor, features), emit) : BLACK,
    decoration: isDecorated(material) ? packDecoration(target, material) : 0,
    emitter: 0,
  });
}

function packDecoration({ heap, features, assets }: MaterialTarget, material: Material): number {
  const { pattern, texture, bump, normal, tiles = [1, 1], bumpiness = 1 } = material;
  if (pattern) features.add("patterns");
  if (texture) features.add("textures");
  if (texture?.isRadiance) features.add("radianceImages");
  if (texture && assets.colors(texture).hasHoles) features.add("holes");
  if (bump || normal) features.add("relief");
  return DECORATION.add(heap, {
    pattern: pattern ? PATTERN_NUMBERS[pattern.kind] : 0,
    secondColor: workingColor(pattern?.colors[1] ?? BLACK, features),
    tilesU: tiles[0],
    tilesV: tiles[1],
    texture: texture ? assets.colors(texture).address : 0,
    bump: bump ? assets.heights(bump) : 0,
    normal: normal ? assets.normals(normal) : 0,
    bumpiness,
  });
}

/** The numbers of a material that do not change over a surface. */
export type Finish = Readonly<
  Record<"diffuse" | "specular" | "shininess" | "reflect" | "transparency" | "ior" | "rough", Float>
>;

/** Each lane has its own material. */
export function gatherFinish(materials: Ints): Finish {
  const [diffuse, specular, shininess, reflect] = gatherFour(materials, MATERIAL.offsets.diffuse);
  const [transparency, ior, rough] = gatherFour(materials, MATERIAL.offsets.transparency);
  return { diffuse, specular, shininess, reflect, transparency, ior, rough };
}
