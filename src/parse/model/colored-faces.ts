import { WHITE } from "../../math/color.js";
import type { Mesh } from "../../shapes/mesh.js";

/**
 * Vertex colours multiply the material's, so a face that has them and no `Kd` gets white. A face with a texture loses
 * them: a scan that has both holds the same colours twice.
 */
export function withVertexColors(mesh: Mesh): Mesh {
  const { colors } = mesh;
  if (!colors) return mesh;
  const materials = [...mesh.materials];
  const whitened = new Map<number, number>();
  const materialIndices = mesh.materialIndices ?? new Int32Array(colors.indices.length / 3);
  for (let triangle = 0; triangle < materialIndices.length; triangle++) {
    const number = materialIndices[triangle];
    const material = materials[number];
    if (material.texture) colors.indices.fill(-1, 3 * triangle, 3 * triangle + 3);
    if (material.color || colors.indices[3 * triangle] < 0) continue;
    materialIndices[triangle] = whitened.get(number) ?? materials.push({ ...material, color: WHITE }) - 1;
    whitened.set(number, materialIndices[triangle]);
  }
  return { ...mesh, materials, materialIndices };
}
