// Conductors: Schlick's Fresnel term, and the light that bounces more than once among rough facets (Turquin 2019).
import { type Float, float, floatFromBits } from "../lanes/float.js";
import type { Int } from "../lanes/int.js";
import { gather } from "../lanes/memory.js";
import type { Vec3 } from "../lanes/vec3.js";

/** The table has this many steps in the root of the cosine and in roughness, and each entry this many samples a side. */
const [STEPS, SAMPLES] = [16, 16];

/** `color` head on, and white at a grazing angle. */
export function schlick(color: Vec3, cosine: Float): Vec3 {
  const grazing = cosine.clamp(0, 1).oneMinus();
  return color.mix(1, grazing.squared().squared().mul(grazing));
}

/** The share of light that leaves a white GGX mirror after one bounce, by the mean over its visible facets. */
function ggxAlbedo(cosine: number, alpha: number): number {
  const sine = Math.sqrt(1 - cosine ** 2);
  const stretch = Math.hypot(alpha * sine, cosine);
  let sum = 0;
  for (let sample = 0; sample < SAMPLES ** 2; sample++) {
    const height = (1 - (sample + 0.5) / SAMPLES ** 2) * (1 + cosine / stretch) - cosine / stretch;
    const [radius, angle] = [Math.sqrt(1 - height ** 2), sample * Math.PI * (3 - Math.sqrt(5))];
    const x = alpha * (radius * Math.cos(angle) + (alpha * sine) / stretch);
    const y = alpha * radius * Math.sin(angle);
    const z = height + cosine / stretch;
    const leaving = (2 * z * (x * sine + z * cosine)) / (x * x + y * y + z * z) - cosine;
    if (leaving > 0) sum += (2 * leaving) / (leaving + Math.sqrt(alpha ** 2 + (1 - alpha ** 2) * leaving ** 2));
  }
  return sum / SAMPLES ** 2;
}

let table: Float32Array | undefined;

export function ggxAlbedoTable(): Float32Array {
  table ??= Float32Array.from({ length: (STEPS + 1) ** 2 }, (_, at) =>
    ggxAlbedo(Math.max(1e-4, ((at % (STEPS + 1)) / STEPS) ** 2), (Math.floor(at / (STEPS + 1)) / STEPS) ** 2),
  );
  return table;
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
