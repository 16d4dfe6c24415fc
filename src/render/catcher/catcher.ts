// A shadow catcher becomes a square whose opacity is its shadow. Worked out once and blurred, that has no noise.
import { Canvas } from "../../image/canvas.js";
import type { Image } from "../../image/image.js";
import { cachedModule } from "../../lanes/module-cache.js";
import { rotationOnto } from "../../math/transform.js";
import { add, asVector, dot, scale, subtract, type Tuple, vector } from "../../math/tuple.js";
import { boundsOf } from "../../shapes/extent.js";
import type { Plane } from "../../shapes/plane.js";
import type { Shape } from "../../shapes/shape.js";
import type { World } from "../../world/world.js";
import { moduleName } from "../features.js";
import { Tracer } from "../kernel/tracer.js";
import { ADDRESSES } from "../memory-map.js";
import { packShortlist } from "../pack/scene.js";
import type { PackTarget } from "../pack/target.js";
import { GRID_SIDE, OCCLUSION_JOB, occludeRow } from "./kernel.js";

/** The shadow reaches this many times the shapes' height beyond them, and at least this share of their width. */
const [REACH, LEAST_MARGIN] = [0.9, 0.15];
/** Over this share of the way from the edge to the middle, what is left of it fades in. */
const FADE = 0.35;
const BLUR = [1, 4, 6, 4, 1].map((weight) => weight / 16);

export const isCatcher = (shape: Shape): shape is Plane => shape.kind === "plane" && Boolean(shape.material.catcher);

/** The square that stands for a catcher, if anything is above it. `BVH` holds the world's other shapes. */
export async function catchShadow(target: PackTarget, bvh: number, world: World, plane: Plane): Promise<Shape[]> {
  const { heap, pool, features, anchor, signal } = target;
  const frame = rotationOnto(plane.direction);
  const [right, normal, top] = [vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)].map((axis) =>
    frame.multiplyTuple(axis),
  );
  const box = boundsOf(world.shapes, world.rightHanded, [right, normal, top]);
  const level = dot(asVector(plane.position), normal);
  if (!box || box.center.y + box.half.y <= level) return [];
  const width = 2 * Math.max(box.half.x, box.half.z);
  const side = width + 2 * Math.max(REACH * (box.center.y + box.half.y - level), LEAST_MARGIN * width);
  const position: Tuple = {
    ...[scale(right, box.center.x), scale(normal, level), scale(top, box.center.z)].reduce(add),
    w: 1,
  };
  const steps = [
    scale(right, (world.rightHanded ? -side : side) / GRID_SIDE),
    scale(top, -side / GRID_SIDE),
    vector(0, 0, 0),
  ];
  const shares = heap.allocate(4 * GRID_SIDE ** 2);
  OCCLUSION_JOB.write(heap, ADDRESSES.occlusionJob, {
    // A little below, as a shape may stand right on the plane.
    corner: add(
      subtract(position, anchor),
      add(scale(add(steps[0], steps[1]), (1 - GRID_SIDE) / 2), scale(normal, -1e-4 * side)),
    ),
    steps,
    axes: [right, top, normal],
    shortlist: packShortlist(heap, { bvh, planes: [] }),
    shares,
  });
  const kernel = cachedModule(moduleName("catcher", features), () => ({
    occlude: (row) => occludeRow(new Tracer(features), row),
  }));
  await pool.run(kernel, "occlude", GRID_SIDE, { signal });
  const opacityMap = shadowImage(heap.floats.slice(shares / 4, shares / 4 + GRID_SIDE ** 2));
  const material = {
    color: plane.material.color,
    emit: 0,
    diffuse: 0,
    specular: 0,
    opacity: plane.material.catcher,
    opacityMap,
  };
  return [{ kind: "square", position, direction: normal, side, material, line: plane.line }];
}

function shadowImage(shares: Float32Array): Image {
  const blurred = (values: Float32Array, step: number): Float32Array =>
    values.map((_, at) => BLUR.reduce((sum, weight, tap) => sum + weight * (values[at + (tap - 2) * step] ?? 0), 0));
  const canvas = new Canvas(GRID_SIDE, GRID_SIDE);
  for (const [at, share] of blurred(blurred(shares, 1), GRID_SIDE).entries()) {
    const [x, y] = [at % GRID_SIDE, Math.floor(at / GRID_SIDE)].map((cell) => Math.abs((2 * cell + 1) / GRID_SIDE - 1));
    const fade = Math.min(1, Math.max(0, (1 - (x ** 4 + y ** 4) ** 0.25) / FADE));
    canvas.data[4 * at] = Math.round(255 * share * fade * (2 - fade));
  }
  return canvas;
}
