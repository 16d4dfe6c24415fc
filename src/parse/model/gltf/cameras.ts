import { magnitude, normalize, point, vector } from "../../../math/tuple.js";
import type { Camera } from "../../../world/camera.js";
import type { NodeTree } from "./nodes.js";
import type { Gltf } from "./schema.js";
import { leftHanded } from "./transforms.js";

/** In the order of their nodes. */
export function readCameras(gltf: Gltf, { shown, worlds }: NodeTree, skipped: Set<string>): Camera[] {
  return shown.flatMap((node) => {
    const { camera } = gltf.nodes[node];
    if (camera === undefined) return [];
    const { perspective } = gltf.cameras[camera];
    if (!perspective) skipped.add("orthographic cameras");
    const transform = leftHanded(worlds[node]);
    // It looks along its own -z, which is our +z.
    const axes = [vector(0, 0, 1), vector(0, 1, 0)].map((axis) => transform.multiplyTuple(axis));
    if (!perspective || !transform.isInvertible() || !axes.every(magnitude)) return [];
    const [direction, up] = axes.map(normalize);
    const fov = (perspective.yfov * 180) / Math.PI;
    const [position, aspect] = [transform.multiplyTuple(point(0, 0, 0)), perspective.aspectRatio];
    return { position, direction, up, fov, verticalFov: true, ...(aspect && { aspect }) };
  });
}
