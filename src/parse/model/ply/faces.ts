// From the lists of a PLY file to triangles.
import { TextError } from "../../../text/lines.js";
import { beyondLimit } from "../../limits.js";
import { triangulate } from "../polygon/triangulate.js";
import type { BrokenFaces } from "../repair/broken-faces.js";
import type { Lists } from "./table.js";

/** Ends one strip, and starts the next. */
const RESTART = -1;

/** With the winding reversed. */
export interface Triangles {
  /** For each corner, its vertex. */
  readonly vertices: Int32Array;
  /** For each corner, its place in its face's list; empty unless it is asked for. */
  readonly places: Int32Array;
  /** For each triangle, its face. */
  readonly faces: Int32Array;
}

/** Gives the most triangles that the lists can make. An index that names no vertex becomes `RESTART`. */
function countTriangles({ values, starts }: Lists, areStrips: boolean, vertices: number, broken: BrokenFaces): number {
  let count = 0;
  for (let face = 0; face + 1 < starts.length; face++) {
    let corners = 0;
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      const vertex = values[at];
      if (areStrips && vertex === RESTART) corners = 0;
      else if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < vertices)) {
        broken.add(
          () => new TextError(`face ${face} names vertex ${vertex}, but there are ${vertices}, counted from 0`),
        );
        values[at] = RESTART;
        corners = 0;
        if (!areStrips) break;
      } else if (++corners >= 3) count++;
    }
  }
  return count;
}

/** A list of fewer than three corners has no surface, and gives none. */
export function cutFaces(
  lists: Lists,
  areStrips: boolean,
  positions: Float64Array,
  maxTriangles: number,
  keepsPlaces: boolean,
  broken: BrokenFaces,
): Triangles {
  const { values, starts } = lists;
  const most = countTriangles(lists, areStrips, positions.length / 3, broken);
  if (most > maxTriangles) throw new TextError(beyondLimit("triangles"));
  const [vertices, places, faces] = [
    new Int32Array(3 * most),
    new Int32Array(keepsPlaces ? 3 * most : 0),
    new Int32Array(most),
  ];
  let count = 0;
  const add = (face: number, a: number, b: number, c: number): void => {
    const at = 3 * count;
    const start = starts[face];
    vertices[at] = values[start + a];
    vertices[at + 1] = values[start + c];
    vertices[at + 2] = values[start + b];
    faces[count++] = face;
    if (!keepsPlaces) return;
    places[at] = a;
    places[at + 1] = c;
    places[at + 2] = b;
  };
  for (let face = 0; face + 1 < starts.length; face++) {
    const start = starts[face];
    const length = starts[face + 1] - start;
    if (broken.count > 0 && !areStrips && values.subarray(start, start + length).includes(RESTART)) continue;
    if (areStrips) {
      for (let place = 0, corners = 0; place < length; place++) {
        corners = values[start + place] === RESTART ? 0 : corners + 1;
        if (corners >= 3) add(face, place - 1 - (corners % 2), place - 2 + (corners % 2), place);
      }
    } else if (length === 3) add(face, 0, 1, 2);
    else if (length > 3) {
      const cut = triangulate(positions, Array.from(values.subarray(start, start + length)));
      for (let at = 0; at < cut.length; at += 3) add(face, cut[at], cut[at + 1], cut[at + 2]);
    }
  }
  return {
    vertices: vertices.subarray(0, 3 * count),
    places: places.subarray(0, 3 * count),
    faces: faces.subarray(0, count),
  };
}
