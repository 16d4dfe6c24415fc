import type { ShadingFeature } from "../shading/features.js";
import type { ShapeKind } from "../shapes/shape.js";

export type Feature =
  | ShadingFeature
  | ShapeKind
  | `deformed ${ShapeKind}`
  | "boundedShapes"
  | "smoothMeshes"
  | "lens"
  | "transparent"
  | "film"
  | "emitters"
  | "skylight"
  | "gamma"
  | "aces"
  | "denoise";

export type FeatureSet = Set<Feature>;
