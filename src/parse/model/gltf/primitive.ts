// One primitive's vertices, posed and brought into our conventions.
import { encodeChannel } from "../../../shading/srgb.js";
import { TextError } from "../../../text/lines.js";
import { LARGEST_NUMBER } from "../../limits.js";
import type { Accessors } from "./accessors.js";
import type { Primitive, Semantic } from "./schema.js";
import { applySkin, type Joints } from "./skin.js";
import { readTriangles } from "./triangles.js";

export type Channel = "positions" | "normals" | "uvs" | "secondUvs" | "colors";

/** Each channel has three numbers for each vertex. */
export type Surface = { readonly corners: Int32Array } & { readonly [Name in Channel]?: Float64Array };

const isSane = (value: number): boolean => Math.abs(value) <= LARGEST_NUMBER;

function convertPositions(values?: Float64Array): Float64Array | undefined {
  for (let at = 0; values && at < values.length; at++) {
    if (!isSane(values[at])) throw new TextError("a vertex's position is no number, or is beyond the limit of 1e12");
    if (at % 3 === 2) values[at] = 0 - values[at];
  }
  return values;
}

/** A normal that makes no sense becomes 0, for which the triangle's own is used. */
function convertNormals(values?: Float64Array): Float64Array | undefined {
  for (let at = 0; values && at < values.length; at += 3) {
    const length = Math.sqrt(values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2);
    values[at + 2] = 0 - values[at + 2];
    for (let k = at; k < at + 3; k++) values[k] = values[k] / length || 0;
  }
  return values;
}

/** glTF's v runs down the image. */
function convertUvs(values?: Float64Array): Float64Array | undefined {
  for (let at = 0; values && at < values.length; at += 3) {
    values[at] = isSane(values[at]) ? values[at] : 0;
    values[at + 1] = isSane(values[at + 1]) ? 1 - values[at + 1] : 0;
  }
  return values;
}

export function readPrimitive(
  { attributes, indices, mode, targets }: Primitive,
  weights: readonly number[],
  joints: Joints | undefined,
  accessors: Accessors,
): Surface {
  const count = attributes.POSITION === undefined ? 0 : accessors.get(attributes.POSITION, "POSITION", [3]).count;
  const order = indices === undefined ? undefined : accessors.get(indices, "indices", [1]).numbers;
  const { vertices, corners } = readTriangles(mode, order, count);

  const morphed = (semantic: Semantic, sizes: readonly number[]): Float64Array | undefined => {
    if (attributes[semantic] === undefined) return undefined;
    const values = new Float64Array(3 * vertices.length);
    const add = (index: number | undefined, weight: number | undefined): void => {
      if (index === undefined || !weight) return;
      const { numbers, size } = accessors.get(index, semantic, sizes, count);
      const taken = Math.min(size, 3);
      for (let i = 0; i < vertices.length; i++) {
        for (let k = 0; k < taken; k++) values[3 * i + k] += weight * numbers[size * vertices[i] + k];
      }
    };
    add(attributes[semantic], 1);
    for (const [i, target] of targets.entries()) add(target[semantic], weights[i]);
    return values;
  };

  const [positions, normals] = [morphed("POSITION", [3]), morphed("NORMAL", [3])];
  if (joints && positions) applySkin(joints, attributes, accessors, vertices, positions, normals);
  return {
    corners,
    positions: convertPositions(positions),
    normals: convertNormals(normals),
    uvs: convertUvs(morphed("TEXCOORD_0", [2])),
    secondUvs: convertUvs(morphed("TEXCOORD_1", [2])),
    colors: morphed("COLOR_0", [3, 4])?.map((light) => (light >= 1 ? 1 : encodeChannel(Math.max(0, light || 0)))),
  };
}
