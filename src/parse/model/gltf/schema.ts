// The part of glTF 2.0 that is read, with the specification's defaults.

import { quote } from "../../../text/diagnostic.js";
import { TextError } from "../../../text/lines.js";
import {
  clamped,
  defaulted,
  extensions,
  type Field,
  flag,
  indexInto,
  isObject,
  list,
  number,
  object,
  oneOf,
  optional,
  text,
  vector,
  whole,
} from "./fields.js";
import { gltfMaterial, MATERIAL_EXTENSION_NAMES } from "./material-schema.js";

export const COMPONENT_BYTES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 } as const;
export const COMPONENTS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 } as const;
export const MODES = { points: 0, lines: 1, loop: 2, lineStrip: 3, triangles: 4, strip: 5, fan: 6 } as const;

const KNOWN_EXTENSIONS = new Set([
  "EXT_mesh_gpu_instancing",
  "EXT_meshopt_compression",
  "EXT_texture_webp",
  "KHR_texture_basisu",
  "KHR_draco_mesh_compression",
  "KHR_lights_punctual",
  "KHR_materials_variants",
  "KHR_mesh_quantization",
  "KHR_meshopt_compression",
  ...MATERIAL_EXTENSION_NAMES,
]);

const many = <Value>(field: Field<Value>): Field<readonly Value[]> => defaulted(list(field), []);
const offset = defaulted(whole, 0);
const [accessorIndex, viewIndex] = [optional(indexInto("accessors")), indexInto("bufferViews")];

const range = { buffer: indexInto("buffers"), byteOffset: offset, byteLength: whole };
const meshopt = object({
  ...range,
  byteStride: whole,
  count: whole,
  mode: oneOf(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
  filter: defaulted(oneOf(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"]), "NONE"),
});
const bufferView = object({
  ...range,
  byteStride: optional(whole),
  extensions: extensions({ EXT_meshopt_compression: optional(meshopt), KHR_meshopt_compression: optional(meshopt) }),
});

const accessor = object({
  bufferView: optional(viewIndex),
  byteOffset: offset,
  componentType: oneOf([5120, 5121, 5122, 5123, 5125, 5126]),
  normalized: defaulted(flag, false),
  count: whole,
  type: oneOf(Object.keys(COMPONENTS) as (keyof typeof COMPONENTS)[]),
  sparse: optional(
    object({
      count: whole,
      indices: object({ bufferView: viewIndex, byteOffset: offset, componentType: oneOf([5121, 5123, 5125]) }),
      values: object({ bufferView: viewIndex, byteOffset: offset }),
    }),
  ),
});

const SEMANTICS = [
  "POSITION",
  "NORMAL",
  "TANGENT",
  "TEXCOORD_0",
  "TEXCOORD_1",
  "COLOR_0",
  "JOINTS_0",
  "WEIGHTS_0",
  "JOINTS_1",
  "WEIGHTS_1",
] as const;
export type Semantic = (typeof SEMANTICS)[number];
export type Attributes = Readonly<Record<Semantic, number | undefined>>;

const attributes = (field: Field<number | undefined>): Field<Attributes> =>
  object(Object.fromEntries(SEMANTICS.map((semantic) => [semantic, field])) as Record<Semantic, typeof field>);

const primitive = object({
  attributes: attributes(accessorIndex),
  indices: accessorIndex,
  material: optional(indexInto("materials")),
  mode: defaulted(oneOf([0, 1, 2, 3, 4, 5, 6]), MODES.triangles),
  targets: many(attributes(accessorIndex)),
  extensions: extensions({
    KHR_draco_mesh_compression: optional(object({ bufferView: viewIndex, attributes: attributes(optional(whole)) })),
    KHR_materials_variants: optional(
      object({ mappings: many(object({ material: indexInto("materials"), variants: many(whole) })) }),
    ),
  }),
});

const node = object({
  children: many(indexInto("nodes")),
  matrix: optional(list(number, 16)),
  translation: vector(number, 0, 0, 0),
  rotation: vector(number, 0, 0, 0, 1),
  scale: vector(number, 1, 1, 1),
  mesh: optional(indexInto("meshes")),
  skin: optional(indexInto("skins")),
  camera: optional(indexInto("cameras")),
  weights: optional(list(number)),
  extensions: extensions({
    EXT_mesh_gpu_instancing: optional(
      object({ attributes: object({ TRANSLATION: accessorIndex, ROTATION: accessorIndex, SCALE: accessorIndex }) }),
    ),
    KHR_lights_punctual: optional(object({ light: whole })),
  }),
});

const light = object({
  type: oneOf(["directional", "point", "spot"]),
  color: vector(clamped(0, 1), 1, 1, 1),
  intensity: defaulted(clamped(0), 1),
  spot: defaulted(
    object({
      innerConeAngle: defaulted(clamped(0), 0),
      outerConeAngle: defaulted(clamped(1e-6, Math.PI / 2), Math.PI / 4),
    }),
    {},
  ),
});

const source = optional(indexInto("images"));

const header = object({
  asset: object({ version: text, minVersion: optional(text) }),
  extensionsUsed: many(text),
  extensionsRequired: many(text),
});

const body = object({
  buffers: many(object({ uri: optional(text) })),
  bufferViews: many(bufferView),
  accessors: many(accessor),
  images: many(object({ uri: optional(text), bufferView: optional(viewIndex) })),
  samplers: many(object({ magFilter: optional(whole), wrapS: optional(whole), wrapT: optional(whole) })),
  textures: many(
    object({
      sampler: optional(indexInto("samplers")),
      source,
      extensions: extensions({
        EXT_texture_webp: optional(object({ source })),
        KHR_texture_basisu: optional(object({ source })),
      }),
    }),
  ),
  materials: many(gltfMaterial),
  meshes: many(object({ primitives: many(primitive), weights: many(number) })),
  skins: many(object({ joints: list(indexInto("nodes")), inverseBindMatrices: accessorIndex })),
  cameras: many(
    object({
      perspective: optional(object({ yfov: clamped(1e-6, 3.14), aspectRatio: optional(clamped(0, 1e3)) })),
      orthographic: optional(object({ xmag: number, ymag: number })),
    }),
  ),
  nodes: many(node),
  scenes: many(object({ nodes: many(indexInto("nodes")) })),
  scene: optional(indexInto("scenes")),
  extensions: extensions({
    KHR_lights_punctual: defaulted(object({ lights: many(light) }), {}),
    KHR_materials_variants: defaulted(object({ variants: many(object({ name: optional(text) })) }), {}),
  }),
});

export type Gltf = ReturnType<typeof body> & { readonly unknownExtensions: readonly string[] };
export type GltfAccessor = ReturnType<typeof accessor>;
export type GltfNode = ReturnType<typeof node>;
export type Meshopt = ReturnType<typeof meshopt>;
export type Primitive = ReturnType<typeof primitive>;

/** After this, every field has its type and every index into one of the top lists is in range. */
export function checkedGltf(json: unknown): Gltf {
  if (!isObject(json) || json.asset === undefined) throw new TextError('its JSON is not glTF, as it has no "asset"');
  const { asset, extensionsUsed, extensionsRequired } = header(json, "", json);
  if (!asset.version.startsWith("2."))
    throw new TextError(`this is glTF of version ${quote(asset.version)}, and only version 2 is read`);
  if (asset.minVersion !== undefined && Number.parseFloat(asset.minVersion) > 2)
    throw new TextError(`it needs a reader of glTF ${quote(asset.minVersion)}, and only version 2.0 is read`);
  const lacking = extensionsRequired.find((name) => !KNOWN_EXTENSIONS.has(name));
  if (lacking !== undefined) throw new TextError(`it requires the extension ${quote(lacking)}, which is not supported`);
  return { ...body(json, "", json), unknownExtensions: extensionsUsed.filter((name) => !KNOWN_EXTENSIONS.has(name)) };
}
