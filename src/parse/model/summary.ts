import type { Box } from "../../math/box.js";
import { boundsOf } from "../../shapes/extent.js";
import type { Model } from "./model.js";
import { partsOf } from "./placing.js";

export interface ModelSummary {
  /** A mesh counts once for each use. */
  readonly triangles: number;
  /** Those of the file that some face has. */
  readonly materials: number;
  /** In the file's own units and axes. */
  readonly bounds: { readonly min: readonly number[]; readonly max: readonly number[] };
  readonly variants: readonly string[];
}

export function summarize(model: Model): ModelSummary {
  const used = [...new Set(model.parts.map(({ mesh }) => mesh))].flatMap(({ materials, materialIndices }) =>
    [...new Set(materialIndices ?? [0])].map((index) => materials[index]),
  );
  const { center, half } = boundsOf(partsOf(model).map((part) => ({ ...part, isUnframed: false }))) as Box;
  const corner = (side: number): number[] =>
    [center.x + side * half.x, center.y + side * half.y, side * half.z - center.z].map((value) =>
      Number(value.toPrecision(9)),
    );
  return {
    triangles: model.parts.reduce((sum, { mesh }) => sum + mesh.positions.indices.length / 3, 0),
    materials: new Set(used.filter((material) => Object.keys(material).length > 0)).size,
    bounds: { min: corner(-1), max: corner(1) },
    variants: model.variants ?? [],
  };
}
