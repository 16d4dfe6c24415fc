/** What a scene uses. Packing adds to it, and the kernel is then written for these features alone. */
export interface Features<Feature extends string> {
  has(feature: Feature): boolean;
  add(feature: Feature): unknown;
}

export type ShadingFeature =
  | "pathTracing"
  | "rightHanded"
  /** See `NamedParameter`. */
  | `uses ${string}`
  | `maps ${string}`
  | "physical"
  | "decorations"
  | "glow"
  | "patterns"
  | "marble"
  | "wood"
  | "clouds"
  | "ripples"
  | "dents"
  | "zenith"
  | "daylight"
  | "fog"
  | "textures"
  | "radianceImages"
  | "holes"
  | "oneSided"
  | "vertexAlpha"
  | "blend"
  | "thinGlass"
  | "media"
  | "absorption"
  | "dispersion"
  | "linearFiltering"
  | "glowMaps"
  | "textureTransforms"
  | "secondUvs"
  | "filtering"
  | "turnedPanorama"
  | "hiddenPanorama"
  | "backdrop"
  | "bumpMaps"
  | "panorama"
  | "suns"
  | "spots"
  | "softShadows"
  | "falloff";

export type ShadingFeatures = Features<ShadingFeature>;
