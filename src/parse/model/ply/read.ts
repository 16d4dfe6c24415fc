import { dirname } from "node:path";
import { WHITE } from "../../../math/color.js";
import type { Material } from "../../../shading/material.js";
import type { Mesh } from "../../../shapes/mesh.js";
import { quote } from "../../../text/diagnostic.js";
import { type InputFile, readHead } from "../../../text/file-system.js";
import { TextError } from "../../../text/lines.js";
import type { AssetLoader, Located, Reference } from "../../assets.js";
import { refuseOtherKind } from "../../failure.js";
import { beyondLimit, LIMITS } from "../../limits.js";
import { creasedNormals } from "../crease.js";
import { textureOf } from "../image-content.js";
import type { Model } from "../model.js";
import { guessUp } from "../up-axis.js";
import { colorsOf, faceUvs, saneNormals, vectorsOf, vertexUvs } from "./attributes.js";
import { checkCounts, readBody } from "./body.js";
import { cutFaces } from "./faces.js";
import { type Header, readHeader } from "./header.js";
import { weldSeams } from "./seams.js";
import { Table } from "./table.js";

const HEAD_BYTES = 2 ** 18;
const COLORS = [
  ["red", "green", "blue"],
  ["diffuse_red", "diffuse_green", "diffuse_blue"],
  ["r", "g", "b"],
];
const UVS = [
  ["s", "t"],
  ["u", "v"],
  ["texture_u", "texture_v"],
  ["texture_s", "texture_t"],
];

/** The tables of the vertices and of the faces. */
function meshTables(tables: readonly Table[], mostTriangles: number): [Table, Table] {
  const named = (wanted: string): Table | undefined =>
    tables.find(({ element: { name, count } }) => name === wanted && count > 0);
  const [vertices, faces] = [named("vertex"), named("face") ?? named("tristrips")];
  if (!vertices) throw new TextError("it has no vertices");
  if (!faces) throw new TextError("this is a cloud of points with no faces: make a mesh of it first, as MeshLab can");
  if (vertices.element.count > LIMITS.vertices) throw new TextError(beyondLimit("vertices"));
  if (faces.element.count > mostTriangles) throw new TextError(beyondLimit("triangles"));
  return [vertices, faces];
}

/** One for each `comment TextureFile`. */
function textureReferences({ comments }: Header, model: Located): Reference[] {
  const { file, place, atWorst } = model;
  return comments.flatMap(({ text, line }) => {
    const path = /^TextureFile\s+(.+)/i.exec(text)?.[1];
    const through = `mesh ${quote(model.path)}, line ${line}: `;
    return path === undefined ? [] : { path, place, folder: dirname(file), through, atWorst };
  });
}

/** One for each image, which is empty if that cannot be had. */
async function texturedMaterials(textures: readonly Reference[], assets: AssetLoader): Promise<Partial<Material>[]> {
  const materials: Partial<Material>[] = [];
  for (const reference of textures) {
    const image = await assets.image(reference, { ignoresOrientation: true });
    materials.push(image ? textureOf(image) : {});
  }
  return materials;
}

/** Reads a PLY file, text or binary. Throws a TextError for a damaged one, and for a cloud of points. */
export async function readPly(located: Located, file: InputFile, assets: AssetLoader): Promise<Model> {
  const { size } = file;
  if (size === 0) throw new TextError("the file is empty");
  refuseOtherKind(file, "a PLY model");
  const header = readHeader(readHead(file, HEAD_BYTES));
  const textures = textureReferences(header, located);
  for (const reference of textures) assets.mention(reference);
  const mostTriangles = LIMITS.triangles - assets.triangles;
  const tables = header.elements.map((element) => new Table(element));
  const [vertices, faces] = meshTables(tables, mostTriangles);
  checkCounts(header, size);

  const [xyz, corners] = [vertices.scalars(["x", "y", "z"]), faces.list("vertex_indices", "vertex_index")];
  if (!xyz) throw new TextError("its vertices lack the properties x, y and z");
  if (!corners) throw new TextError("its faces lack the list vertex_indices");
  const ownNormals = vertices.scalars(["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]);
  const [vertexColors, faceColors] = [vertices.scalars(...COLORS), faces.scalars(...COLORS)];
  const [st, texcoord, texnumber] = [vertices.scalars(...UVS), faces.list("texcoord"), faces.scalars(["texnumber"])];
  await readBody(file, header, tables);

  const points = vectorsOf(xyz);
  const triangles = cutFaces(
    corners,
    faces.element.name === "tristrips",
    points,
    mostTriangles,
    texcoord !== undefined,
  );
  if (triangles.faces.length === 0) throw new TextError("it has no face with at least 3 corners");
  const positions = weldSeams(points, triangles.vertices);
  assets.triangles += triangles.faces.length;

  const uvs = texcoord ? faceUvs(texcoord, corners, triangles) : st && vertexUvs(st, triangles);
  const textured = uvs ? await texturedMaterials(textures, assets) : [];
  // A scan that has both holds the same colours twice.
  const colors = textured.some(({ texture }) => texture) ? undefined : colorsOf(vertexColors, faceColors, triangles);
  const materials = colors ? [{ color: WHITE }] : [...textured, {}];
  const numberOf = (number: number): number => (number in textured ? number : materials.length - 1);
  const mesh: Mesh = {
    positions,
    normals: (ownNormals && saneNormals(ownNormals, points, triangles)) ?? creasedNormals(positions),
    uvs,
    colors,
    materials,
    materialIndices:
      texnumber && !colors ? triangles.faces.map((face) => numberOf(texnumber.values[3 * face])) : undefined,
  };
  const comments = header.comments.map(({ text }) => text).join("\n");
  return { parts: [{ mesh }], cameras: [], up: guessUp(comments, positions) };
}
