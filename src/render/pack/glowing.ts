// What path tracing can aim rays at, beyond the lights: glowing shapes and the panorama.

import type { Box } from "../../math/box.js";
import { boxAround } from "../../math/box.js";
import { brightestChannel } from "../../math/color.js";
import {
  add,
  asVector,
  cross,
  dot,
  magnitude,
  normalize,
  scale,
  subtract,
  type Tuple,
  vector,
} from "../../math/tuple.js";
import { EMITTER } from "../../shading/emitter.js";
import { glowOf, isDecorated, MATERIAL } from "../../shading/material.js";
import { packSkylight } from "../../shading/skylight.js";
import { workingColor } from "../../shading/srgb.js";
import { type Mesh, meshBox } from "../../shapes/mesh.js";
import type { World } from "../../world/world.js";
import { ADDRESSES, GLOWING } from "../memory-map.js";
import type { PlacedMaterial } from "./shape.js";
import type { PackTarget } from "./target.js";

const AXES = [vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)];

const faceBoxes = new WeakMap<Mesh, (Box | undefined)[]>();

/** For each material, the box around its faces, in the frame of the mesh's body. Found once for all copies. */
function boxesOfFaces(mesh: Mesh): (Box | undefined)[] {
  const known = faceBoxes.get(mesh);
  if (known) return known;
  const { values, indices } = mesh.positions;
  const extremes = mesh.materials.map(() => [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity]);
  for (let at = 0; at < indices.length; at++) {
    const extreme = extremes[mesh.materialIndices?.[Math.floor(at / 3)] ?? 0];
    for (let axis = 0; axis < 3; axis++) {
      extreme[axis] = Math.min(extreme[axis], values[3 * indices[at] + axis]);
      extreme[3 + axis] = Math.max(extreme[3 + axis], values[3 * indices[at] + axis]);
    }
  }
  const boxes = extremes
    .map((extreme) => (extreme[0] < Infinity ? boxAround(extreme) : undefined))
    .map((box) => box && { center: subtract(box.center, meshBox(mesh).center), half: box.half });
  faceBoxes.set(mesh, boxes);
  return boxes;
}

function outline({
  shape,
  placement,
  materialIndex,
}: PlacedMaterial): { center: Tuple; edges: Tuple[]; normals: Tuple[]; areas: number[] } | undefined {
  const box = shape.kind === "mesh" ? boxesOfFaces(shape.mesh)[materialIndex] : placement.body.bounds;
  if (!box) return undefined;
  const { toWorld } = placement;
  const axes = AXES.map((axis) => toWorld.multiplyTuple(axis));
  const edges = axes.map((axis, i) => scale(axis, dot(box.half, AXES[i])));
  const areas = edges.map((_, i) => 4 * magnitude(cross(edges[(i + 1) % 3], edges[(i + 2) % 3])));
  // A shape so small or so thin that an axis has vanished gives no light.
  if (axes.some((axis) => magnitude(axis) === 0) || areas.every((area) => area === 0)) return undefined;
  const normals = axes.map((axis, i) => {
    const normal = normalize(cross(normalize(axes[(i + 1) % 3]), normalize(axes[(i + 2) % 3])));
    return scale(normal, Math.sign(dot(normal, axis)));
  });
  return { center: add(placement.center, toWorld.multiplyTuple(asVector(box.center))), edges, normals, areas };
}

/** Writes the GLOWING record. A glowing plane has no bounds to aim at; it fills half the sky, so bounced rays find it. */
export function packGlowing(target: PackTarget, world: World, glows: readonly PlacedMaterial[]): void {
  const { heap, features } = target;
  const lamps = glows.flatMap((glow) => {
    const bounds = outline(glow);
    const { color, emitColor = color } = glow.material;
    const brightness =
      glowOf(glow.material) * (isDecorated(glow.material) ? 1 : brightestChannel(workingColor(emitColor, features)));
    const power = brightness * (bounds?.areas.reduce((sum, area) => sum + area) ?? 0);
    return bounds && power > 0 ? { ...bounds, ...glow, power } : [];
  });
  const totalPower = lamps.reduce((sum, { power }) => sum + power, 0);
  const emitters = heap.allocate(lamps.length * EMITTER.size);
  let cumulative = 0;
  for (const [i, { shape, materialAddress, center, edges, normals, areas, power }] of lamps.entries()) {
    const [x, y, z] = edges.map((edge, axis) => dot(edge, normals[axis]));
    // The chance is what f32 makes of it, or the lamps late in a long list would come out too bright or too dark.
    const before = Math.fround(cumulative);
    cumulative += power / totalPower;
    EMITTER.write(heap, emitters + i * EMITTER.size, {
      cumulative,
      chance: Math.fround(cumulative) - before,
      material: materialAddress,
      center,
      radius: shape.kind === "sphere" && !shape.transform ? shape.diameter / 2 : 0,
      edges,
      normals,
      depths: vector(x, y, z),
      areas: vector(areas[0], areas[1], areas[2]),
    });
    heap.words[(materialAddress + MATERIAL.offsets.emitter) / 4] = emitters + i * EMITTER.size;
  }
  const panorama = world.background?.texture;
  if (lamps.length > 0) features.add("emitters");
  if (panorama) features.add("skylight");
  GLOWING.write(heap, ADDRESSES.glowing, {
    emitters,
    emitterCount: lamps.length,
    skylight: panorama ? packSkylight(heap, panorama) : 0,
  });
}
