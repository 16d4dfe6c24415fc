import { type Tuple, vector } from "../../math/tuple.js";
import { isSeeThrough, MATERIAL, type Material, packMaterial } from "../../shading/material.js";
import type { Placement } from "../../shapes/placement.js";
import { GEOMETRIES, SHAPE_KINDS, type Shape } from "../../shapes/shape.js";
import { DOUBT } from "../kernel/tolerances.js";
import { SHAPE } from "../memory-map.js";
import type { Glow } from "./glowing.js";
import type { PackTarget } from "./target.js";

export interface PlacedShape {
  readonly shape: Shape;
  readonly placement: Placement;
  /** Its place in the world's list, and the address of its MESH or 0. */
  readonly index: number;
  readonly mesh: number;
}

/** Writes a SHAPE with its parameters and materials, and gives its address. Those that glow are added to `glows`. */
export function packShape(target: PackTarget, { shape, placement, index, mesh }: PlacedShape, glows: Glow[]): number {
  const { heap, features, anchor } = target;
  const { center, size, bounds, body, toLocal } = placement;
  const materials: Material[] =
    shape.kind === "mesh" ? shape.mesh.materials.map((own) => ({ ...shape.material, ...own })) : [shape.material];
  const parameters = body.parameters ?? [];
  const address = heap.allocate(SHAPE.size + 4 * parameters.length + MATERIAL.size * materials.length);
  const firstMaterial = address + SHAPE.size + 4 * parameters.length;
  if (body.parameters) heap.floats.set(parameters, (address + SHAPE.size) / 4);
  for (let materialIndex = 0; materialIndex < materials.length; materialIndex++) {
    const material = materials[materialIndex];
    const materialAddress = firstMaterial + materialIndex * MATERIAL.size;
    packMaterial(target, materialAddress, material);
    if (material.emit && features.has("pathTracing"))
      glows.push({ shape, placement, material, materialIndex, materialAddress });
  }
  features.add(shape.kind);
  if (shape.transform && "hitUndeformed" in GEOMETRIES[shape.kind]) features.add(`deformed ${shape.kind}`);
  if (shape.kind === "mesh" && shape.mesh.normals) features.add("smoothMeshes");

  // Far from 0,0,0 even the f64 of the scene file was rounded.
  const inherited = 1e-8 * (largest(anchor) + largest(shape.position));
  const along = (axis: "x" | "y" | "z"): number =>
    Math.max(Math.abs(center[axis]), Math.abs(bounds?.center[axis] ?? 0)) + (bounds?.half[axis] ?? 0) + inherited;
  const row = (i: number): Tuple => vector(toLocal.at(i, 0), toLocal.at(i, 1), toLocal.at(i, 2));
  SHAPE.write(heap, address, {
    kind: SHAPE_KINDS.indexOf(shape.kind),
    center,
    toLocal: [row(0), row(1), row(2)],
    doubt: materials.some((each) => isSeeThrough(each, target.assets))
      ? Infinity
      : DOUBT * (bounds ? largest(bounds.half) : 0),
    magnitude: vector(along("x"), along("y"), along("z")),
    material: firstMaterial,
    size,
    mesh,
    index,
  });
  return address;
}

function largest({ x, y, z }: Tuple): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}
