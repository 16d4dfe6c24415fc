/** What a scene uses. Packing adds to it, and the kernel is then written for these features alone. */
export interface Features<Feature extends string> {
  has(feature: Feature): boolean;
  add(feature: Feature): unknown;
}

export type ShadingFeature =
  | "pathTracing"
  | "rightHanded"
  | "mirrors"
  | "glass"
  | "roughness"
  | "glow"
  | "patterns"
  | "marble"
  | "wood"
  | "clouds"
  | "ripples"
  | "dents"
  | "zenith"
  | "fog"
  | "textures"
  | "radianceImages"
  | "holes"
  | "oneSided"
  | "unlit"
  | "blend"
  | "metal"
  | "thinGlass"
  | "media"
  | "absorption"
  | "finishMaps"
  | "glowMaps"
  | "textureTransforms"
  | "secondUvs"
  | "filtering"
  | "turnedPanorama"
  | "hiddenPanorama"
  | "bumpMaps"
  | "panorama"
  | "suns"
  | "spots"
  | "softShadows"
  | "falloff";

export type ShadingFeatures = Features<ShadingFeature>;
