// What path tracing can aim rays at, beyond the lights: glowing shapes and the panorama.

import type { Heap } from "../../lanes/heap.js";
import { type Box, boxAround } from "../../math/box.js";
import { brightestChannel, type Color } from "../../math/color.js";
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
import { glowOf, isDecorated } from "../../shading/material.js";
import { isSeeThrough, MATERIAL } from "../../shading/material-record.js";
import { workingColor } from "../../shading/srgb.js";
import { type Mesh, meshBox } from "../../shapes/mesh.js";
import type { World } from "../../world/world.js";
import { ADDRESSES, LIGHT_SAMPLING } from "../memory-map.js";
import type { PlacedMaterial } from "../pack/shape.js";
import type { PackTarget } from "../pack/target.js";
import { DOUBT } from "../queries/tolerances.js";
import { EMITTER } from "./emitter.js";
import { packSkylight } from "./environment.js";
import { packLightTree, type TreeLight } from "./light-tree.js";

const AXES = [vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)];

const FEW_EMITTERS = 8;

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

/** Writes the LIGHT_SAMPLING record. A glowing plane has no bounds to aim at; it fills half the sky, so bounced rays find it. */
export function packEmitters(target: PackTarget, world: World, glows: readonly PlacedMaterial[]): void {
  const { heap, features } = target;
  const lamps = glows.flatMap((glow) => {
    const bounds = outline(glow);
    const { color, emitColor = color } = glow.material;
    const brightness =
      glowOf(glow.material) * (isDecorated(glow.material) ? 1 : brightestChannel(workingColor(emitColor, features)));
    const power = brightness * (bounds?.areas.reduce((sum, area) => sum + area) ?? 0);
    return bounds && power > 0 ? { outline: bounds, glow, power } : [];
  });
  const firstEmitter = heap.allocate(lamps.length * EMITTER.size);
  const leaves = lamps.map(({ outline: { center, edges }, power }, i) => {
    const reach = (axis: Tuple): number => edges.reduce((sum, edge) => sum + Math.abs(dot(edge, axis)), 0);
    const half = vector(reach(AXES[0]), reach(AXES[1]), reach(AXES[2]));
    return { address: firstEmitter + i * EMITTER.size, bounds: { center, half }, steady: 0, fading: power, range: 0 };
  });
  const writeEmitter = ({ address, bounds }: TreeLight, trail: number): void => {
    const lamp = lamps[(address - firstEmitter) / EMITTER.size];
    const { shape, material, materialAddress, shapeAddress } = lamp.glow;
    const { center, edges, normals, areas } = lamp.outline;
    const [x, y, z] = edges.map((edge, axis) => dot(edge, normals[axis]));
    const radius = shape.kind === "sphere" && !shape.transform ? shape.diameter / 2 : 0;
    const isOfOneColor = shape.kind !== "mesh" || (shape.mesh.materials.length === 1 && !shape.mesh.colors);
    EMITTER.write(heap, address, {
      trail,
      shape: shapeAddress,
      material: materialAddress,
      isPlain: Number(isOfOneColor && !isDecorated(material) && !isSeeThrough(target, material)),
      glow: packedGlow(heap, materialAddress),
      center,
      radius,
      reach: (radius || magnitude(bounds.half)) * (1 + DOUBT),
      edges,
      normals,
      depths: vector(x, y, z),
      areas: vector(areas[0], areas[1], areas[2]),
    });
    heap.words[(materialAddress + MATERIAL.offsets.emitter) / 4] = address;
  };
  const panorama = world.background?.texture;
  if (lamps.length > 0) features.add("emitters");
  if (lamps.length > 1) features.add("emitterTree");
  if (panorama) features.add("skylight");
  LIGHT_SAMPLING.write(heap, ADDRESSES.lightSampling, {
    firstEmitter,
    emitterTree: lamps.length > 0 ? packLightTree(heap, leaves, writeEmitter) : 0,
    firstPicksLog2: lamps.length > FEW_EMITTERS ? 2 : 1,
    skylight: panorama ? packSkylight(heap, panorama) : 0,
  });
}

/** What the kernel finds on a surface with no decoration. */
function packedGlow({ floats }: Heap, material: number): Color {
  const read = (field: "color" | "emit" | "ownGlow", channel: number = 0): number =>
    floats[(material + MATERIAL.offsets[field]) / 4 + channel];
  const [red, green, blue] = [0, 1, 2].map(
    (channel) => read("color", channel) * read("emit") + read("ownGlow", channel),
  );
  return { red, green, blue };
}
