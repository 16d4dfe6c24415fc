import type { Heap } from "../../lanes/heap.js";
import { point, type Tuple } from "../../math/tuple.js";
import { type CornerValues, MESH, type Mesh, meshBox } from "../../shapes/mesh.js";
import type { Pool } from "../threads/pool.js";
import { buildTree } from "../tree/build.js";
import { ITEM } from "../tree/node.js";

/** Stores a mesh with its tree, and gives the address of its MESH. A leaf is a triangle's number, doubled. */
export async function packMesh(target: { heap: Heap; pool: Pool; signal?: AbortSignal }, mesh: Mesh): Promise<number> {
  const { heap } = target;
  const [positions, positionIndices] = storeCorners(heap, mesh.positions, meshBox(mesh).center);
  const [normals, normalIndices] = storeCorners(heap, mesh.normals);
  const [uvs, uvIndices] = storeCorners(heap, mesh.uvs);
  const [secondUvs, secondUvIndices] = storeCorners(heap, mesh.secondUvs);
  const [colors, colorIndices] = storeCorners(heap, mesh.colors);
  const materialIndices = mesh.materialIndices ? heap.store(mesh.materialIndices) : 0;
  const { indices } = mesh.positions;
  const tree = await buildTree(target, indices.length / 3, (items) =>
    writeTriangleBoxes(heap, items, positions, indices),
  );
  return MESH.add(heap, {
    tree,
    positions,
    positionIndices,
    normals,
    normalIndices,
    uvs,
    uvIndices,
    secondUvs,
    secondUvIndices,
    colors,
    colorIndices,
    materialIndices,
  });
}

function storeCorners(heap: Heap, corners: CornerValues | undefined, origin: Tuple = point(0, 0, 0)): [number, number] {
  if (!corners) return [0, 0];
  const { values, indices } = corners;
  const address = heap.allocate(4 * values.length);
  const stored = heap.floats.subarray(address / 4);
  for (let at = 0; at < values.length; at += 3) {
    stored[at] = values[at] - origin.x;
    stored[at + 1] = values[at + 1] - origin.y;
    stored[at + 2] = values[at + 2] - origin.z;
  }
  return [address, heap.store(indices)];
}

function writeTriangleBoxes({ floats, words }: Heap, items: number, positions: number, indices: Int32Array): void {
  const corners = floats.subarray(positions / 4);
  for (let triangle = 0, item = items / 4; 3 * triangle < indices.length; triangle++, item += ITEM.size / 4) {
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    for (let axis = 0; axis < 3; axis++) {
      floats[item + axis] = Math.min(corners[a + axis], corners[b + axis], corners[c + axis]);
      floats[item + ITEM.high / 4 + axis] = Math.max(corners[a + axis], corners[b + axis], corners[c + axis]);
    }
    words[item + ITEM.leaf / 4] = 2 * triangle + 1;
    floats[item + ITEM.high / 4 + 3] = 0;
  }
}
