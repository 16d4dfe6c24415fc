// Dispersion. A ray is bent as one wavelength is, but takes that wavelength's colour only once the others would have
// gone elsewhere. A ray differential by wavelength tells when (Elek et al. 2014), so a flat pane adds no colour noise.

import { type Float, float } from "../../lanes/float.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { refractedCosine } from "../../shading/bsdf/fresnel.js";
import { cauchyOffset, colorOfSpectrum } from "../../shading/kernel/spectrum.js";
import { MATERIAL } from "../../shading/material-record.js";
import type { Ray } from "../../shapes/geometry.js";
import type { FeatureSet } from "../features.js";
import { ADDRESSES, VIEW } from "../memory-map.js";
import { dispersionsOfSheet, ratioOfSheet } from "./boundary.js";
import { pixelAt } from "./camera-ray.js";
import type { Dispersion, Fan, RayState, Surface } from "./surface.js";

/** About how far `cauchyOffset` runs over the spectrum. */
const SPECTRUM_SPAN = 2;
/** In radians. A narrower fan shows no colour, and nor does one that is parallel and shifted by less than a pixel. */
const MIN_FAN_ANGLE = 2e-4;
/** Keeps the differential finite at the critical angle. */
const MIN_COSINE = 0.01;

/** What a ray of white light starts with. `place` is a random number, which picks its wavelength. */
export function spectralState(place: Float): RayState {
  return { wavelength: place, fan: { color: colorOfSpectrum(place), angle: vec3(0), shift: float(0) } };
}

/** What is carried along this ray, in the colour that dispersion has given it. */
export function tinted(light: Vec3, { fan }: RayState): Vec3 {
  if (!fan) return light;
  const width = fan.angle.length().div(MIN_FAN_ANGLE).max(fan.shift);
  return light.mul(vec3(1).mix(fan.color, width.sub(1).clamp(0, 1)));
}

/** What a surface does to a ray of this wavelength. */
export function dispersionAt(
  features: FeatureSet,
  ray: Ray,
  surface: Surface,
  wavelength: Float,
  fan?: Fan,
): Dispersion {
  const { near, far } = surface.boundary?.dispersions ?? dispersionsOfSheet(surface);
  const [nearGain, farGain] = [near, far].map((each) => each.mul(cauchyOffset(wavelength)).add(1));
  const eta = (surface.boundary?.ratio ?? ratioOfSheet(surface)).mul(nearGain).div(farGain);
  const isDispersive = surface.lanes.and(near.add(far).gt(0));
  if (!fan) return { eta, isDispersive };

  const { normal, point, distance } = surface;
  const tangential = (vector: Vec3): Vec3 => vector.sub(normal.mul(vector.dot(normal)));
  // Snell's law scales the tangential part of a direction by eta, and the rest keeps its length at 1.
  const etaSpread = eta.mul(near.div(nearGain).sub(far.div(farGain))).mul(SPECTRUM_SPAN);
  const along = tangential(ray.direction);
  const alongSpread = tangential(fan.angle).mul(eta).add(along.mul(etaSpread));
  const cosOut = refractedCosine(ray.direction.dot(normal), eta).max(MIN_COSINE);
  const refracted = alongSpread.add(normal.mul(along.dot(alongSpread).mul(eta).div(cosOut)));
  const { eye, screen } = VIEW.at(ADDRESSES.view);
  const pixel = pixelAt(features, eye.add(screen.z.mul(point.sub(eye).length())));
  const shift = fan.shift.add(fan.angle.length().mul(distance).div(pixel));
  return {
    eta,
    isDispersive,
    fans: {
      reflected: { ...fan, shift, angle: fan.angle.reflect(normal) },
      transmitted: { ...fan, shift, angle: MATERIAL.gather(surface.material).thin.gt(0).select(fan.angle, refracted) },
    },
  };
}
