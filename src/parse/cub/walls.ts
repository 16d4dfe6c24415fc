import { hasTransparency, type Image } from "../../image/image.js";
import type { Mesh } from "../../shapes/mesh.js";
import { TextError } from "../../text/lines.js";
import { CELL, cellAt, SIDE_SHADE } from "../../world/level.js";
import { beyondLimit, LIMITS } from "../limits.js";
import { Triples } from "../triples.js";
import { COMPASS, type Heading } from "./compass.js";

/** A wall has no holes, whatever its image says. */
function opaque(image: Image): Image {
  return hasTransparency(image) ? { ...image, data: image.data.map((byte, at) => (at % 4 === 3 ? 255 : byte)) } : image;
}

/** The faces of the walls that can be seen from a floor cell, as one mesh. Faces in a row are one long face. */
export function wallMesh(rows: readonly string[], images: readonly (Image | undefined)[]): Mesh {
  const [positions, uvs] = [0, 1].map(() => new Triples((length) => new Float64Array(length)));
  const corners = new Triples((length) => new Int32Array(length));
  const materialIndices: number[] = [];
  for (const [material, heading] of COMPASS.entries()) {
    const { across, down } = heading;
    // The viewer's right, as a step in the map.
    const [rightAcross, rightDown] = [-down, across];
    for (let row = 0; row < rows.length; row++) {
      for (let column = 0; column < rows[row].length; column++) {
        if (!facesWall(rows, column, row, heading) || facesWall(rows, column - rightAcross, row - rightDown, heading))
          continue;
        let length = 1;
        while (facesWall(rows, column + length * rightAcross, row + length * rightDown, heading)) length++;
        const first = positions.count;
        const [leftColumn, leftRow] = [column + (1 + across - rightAcross) / 2, row + (1 + down - rightDown) / 2];
        for (let corner = 0; corner < 4; corner++) {
          const along = corner < 2 ? 0 : length;
          positions.push(leftColumn + along * rightAcross, corner % 2, -(leftRow + along * rightDown));
          uvs.push(along, corner % 2, 0);
        }
        corners.push(first, first + 1, first + 2);
        corners.push(first + 2, first + 1, first + 3);
        if (materialIndices.push(material, material) > LIMITS.triangles) throw new TextError(beyondLimit("triangles"));
      }
    }
  }
  const indices = corners.filled();
  return {
    positions: { values: positions.filled(), indices },
    uvs: { values: uvs.filled(), indices },
    materials: COMPASS.map(({ across }, i) => ({
      texture: images[i] && opaque(images[i]),
      emit: across === 0 ? 1 : SIDE_SHADE,
    })),
    materialIndices: Int32Array.from(materialIndices),
  };
}

function facesWall(rows: readonly string[], column: number, row: number, { across, down }: Heading): boolean {
  const cell = cellAt(rows, column, row);
  return cell !== CELL.wall && cell !== CELL.outside && cellAt(rows, column + across, row + down) === CELL.wall;
}
