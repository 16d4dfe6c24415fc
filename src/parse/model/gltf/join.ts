import type { CornerValues, Mesh } from "../../../shapes/mesh.js";
import type { Channel, Surface } from "./primitive.js";

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** Makes one mesh of a glTF mesh's primitives, each with its material. */
export function joinSurfaces(surfaces: readonly Surface[], materials: Mesh["materials"]): Mesh {
  const cornerCount = sum(surfaces.map(({ corners }) => corners.length));
  const joined = (channel: Channel): CornerValues => {
    const only = surfaces.length === 1 && surfaces[0][channel];
    if (only) return { values: only, indices: surfaces[0].corners };
    const values = new Float64Array(sum(surfaces.map((surface) => surface[channel]?.length ?? 0)));
    const indices = new Int32Array(cornerCount).fill(-1);
    let [vertex, corner] = [0, 0];
    for (const { corners, [channel]: own } of surfaces) {
      if (own) {
        values.set(own, 3 * vertex);
        for (let i = 0; i < corners.length; i++) indices[corner + i] = vertex + corners[i];
        vertex += own.length / 3;
      }
      corner += corners.length;
    }
    return { values, indices };
  };
  const ifAny = (channel: Channel): CornerValues | undefined =>
    surfaces.some((surface) => surface[channel]) ? joined(channel) : undefined;

  const distinct = new Map([...new Set(materials)].map((material, i) => [material, i]));
  const materialIndices = distinct.size > 1 ? new Int32Array(cornerCount / 3) : undefined;
  let triangle = 0;
  for (const [i, { corners }] of surfaces.entries()) {
    materialIndices?.fill(distinct.get(materials[i]) ?? 0, triangle, triangle + corners.length / 3);
    triangle += corners.length / 3;
  }
  return {
    positions: joined("positions"),
    normals: ifAny("normals"),
    uvs: ifAny("uvs"),
    secondUvs: ifAny("secondUvs"),
    colors: ifAny("colors"),
    materials: [...distinct.keys()],
    materialIndices,
  };
}
