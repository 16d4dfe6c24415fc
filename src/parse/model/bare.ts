// A model without its own materials and colours.
import { brightestChannel } from "../../math/color.js";
import type { Material } from "../../shading/material.js";
import type { Mesh } from "../../shapes/mesh.js";
import type { Model } from "./model.js";

const MAX_BLACK = 0.04;

const bareMeshes = new WeakMap<Mesh, Mesh>();

/** The same mesh always gives the same object. */
export function bareMesh(mesh: Mesh): Mesh {
  const bare = bareMeshes.get(mesh) ?? {
    positions: mesh.positions,
    normals: mesh.normals,
    uvs: mesh.uvs,
    materials: [{}],
  };
  bareMeshes.set(mesh, bare);
  return bare;
}

/** Whether the model is all black, with nothing to show its form. A highlight does so only under soft boxes. */
export function isSilhouette({ parts }: Model, hasSoftBoxes: boolean): boolean {
  const isBlack = (material: Partial<Material>): boolean => {
    const {
      color,
      texture,
      emit,
      metal,
      reflect,
      transparency,
      opacity = 1,
      specular,
      plastic,
      coat,
      sheen,
    } = material;
    const hasGloss = coat || sheen || plastic || (hasSoftBoxes && specular !== 0);
    const hasDetail = texture || emit || metal || reflect || transparency || opacity < 1 || hasGloss;
    return color !== undefined && brightestChannel(color) <= MAX_BLACK && !hasDetail;
  };
  return parts.every(
    ({ mesh: { materials, materialIndices }, isUnframed }) =>
      isUnframed ||
      (materials.some(isBlack) && [...new Set(materialIndices ?? [0])].every((used) => isBlack(materials[used]))),
  );
}
