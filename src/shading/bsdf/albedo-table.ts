// Tables of a lobe's directional albedo, by the viewer's cosine and by roughness. An entry has two numbers.

import type { Float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { gatherFour } from "../../lanes/memory.js";

/** In the root of the cosine, and in roughness. */
const STEPS = 16;
const ENTRY_SIZE = 8;
const SAMPLES = 256;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Adds to `sums` what one point of the unit square, `u` by `angle`, contributes. */
type Integrand = (u: number, angle: number, sums: Float64Array) => void;

/** The table is computed when it is first asked for. */
export function albedoTable(integrandAt: (cosView: number, rough: number) => Integrand): () => Float32Array {
  let table: Float32Array | undefined;
  return () => {
    if (table) return table;
    table = new Float32Array(2 * (STEPS + 1) ** 2);
    for (let at = 0; at < (STEPS + 1) ** 2; at++) {
      const integrand = integrandAt(
        Math.max(1e-4, ((at % (STEPS + 1)) / STEPS) ** 2),
        Math.floor(at / (STEPS + 1)) / STEPS,
      );
      const sums = new Float64Array(2);
      for (let sample = 0; sample < SAMPLES; sample++) integrand((sample + 0.5) / SAMPLES, sample * GOLDEN_ANGLE, sums);
      table.set(
        sums.map((sum) => sum / SAMPLES),
        2 * at,
      );
    }
    return table;
  };
}

export function lookUpAlbedo(table: Int, cosView: Float, rough: Float): [Float, Float] {
  const [x, y] = [cosView.sqrt(), rough].map((share) => share.mul(STEPS).clamp(0, STEPS - 1e-3));
  const corner = y
    .floor()
    .mul(STEPS + 1)
    .add(x.floor())
    .toInts()
    .mul(ENTRY_SIZE)
    .add(table);
  const [lower, upper] = [gatherFour(corner), gatherFour(corner, ENTRY_SIZE * (STEPS + 1))];
  const blend = (i: 0 | 1): Float =>
    lower[i].mix(lower[i + 2], x.fraction()).mix(upper[i].mix(upper[i + 2], x.fraction()), y.fraction());
  return [blend(0), blend(1)];
}
