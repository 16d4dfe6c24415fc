import { setImmediate as nextTurn } from "node:timers/promises";
import type { Heap } from "../../lanes/heap.js";
import { BLACK, scaleColor } from "../../math/color.js";
import { dot, normalize, type Tuple, vector } from "../../math/tuple.js";
import { packBackground } from "../../shading/background.js";
import { isSeeThrough, MATERIAL, type Material, packMaterial } from "../../shading/material.js";
import { workingColor } from "../../shading/srgb.js";
import { type Placement, place } from "../../shapes/placement.js";
import { SHAPE_KINDS, type Shape } from "../../shapes/shape.js";
import type { World } from "../../world/world.js";
import type { FeatureSet } from "../features.js";
import { DOUBT } from "../kernel/tolerances.js";
import { ADDRESSES, SCENE, SHAPE } from "../memory-map.js";
import type { Pool } from "../threads/pool.js";
import { buildTree } from "../tree/build.js";
import { ITEM } from "../tree/node.js";
import type { Assets } from "./assets.js";

export interface PackTarget {
  readonly heap: Heap;
  readonly pool: Pool;
  readonly textures: Assets;
  readonly features: FeatureSet;
  /** The point of the world that becomes 0,0,0, where f32 is finest. */
  readonly anchor: Tuple;
  readonly signal?: AbortSignal;
}

export interface PackedPlane {
  readonly address: number;
  /** Its dot product with a point is that point's distance, by side. */
  readonly equation: Tuple;
  readonly isOpaque: boolean;
}

/** Between these many shapes, the event loop gets a turn. */
const SHAPES_PER_TURN = 16_384;

/** Writes the shapes, their tree and the SCENE. What depends on the camera is left to `packView`. */
export async function packScene(target: PackTarget, world: World): Promise<PackedPlane[]> {
  const { heap, features, anchor, signal } = target;
  if (world.rightHanded) features.add("rightHanded");
  const planes: PackedPlane[] = [];
  const items = new Float32Array((world.shapes.length * ITEM.size) / 4);
  const leaves = new Uint32Array(items.buffer);
  let bounded = 0;
  for (const [turn, index] of drawingOrder(world.shapes).entries()) {
    if (turn % SHAPES_PER_TURN === SHAPES_PER_TURN - 1) await nextTurn(undefined, { signal });
    const shape = world.shapes[index];
    const placement = place(shape, anchor, features.has("rightHanded"));
    const mesh = shape.kind === "mesh" ? await target.textures.mesh(shape.mesh, signal) : 0;
    const address = packShape(target, shape, placement, { index, mesh });
    if (placement.bounds) {
      const { center: c, half: h } = placement.bounds;
      const item = (bounded++ * ITEM.size) / 4;
      items.set([c.x - h.x, c.y - h.y, c.z - h.z, 0, c.x + h.x, c.y + h.y, c.z + h.z], item);
      leaves[item + ITEM.leaf / 4] = address + 1;
    } else {
      const normal = normalize(rowOf(placement, 1));
      const equation = { ...normal, w: -dot(normal, placement.center) };
      planes.push({ address, equation, isOpaque: !isSeeThrough(shape.material, target.textures) });
    }
  }
  if (bounded > 0) features.add("boundedShapes");
  const writeItems = (address: number): void =>
    heap.words.set(leaves.subarray(0, (bounded * ITEM.size) / 4), address / 4);
  const tree = bounded > 0 ? await buildTree(target, bounded, writeItems) : 0;
  const background = packBackground(target, world.background);
  const { start, end } = listPlanes(heap, planes);
  const ambient = world.ambient ? scaleColor(workingColor(world.ambient.color, features), world.ambient.ratio) : BLACK;
  SCENE.write(heap, ADDRESSES.scene, { tree, planesStart: start, planesEnd: end, ambient, background });
  return planes;
}

export function listPlanes(heap: Heap, planes: readonly PackedPlane[]): { start: number; end: number } {
  const start = heap.store(Uint32Array.from(planes, ({ address }) => address));
  return { start, end: start + 4 * planes.length };
}

/**
 * The earlier of two coinciding surfaces is seen. Solid glass goes last, though: where it stands on a floor, its
 * underside would otherwise let rays through that floor.
 */
function drawingOrder(shapes: readonly Shape[]): number[] {
  const isSolidGlass = (index: number): boolean => {
    const { kind, material } = shapes[index];
    return Boolean(material.transparency) && !["plane", "disc", "square", "triangle"].includes(kind);
  };
  const indices = shapes.map((_, index) => index);
  return indices.filter((index) => !isSolidGlass(index)).concat(indices.filter(isSolidGlass));
}

function rowOf({ toLocal }: Placement, row: number): Tuple {
  return vector(toLocal.at(row, 0), toLocal.at(row, 1), toLocal.at(row, 2));
}

function materialsOf(shape: Shape): Material[] {
  if (shape.kind !== "mesh") return [shape.material];
  return shape.mesh.materials.map((own) => ({ ...shape.material, ...own }));
}

function packShape(
  target: PackTarget,
  shape: Shape,
  placement: Placement,
  { index, mesh }: { index: number; mesh: number },
): number {
  const { heap, features, anchor } = target;
  const { center, size, bounds, body } = placement;
  const materials = materialsOf(shape);
  const parameters = body.parameters ?? [];
  const address = heap.allocate(SHAPE.size + 4 * parameters.length + MATERIAL.size * materials.length);
  const material = address + SHAPE.size + 4 * parameters.length;
  heap.floats.set(parameters, (address + SHAPE.size) / 4);
  for (const [i, each] of materials.entries()) packMaterial(target, material + i * MATERIAL.size, each);
  features.add(shape.kind);
  if (shape.kind === "mesh" && shape.mesh.normals) features.add("smoothMeshes");

  // Far from 0,0,0 even the f64 of the scene file was rounded.
  const inherited = 1e-8 * (largest(anchor) + largest(shape.position));
  const along = (axis: "x" | "y" | "z"): number =>
    Math.max(Math.abs(center[axis]), Math.abs(bounds?.center[axis] ?? 0)) + (bounds?.half[axis] ?? 0) + inherited;
  const extent = bounds ? largest(bounds.half) : 0;
  SHAPE.write(heap, address, {
    kind: SHAPE_KINDS.indexOf(shape.kind),
    center,
    toLocal: [rowOf(placement, 0), rowOf(placement, 1), rowOf(placement, 2)],
    doubt: materials.some((each) => isSeeThrough(each, target.textures)) ? Infinity : DOUBT * extent,
    magnitude: vector(along("x"), along("y"), along("z")),
    material,
    size,
    mesh,
    index,
  });
  return address;
}

function largest({ x, y, z }: Tuple): number {
  return Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
}
