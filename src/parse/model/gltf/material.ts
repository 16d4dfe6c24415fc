// From a glTF material to ours. Every number is set, as the material of the scene's line lies beneath.
import { hasTransparency } from "../../../image/image.js";
import { type Color, color } from "../../../math/color.js";
import type { ImageSlot, Material } from "../../../shading/material.js";
import { encodeChannel } from "../../../shading/srgb.js";
import { type MetalRoughness, readMetalRoughness } from "./metal-roughness.js";
import type { GltfMaterial } from "./schema.js";
import { meanOf, type Texture, type Textures } from "./textures.js";

type Layer = Partial<Material>;

const [RED, GREEN, BLUE, ALPHA] = [0, 1, 2, 3];
const [LEAST_SHININESS, MOST_SHININESS] = [1, 2000];
const UNLIT: Layer = { emit: 1, isUnlit: true, diffuse: 0, specular: 0, metal: 0, transparency: 0 };

const level = (light: number): number => (light === 1 ? 1 : encodeChannel(light));
const levels = ([red, green, blue]: readonly number[]): Color => color(level(red), level(green), level(blue));

function mapped(slot: ImageSlot, texture: Texture | undefined, channel?: number): Layer {
  return texture ? { [slot]: texture.image, mappings: { [slot]: { ...texture.mapping, channel } } } : {};
}

function merged(...layers: Layer[]): Layer {
  return Object.assign({}, ...layers, { mappings: Object.assign({}, ...layers.map(({ mappings }) => mappings)) });
}

function coverage({ alphaMode, alphaCutoff }: GltfMaterial, { baseColor, baseTexture }: MetalRoughness): Layer {
  const alpha = baseColor[ALPHA];
  if (alphaMode === "OPAQUE") return { opacity: 1, cutoff: 0 };
  if (alphaMode === "MASK")
    return alpha < alphaCutoff ? { opacity: 0, cutoff: 0 } : { opacity: 1, cutoff: alphaCutoff / alpha || 0 };
  const hasAlpha = baseTexture && hasTransparency(baseTexture.image);
  return { opacity: alpha, cutoff: 0, ...mapped("opacityMap", hasAlpha ? baseTexture : undefined, ALPHA) };
}

/** The Phong highlight that is as wide as the microfacets' lobe. A wide one fades, or it would wash the colour out. */
function gloss(roughness: number): Layer {
  const shininess = Math.max(LEAST_SHININESS, Math.min(MOST_SHININESS, 2 / roughness ** 4 - 2));
  return { diffuse: 1, specular: (1 - roughness) ** 2, shininess };
}

async function finish(
  { extensions }: GltfMaterial,
  { metallic, roughness, finishTexture }: MetalRoughness,
  textures: Textures,
): Promise<Layer> {
  const { transmissionFactor, transmissionTexture } = extensions.KHR_materials_transmission;
  const { thicknessFactor, attenuationDistance, attenuationColor } = extensions.KHR_materials_volume;
  const transmission = transmissionFactor && transmissionFactor * meanOf(await textures.get(transmissionTexture), RED);
  const meanMetal = metallic * meanOf(finishTexture, BLUE);
  // In glTF glass is a share of what is not metal, and here metal is a share of what is not glass.
  const transparency = transmission * (1 - meanMetal);
  const metal = meanMetal && Math.min(1, metallic / (1 - transparency));
  const thin = !(thicknessFactor > 0);
  const inside =
    thin || !attenuationDistance
      ? { absorb: 0 }
      : { absorb: 1 / attenuationDistance, absorbColor: levels(attenuationColor) };
  return merged(
    gloss(roughness * meanOf(finishTexture, GREEN)),
    { metal, rough: roughness, transparency, thin, ior: extensions.KHR_materials_ior.ior, ...inside },
    mapped("roughMap", metal + transparency > 0 ? finishTexture : undefined, GREEN),
    mapped("metalMap", metal > 0 ? finishTexture : undefined, BLUE),
  );
}

async function emission(
  { emissiveFactor, emissiveTexture, extensions }: GltfMaterial,
  textures: Textures,
): Promise<Layer> {
  if (!emissiveFactor.some(Boolean)) return { emit: 0 };
  const texture = await textures.get(emissiveTexture);
  // Without its image the whole surface would glow.
  if (emissiveTexture && !texture) return { emit: 0 };
  // The strength is linear. As `emit` it would scale Phong shading's levels, and bleach the colour far sooner.
  const { emissiveStrength } = extensions.KHR_materials_emissive_strength;
  return {
    emit: 1,
    emitColor: levels(emissiveFactor.map((light) => light * emissiveStrength)),
    ...mapped("emitMap", texture),
  };
}

export async function readMaterial(given: GltfMaterial, textures: Textures): Promise<Layer> {
  const base = await readMetalRoughness(given, textures);
  const tint = levels(base.baseColor);
  const { normalTexture, doubleSided, extensions } = given;
  const shading = extensions.KHR_materials_unlit
    ? UNLIT
    : merged(
        await finish(given, base, textures),
        await emission(given, textures),
        mapped("normal", await textures.get(normalTexture)),
        { bumpiness: normalTexture?.scale ?? 1 },
      );
  return merged(
    { color: tint, textureTint: tint, reflect: 0, isOneSided: !doubleSided && !shading.transparency },
    mapped("texture", base.baseTexture),
    coverage(given, base),
    shading,
  );
}
