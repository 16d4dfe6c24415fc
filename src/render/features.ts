import type { ShadingFeature } from "../shading/features.js";
import type { Primitive } from "../shapes/shape.js";
import type { Tonemap } from "../world/settings.js";

export type Feature =
  | ShadingFeature
  | Primitive
  | `deformed ${Primitive}`
  | "boundedShapes"
  | "csg"
  | "catchers"
  | "smoothMeshes"
  | "vertexColors"
  | "meshTangents"
  | "meshMaterials"
  | "lens"
  | "orthographic"
  | "transparent"
  | "film"
  | "adaptive"
  | "lights"
  | "shadowless"
  | "lampTree"
  | "emitters"
  | "emitterTree"
  | "skylight"
  | "gamma"
  | `tonemap ${Tonemap}`
  | "rgbe"
  | "denoise";

export type FeatureSet = Set<Feature>;

/** The name of the module that does a job for these features. */
export function moduleName(job: string, features: FeatureSet): string {
  return [job, ...[...features].sort()].join("-");
}
