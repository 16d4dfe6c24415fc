// Lambert's matte reflection.

import { float } from "../../../lanes/float.js";
import { NO_LANES } from "../../../lanes/mask.js";
import { settle } from "../../../lanes/settle.js";
import { Basis, type Vec3 } from "../../../lanes/vec3.js";
import { aroundZ } from "../../kernel/sampler.js";
import type { Lobe, LobeKind, ShadingPoint } from "../lobe.js";

export interface Diffuse {
  /** The strength of the matte term; by default 0.9, and 1 in a physically based material. */
  readonly diffuse?: number;
  /** The share of the ambient light that reaches the surface; by default 1. Path tracing finds that by itself. */
  readonly occlusion?: number;
}

/** Scatters evenly into the half space of `normal`. */
export function lambert(albedo: Vec3, normal: Vec3): Pick<Lobe, "albedo" | "isSpread" | "evaluate" | "sample"> {
  return {
    albedo,
    isSpread: albedo.maxComponent().gt(0),
    evaluate({ toLight }) {
      const pdf = toLight
        .dot(normal)
        .max(0)
        .mul(1 / Math.PI);
      return { value: albedo.mul(pdf), pdf };
    },
    sample({ place: { u, v } }) {
      const cosine = u.oneMinus().sqrt();
      const direction = Basis.around(normal).combine(aroundZ(v, u.sqrt(), cosine));
      return { direction, weight: albedo, pdf: cosine.mul(1 / Math.PI), isSpecular: NO_LANES, isTransmitted: NO_LANES };
    },
  };
}

export function ambientOf({ features, values }: ShadingPoint<Diffuse>, color: Vec3): Vec3 {
  return features.has("uses occlusion") ? color.mul(values.occlusion) : color;
}

export const diffuse: LobeKind<Diffuse> = {
  parameters: { diffuse: { kind: "share", initial: 0.9 }, occlusion: { kind: "share", initial: 1 } },
  physicalDefaults: () => ({ diffuse: 1 }),
  kernel(point, light) {
    const matte = point.color.mul(light);
    const albedo = settle(matte.mul(point.values.diffuse));
    const lobe = lambert(albedo, point.normal);
    return {
      ...lobe,
      remainder: float(0),
      pointLights: { lanes: lobe.isSpread, respond: ({ toLight }) => albedo.mul(toLight.dot(point.normal).max(0)) },
      ambient: ambientOf(point, matte),
    };
  },
};
