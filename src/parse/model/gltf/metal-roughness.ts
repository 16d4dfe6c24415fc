// A material's base layer. Specular-glossiness is converted as in Khronos's sample for that extension.
import type { Image } from "../../../image/image.js";
import { decodeChannel, encodeChannel } from "../../../shading/srgb.js";
import type { GltfMaterial, SpecularGlossiness } from "./schema.js";
import type { Texture, Textures } from "./textures.js";

export interface MetalRoughness {
  /** Linear red, green and blue, and alpha. */
  readonly baseColor: readonly number[];
  readonly baseTexture?: Texture;
  readonly metallic: number;
  readonly roughness: number;
  /** Roughness in green, and metal in blue. */
  readonly finishTexture?: Texture;
}

const DIELECTRIC = 0.04;
const LIGHT_OF_BYTE = Array.from({ length: 256 }, (_, byte) => decodeChannel(byte / 255));

const unit = (value: number): number => Math.max(0, Math.min(1, value));
const brightness = (rgb: readonly number[]): number =>
  Math.sqrt(0.299 * rgb[0] ** 2 + 0.587 * rgb[1] ** 2 + 0.114 * rgb[2] ** 2);

/** The fourth numbers are alpha and glossiness. */
function converted(diffuse: readonly number[], specular: readonly number[]): MetalRoughness {
  const rest = 1 - Math.max(specular[0], specular[1], specular[2]);
  const b = (brightness(diffuse) * rest) / (1 - DIELECTRIC) + brightness(specular) - 2 * DIELECTRIC;
  const c = DIELECTRIC - brightness(specular);
  const metallic = c >= 0 ? 0 : unit((Math.sqrt(b * b - 4 * DIELECTRIC * c) - b) / (2 * DIELECTRIC));
  const channel = (i: number): number => {
    const ofDiffuse = (diffuse[i] * rest) / (1 - DIELECTRIC) / Math.max(1 - metallic, 1e-6);
    const ofSpecular = (specular[i] - DIELECTRIC * (1 - metallic)) / Math.max(metallic, 1e-6);
    return unit(ofDiffuse + (ofSpecular - ofDiffuse) * metallic ** 2);
  };
  return { baseColor: [channel(0), channel(1), channel(2), diffuse[3]], metallic, roughness: 1 - specular[3] };
}

function texel(image: Image | undefined, u: number, v: number, factor: readonly number[]): readonly number[] {
  if (!image) return factor;
  const at = 4 * (Math.floor(v * image.height) * image.width + Math.floor(u * image.width));
  return factor.map((share, i) => share * (i < 3 ? LIGHT_OF_BYTE[image.data[at + i]] : image.data[at + i] / 255));
}

async function fromSpecularGlossiness(given: SpecularGlossiness, textures: Textures): Promise<MetalRoughness> {
  const { diffuseFactor } = given;
  const specularFactor = [...given.specularFactor, given.glossinessFactor];
  const [diffuse, specular] = [
    await textures.get(given.diffuseTexture),
    await textures.get(given.specularGlossinessTexture),
  ];
  const plain = converted(diffuseFactor, specularFactor);
  const leading = diffuse ?? specular;
  if (!leading || (!specular && plain.metallic === 0)) return { ...plain, baseTexture: diffuse };

  // Both images are taken to lie on the surface alike.
  const { image: like, mapping } = leading;
  const { width, height } = like;
  const fill = ([base, finish]: readonly Uint8Array[]): void => {
    finish.fill(255);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at += 4) {
        const [u, v] = [(x + 0.5) / width, (y + 0.5) / height];
        const { baseColor, metallic, roughness } = converted(
          texel(diffuse?.image, u, v, diffuseFactor),
          texel(specular?.image, u, v, specularFactor),
        );
        for (let i = 0; i < 4; i++)
          base[at + i] = Math.round(255 * (i < 3 ? encodeChannel(baseColor[i]) : baseColor[i]));
        finish[at + 1] = Math.round(255 * roughness);
        finish[at + 2] = Math.round(255 * metallic);
      }
    }
  };
  const [baseTexture, finishTexture] = textures
    .derive([diffuse, specular], [...diffuseFactor, ...specularFactor], { count: 2, like }, fill)
    .map((image) => ({ image, mapping }));
  return { baseColor: [1, 1, 1, 1], baseTexture, metallic: 1, roughness: 1, finishTexture };
}

export async function readMetalRoughness(
  { pbrMetallicRoughness: given, extensions }: GltfMaterial,
  textures: Textures,
): Promise<MetalRoughness> {
  const { KHR_materials_pbrSpecularGlossiness: specularGlossiness, KHR_materials_unlit: unlit } = extensions;
  if (specularGlossiness) return fromSpecularGlossiness(specularGlossiness, textures);
  return {
    baseColor: given.baseColorFactor,
    baseTexture: await textures.get(given.baseColorTexture),
    metallic: given.metallicFactor,
    roughness: given.roughnessFactor,
    finishTexture: unlit ? undefined : await textures.get(given.metallicRoughnessTexture),
  };
}
