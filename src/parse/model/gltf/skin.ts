// Linear blend skinning, with the joints where their nodes stand.
import type { Matrix } from "../../../math/matrix.js";
import { TextError } from "../../../text/lines.js";
import type { Accessors } from "./accessors.js";
import type { Attributes, Gltf } from "./schema.js";
import { fromColumns } from "./transforms.js";

/** For each joint, the first three rows of its matrix. */
export type Joints = readonly (readonly number[])[];

const CELLS = 12;
const SETS = [
  ["JOINTS_0", "WEIGHTS_0"],
  ["JOINTS_1", "WEIGHTS_1"],
] as const;

export function readJoints(
  { joints, inverseBindMatrices: index }: Gltf["skins"][number],
  worlds: readonly Matrix[],
  accessors: Accessors,
): Joints {
  const binds = index === undefined ? undefined : accessors.get(index, "inverseBindMatrices", [16], joints.length);
  return joints.map((node, i) => {
    const matrix = binds ? worlds[node].multiply(fromColumns(binds.numbers, 16 * i)) : worlds[node];
    return Array.from({ length: CELLS }, (_, cell) => matrix.at(cell >> 2, cell & 3));
  });
}

/** Moves the positions and normals of these vertices into the model's space. */
export function applySkin(
  joints: Joints,
  attributes: Attributes,
  accessors: Accessors,
  vertices: Int32Array,
  positions: Float64Array,
  normals?: Float64Array,
): void {
  const least = vertices.reduce((most, vertex) => Math.max(most, vertex + 1), 0);
  const sets = SETS.map((set) =>
    set.flatMap((role) =>
      attributes[role] === undefined ? [] : [accessors.get(attributes[role], role, [4], least).numbers],
    ),
  ).filter((set) => set.length === 2);
  const blend = new Float64Array(CELLS);
  const move = (values: Float64Array, at: number, w: number, total: number): void => {
    const [x, y, z] = [values[at], values[at + 1], values[at + 2]];
    for (let row = 0; row < 3; row++)
      values[at + row] =
        (blend[4 * row] * x + blend[4 * row + 1] * y + blend[4 * row + 2] * z + blend[4 * row + 3] * w) / total;
  };
  for (const [i, vertex] of vertices.entries()) {
    let total = 0;
    blend.fill(0);
    for (const [numbers, weights] of sets) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        if (weights[at] === 0) continue;
        const joint = joints[numbers[at]];
        if (!joint) throw new TextError(`the joint ${numbers[at]} is out of range: its skin has ${joints.length}`);
        for (let cell = 0; cell < CELLS; cell++) blend[cell] += weights[at] * joint[cell];
        total += weights[at];
      }
    }
    if (total === 0) continue;
    move(positions, 3 * i, 1, total);
    if (normals) move(normals, 3 * i, 0, total);
  }
}
