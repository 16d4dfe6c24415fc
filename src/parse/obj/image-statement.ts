// What follows `map_Kd` and its kin in an MTL file: a path among options.
import type { Material } from "../../shading/material.js";

export interface ImageStatement {
  /** Empty where no image is named; some Blender versions write "." for that. */
  readonly path: string;
  readonly values: Partial<Material>;
  /** The options that would move the image, and are not followed. */
  readonly ignored: readonly string[];
}

/** Such as `-s 2 2 1` or `-clamp on`, before or after the path. */
const OPTION = /(?<=^|\s)-([a-z_]+)((?:\s+(?:[-+]?[\d.]+(?:e[-+]?\d+)?|on|off|[rgbmlz])(?=\s|$)){1,3})/g;

export function readImageStatement(text: string): ImageStatement {
  let values: Partial<Material> = {};
  const ignored: string[] = [];
  for (const [option, name, words] of text.matchAll(OPTION)) {
    const [first, second] = words.trim().split(/\s+/).map(Number);
    if (name === "bm" && Number.isFinite(first)) values = { ...values, bumpiness: first };
    else if (name === "s" && first > 0 && (second ?? 1) > 0) values = { ...values, tiles: [first, second ?? 1] };
    else if (name === "s" || (name === "o" && (first || second))) ignored.push(option);
  }
  const path = text
    .replace(OPTION, "")
    .trim()
    .replace(/^"(.*)"$/, "$1");
  return { path: path === "." ? "" : path, values, ignored };
}
