import type { ShadingFeature } from "../shading/features.js";
import type { Primitive } from "../shapes/shape.js";

export type Feature =
  | ShadingFeature
  | Primitive
  | `deformed ${Primitive}`
  | "boundedShapes"
  | "csg"
  | "smoothMeshes"
  | "vertexColors"
  | "lens"
  | "transparent"
  | "film"
  | "adaptive"
  | "lights"
  | "lampTree"
  | "emitters"
  | "emitterTree"
  | "skylight"
  | "gamma"
  | "aces"
  | "rgbe"
  | "denoise";

export type FeatureSet = Set<Feature>;
