// Schlick's Fresnel term, and the energy of multiple scattering in a GGX lobe (Turquin 2019).
import { type Float, float, floatFromBits } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { gather } from "../../lanes/memory.js";
import type { Vec3 } from "../../lanes/vec3.js";
import { STEPS } from "../metal.js";

/** `color` head on, and white at a grazing angle. */
export function schlick(color: Vec3, cosine: Float): Vec3 {
  const grazing = cosine.clamp(0, 1).oneMinus();
  return color.mix(1, grazing.squared().squared().mul(grazing));
}

/** What a rough metal's single bounce must be multiplied by, so that a white one loses no light. */
export function multipleScattering(albedoTable: Int, color: Vec3, cosine: Float, rough: Float): Vec3 {
  const [x, y] = [cosine.max(0).sqrt(), rough].map((share) => share.mul(STEPS).clamp(0, STEPS - 1e-3));
  const corner = y
    .floor()
    .mul(STEPS + 1)
    .add(x.floor())
    .toInts()
    .shiftLeft(2)
    .add(albedoTable);
  const row = (offset: number): Float =>
    floatFromBits(gather(corner, offset)).mix(floatFromBits(gather(corner, offset + 4)), x.fraction());
  const albedo = row(0).mix(row(4 * (STEPS + 1)), y.fraction());
  return color.mul(float(1).div(albedo).sub(1)).add(1);
}
