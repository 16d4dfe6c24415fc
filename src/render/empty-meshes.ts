import type { Shape } from "../shapes/shape.js";
import { type Diagnostic, warning } from "../text/diagnostic.js";
import type { World } from "../world/world.js";

const isEmptyMesh = (shape: Shape): boolean => shape.kind === "mesh" && shape.mesh.positions.indices.length === 0;

/** A program may build a mesh of no triangles, which has no bounds to frame or to pack. */
export function withoutEmptyMeshes(world: World, onWarning?: (warning: Diagnostic) => void): World {
  const first = world.shapes.findIndex(isEmptyMesh);
  if (first < 0) return world;
  const shapes = world.shapes.filter((shape) => !isEmptyMesh(shape));
  const others = world.shapes.length - shapes.length - 1;
  const more = others > 0 ? ` (and ${others} more like it)` : "";
  onWarning?.(warning(`shapes[${first}] is a mesh with no triangles; left out${more}`));
  return { ...world, shapes };
}
