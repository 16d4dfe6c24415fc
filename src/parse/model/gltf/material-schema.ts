// glTF's materials and their extensions, with the specifications' defaults.

import { LARGEST_NUMBER } from "../../../text/number.js";
import {
  clamped,
  defaulted,
  extensions,
  flag,
  indexInto,
  number,
  object,
  oneOf,
  optional,
  vector,
  whole,
} from "./fields.js";

const [share, amount, signed] = [clamped(0, 1), clamped(0), clamped(-LARGEST_NUMBER)];

const textureInfo = {
  index: indexInto("textures"),
  texCoord: defaulted(whole, 0),
  extensions: extensions({
    KHR_texture_transform: optional(
      object({
        offset: vector(signed, 0, 0),
        rotation: defaulted(number, 0),
        scale: vector(signed, 1, 1),
        texCoord: optional(whole),
      }),
    ),
  }),
};
const map = optional(object(textureInfo));

const normalMap = optional(object({ ...textureInfo, scale: defaulted(signed, 1) }));

const specularGlossiness = object({
  diffuseFactor: vector(share, 1, 1, 1, 1),
  diffuseTexture: map,
  specularFactor: vector(share, 1, 1, 1),
  glossinessFactor: defaulted(share, 1),
  specularGlossinessTexture: map,
});

const MATERIAL_EXTENSIONS = {
  KHR_materials_anisotropy: optional(
    object({
      anisotropyStrength: defaulted(share, 0),
      anisotropyRotation: defaulted(signed, 0),
      anisotropyTexture: map,
    }),
  ),
  KHR_materials_clearcoat: optional(
    object({
      clearcoatFactor: defaulted(share, 0),
      clearcoatTexture: map,
      clearcoatRoughnessFactor: defaulted(share, 0),
      clearcoatRoughnessTexture: map,
      clearcoatNormalTexture: normalMap,
    }),
  ),
  KHR_materials_diffuse_transmission: optional(
    object({
      diffuseTransmissionFactor: defaulted(share, 0),
      diffuseTransmissionTexture: map,
      diffuseTransmissionColorFactor: vector(share, 1, 1, 1),
      diffuseTransmissionColorTexture: map,
    }),
  ),
  KHR_materials_dispersion: defaulted(object({ dispersion: defaulted(amount, 0) }), {}),
  KHR_materials_emissive_strength: defaulted(object({ emissiveStrength: defaulted(amount, 1) }), {}),
  KHR_materials_ior: defaulted(object({ ior: defaulted(amount, 1.5) }), {}),
  KHR_materials_iridescence: optional(
    object({
      iridescenceFactor: defaulted(share, 0),
      iridescenceTexture: map,
      iridescenceIor: defaulted(clamped(1), 1.3),
      iridescenceThicknessMinimum: defaulted(amount, 100),
      iridescenceThicknessMaximum: defaulted(amount, 400),
      iridescenceThicknessTexture: map,
    }),
  ),
  KHR_materials_pbrSpecularGlossiness: optional(specularGlossiness),
  KHR_materials_sheen: optional(
    object({
      sheenColorFactor: vector(share, 0, 0, 0),
      sheenColorTexture: map,
      sheenRoughnessFactor: defaulted(share, 0),
      sheenRoughnessTexture: map,
    }),
  ),
  KHR_materials_specular: optional(
    object({
      specularFactor: defaulted(share, 1),
      specularTexture: map,
      specularColorFactor: vector(amount, 1, 1, 1),
      specularColorTexture: map,
    }),
  ),
  KHR_materials_transmission: defaulted(
    object({ transmissionFactor: defaulted(share, 0), transmissionTexture: map }),
    {},
  ),
  KHR_materials_unlit: optional(object({})),
  KHR_materials_volume: defaulted(
    object({
      thicknessFactor: defaulted(number, 0),
      attenuationDistance: optional(clamped(1 / LARGEST_NUMBER)),
      attenuationColor: vector(share, 1, 1, 1),
    }),
    {},
  ),
};

export const MATERIAL_EXTENSION_NAMES = [...Object.keys(MATERIAL_EXTENSIONS), "KHR_texture_transform"];

export const gltfMaterial = object({
  pbrMetallicRoughness: defaulted(
    object({
      baseColorFactor: vector(share, 1, 1, 1, 1),
      baseColorTexture: map,
      metallicFactor: defaulted(share, 1),
      roughnessFactor: defaulted(share, 1),
      metallicRoughnessTexture: map,
    }),
    {},
  ),
  normalTexture: normalMap,
  occlusionTexture: optional(object({ ...textureInfo, strength: defaulted(share, 1) })),
  emissiveFactor: vector(share, 0, 0, 0),
  emissiveTexture: map,
  alphaMode: defaulted(oneOf(["OPAQUE", "MASK", "BLEND"]), "OPAQUE"),
  alphaCutoff: defaulted(amount, 0.5),
  doubleSided: defaulted(flag, false),
  extensions: extensions(MATERIAL_EXTENSIONS),
});

export type GltfMaterial = ReturnType<typeof gltfMaterial>;
export type TextureInfo = NonNullable<ReturnType<typeof map>>;
