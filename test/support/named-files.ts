import { PNG } from "pngjs";
import { gltfWith, TRIANGLE } from "./gltf.js";
import { CAMERA } from "./scenes.js";

export const PIXEL = PNG.sync.write({ width: 1, height: 1, data: Buffer.from([9, 8, 7, 255]) });
export const OBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n";
export const MTL = "newmtl a\nKd 1 0 0\n";

export const plyWith = (texture) => `ply
format ascii 1.0
comment TextureFile ${texture}
element vertex 3
${[..."xyzst"].map((name) => `property float ${name}`).join("\n")}
element face 1
property list uchar int vertex_indices
end_header
0 0 0 0 0
1 0 0 1 0
0 1 0 0 1
3 0 1 2
`;

/** A triangle for each image. */
export function gltfWithImages(
  images,
  material = (index) => ({ pbrMetallicRoughness: { baseColorTexture: { index } } }),
  arrays = [],
) {
  const primitives = images.map((_, material) => ({ attributes: { POSITION: 0 }, material }));
  const textures = images.map((_, source) => ({ source }));
  return gltfWith({ images, textures, materials: images.map((_, i) => material(i)), meshes: [{ primitives }] }, arrays);
}

const mapWith = (lines) => `${lines}\nSO 1,1,1\nWE 1,1,1\nEA 1,1,1\nC 2,2,2\n\n1111\n1N01\n1111\n`;

/** Each way in which a file names another: the named file's content, and the files that name it. The first is read. */
export const NAMINGS = {
  texture: [PIXEL, (path) => ({ "a.rt": `${CAMERA}sp 0,0,5 1 9,9,9 texture=${path}` })],
  panorama: [PIXEL, (path) => ({ "a.rt": `${CAMERA}bg 0,0,0 texture=${path}` })],
  include: ["mat red reflect=0.1\n", (path) => ({ "a.rt": `${CAMERA}include ${path}` })],
  mesh: [OBJ.replace("usemtl a\n", ""), (path) => ({ "a.rt": `${CAMERA}obj ${path} 0,0,5 9,9,9` })],
  "a map's wall": [PIXEL, (path) => ({ "a.cub": mapWith(`NO ${path}\nF 3,3,3`) })],
  "a map's floor": [PIXEL, (path) => ({ "a.cub": mapWith(`NO 1,1,1\nF ${path}`) })],
  mtllib: [MTL, (path) => ({ "a.obj": `mtllib ${path}\n${OBJ}` })],
  "an MTL map": [PIXEL, (path) => ({ "a.obj": `mtllib a.mtl\n${OBJ}`, "a.mtl": `${MTL}map_Kd ${path}` })],
  "a PLY texture": [PIXEL, (path) => ({ "a.ply": plyWith(path) })],
  "a glTF image": [PIXEL, (uri) => ({ "a.gltf": JSON.stringify(gltfWithImages([{ uri }])) })],
  "a glTF buffer": [
    Buffer.from(new Float32Array(TRIANGLE).buffer),
    (uri) => ({ "a.gltf": JSON.stringify(gltfWith({ buffers: [{ uri }] })) }),
  ],
};
