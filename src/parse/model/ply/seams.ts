// Exporters split vertices along the seams of a texture, and some along every edge.
import type { CornerValues } from "../../../shapes/mesh.js";
import { checkVertex, Welder } from "../weld.js";

/** Not 0 for a vertex on an open edge: in a closed ring of faces each neighbour comes twice, and cancels. */
function findOpenEdges(indices: Int32Array, isUsed: Uint8Array): Int32Array {
  const unpaired = new Int32Array(isUsed.length);
  for (let at = 0; at < indices.length; at += 3) {
    const all = indices[at] ^ indices[at + 1] ^ indices[at + 2];
    for (let corner = at; corner < at + 3; corner++) {
      const vertex = indices[corner];
      unpaired[vertex] ^= all ^ vertex;
      isUsed[vertex] = 1;
    }
  }
  return unpaired;
}

/** Joins the vertices of open edges. Those that no face uses are moved onto one that is, so they widen no bounds. */
export function weldSeams(values: Float64Array, indices: Int32Array): CornerValues {
  const isUsed = new Uint8Array(values.length / 3);
  const unpaired = findOpenEdges(indices, isUsed);
  const welder = new Welder();
  const firstAtPlace: number[] = [];
  const steps = new Int32Array(isUsed.length);
  let isChanged = false;
  for (let vertex = 0, at = 0; at < values.length; vertex++, at += 3) {
    if (!isUsed[vertex]) values.copyWithin(at, 3 * indices[0], 3 * indices[0] + 3);
    checkVertex(values[at], values[at + 1], values[at + 2]);
    if (unpaired[vertex] === 0) continue;
    const place = welder.vertexAt(values[at], values[at + 1], values[at + 2]);
    firstAtPlace[place] ??= vertex;
    steps[vertex] = firstAtPlace[place] - vertex;
    isChanged ||= steps[vertex] !== 0;
  }
  return { values, indices: isChanged ? indices.map((vertex) => vertex + steps[vertex]) : indices };
}
