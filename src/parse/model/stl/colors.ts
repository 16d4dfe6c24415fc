// A binary facet's two spare bytes may hold 5 bits each of red, green and blue, by one of two conventions.
import type { CornerValues } from "../../../shapes/mesh.js";

const FLAG = 0x8000;
const MAX_LEVEL = 31;

/**
 * Materialise's files have `COLOR=` and the part's colour in the title, and clear the flag of a facet with its own; red
 * is in the lowest bits. VisCAM's and SolidView's set the flag, and have blue there.
 */
export function facetColors(title: Buffer, words: Uint16Array): CornerValues | undefined {
  const key = title.indexOf("COLOR=");
  const ofPart = key < 0 || key + 9 > title.length ? undefined : [...title.subarray(key + 6, key + 9)];
  // Such as 0 or two blanks in every facet.
  const isFiller = words[0] >> 8 === (words[0] & 255) && words.every((word) => word === words[0]);
  if (!ofPart && (isFiller || !words.some((word) => word >= FLAG))) return undefined;

  const values = ofPart?.map((level) => level / 255) ?? [];
  const numbers = new Map<number, number>();
  const indices = new Int32Array(3 * words.length).fill(ofPart ? 0 : -1);
  for (let facet = 0; facet < words.length && !isFiller; facet++) {
    const word = words[facet];
    if (word >= FLAG === Boolean(ofPart)) continue;
    if (!numbers.has(word)) {
      numbers.set(word, values.length / 3);
      for (const shift of ofPart ? [0, 5, 10] : [10, 5, 0]) values.push(((word >> shift) & MAX_LEVEL) / MAX_LEVEL);
    }
    indices[3 * facet] = indices[3 * facet + 1] = indices[3 * facet + 2] = numbers.get(word) ?? 0;
  }
  // All black is what exporters write for no colour.
  return values.some(Boolean) ? { values: Float64Array.from(values), indices } : undefined;
}
