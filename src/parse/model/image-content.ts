// What the pixels of a model's image tell of its purpose, where the file does not.
import type { Image } from "../../image/image.js";
import type { Material } from "../../shading/material.js";

/** Alpha up to the one is clear, and from the other on solid. */
const [CLEAR, SOLID] = [32, 223];
const SAMPLED_PIXELS = 4096;

const cutOuts = new WeakMap<Image, boolean>();

/** A cut-out has clear parts and solid parts, and less in between. Other alpha holds gloss, height or nothing. */
function isCutOut({ data }: Image): boolean {
  let [clear, solid] = [0, 0];
  for (let at = 3; at < data.length; at += 4) {
    if (data[at] <= CLEAR) clear++;
    else if (data[at] >= SOLID) solid++;
  }
  return clear > 0 && solid > 0 && clear + solid >= data.length / 4 / 2;
}

/** As a colour image, which has holes only if it is a cut-out. */
export function textureOf(texture: Image): Partial<Material> {
  const hasHoles = cutOuts.get(texture) ?? isCutOut(texture);
  cutOuts.set(texture, hasHoles);
  return hasHoles ? { texture } : { texture, cutoff: 0 };
}

/** The colours of a tangent-space normal map are vectors of about length 1, which point out of the surface on average. */
export function isNormalMap({ data, isRadiance }: Image): boolean {
  if (isRadiance) return false;
  // An odd step does not keep to the same few columns.
  const step = 4 * (Math.floor(data.length / 4 / SAMPLED_PIXELS) | 1);
  let [count, units, sumX, sumY, sumZ] = [0, 0, 0, 0, 0];
  for (let at = 0; at < data.length; at += step) {
    // Baking leaves the unused parts black.
    if (data[at] + data[at + 1] + data[at + 2] === 0) continue;
    const [x, y, z] = [0, 1, 2].map((channel) => data[at + channel] / 127.5 - 1);
    count++;
    if (Math.abs(Math.hypot(x, y, z) - 1) < 0.3) units++;
    [sumX, sumY, sumZ] = [sumX + x, sumY + y, sumZ + z];
  }
  return units > 0.7 * count && sumZ > 0.5 * count && Math.hypot(sumX, sumY) < sumZ;
}
