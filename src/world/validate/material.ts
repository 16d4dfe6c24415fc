import type { Material, Pattern } from "../../shading/material.js";
import { PATTERN_NUMBERS } from "../../shading/material.js";
import { type Check, expected, type Fault, listOf, omittable, oneOf, optional, record, sparseRecord } from "./check.js";
import { image } from "./image.js";
import { color, finite, unbounded } from "./values.js";

/** Any field may be left out, as a mesh's materials and its shape's complete each other. */
export const material: Check = sparseRecord<Material>({
  color: optional(color),
  diffuse: optional(finite),
  specular: optional(finite),
  shininess: optional(unbounded),
  reflect: optional(finite),
  transparency: optional(finite),
  ior: optional(finite),
  rough: optional(finite),
  emit: optional(finite),
  emitColor: optional(color),
  pattern: optional(record<Pattern>({ kind: oneOf(Object.keys(PATTERN_NUMBERS)), colors: listOf(color, 2) })),
  texture: omittable(image),
  bump: optional(image),
  normal: optional(image),
  bumpiness: optional(finite),
  tiles: omittable(listOf(finite, 2)),
});

/** The material that is drawn needs a colour, or a pattern in its place. */
export function lackOfColor(drawn: Partial<Material>, path: string): Fault | undefined {
  return drawn.color || drawn.pattern ? undefined : expected("a colour", drawn.color, path);
}
