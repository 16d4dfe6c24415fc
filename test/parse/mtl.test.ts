import { expect, test } from "vitest";
import { encodePng } from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { atCorners, inspectModel } from "../support/models.js";
import { draw, pixel } from "../support/pictures.js";

const SQUARE = "mtllib m.mtl\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const FACE = "f 1/1 2/2 3/3 4/4\n";
const BLENDER = "# Blender 3.4.1 MTL File: 'None'\n";
const png = (width, ...pixels) =>
  encodePng({ width, height: pixels.length / width, data: Uint8Array.from(pixels.flat()) });
const IMAGES = {
  "green.png": await png(1, [0, 200, 0, 255]),
  "gloss.png": await png(1, [0, 200, 0, 51]),
  "leaf.png": await png(2, [0, 200, 0, 255], [0, 200, 0, 0]),
  "grey.png": await png(1, [201, 201, 201, 255]),
  "normal.png": await png(2, [128, 128, 255, 255], [204, 128, 230, 255]),
  "four.png": await png(2, [10, 0, 0, 255], [20, 0, 0, 255], [30, 0, 0, 255], [40, 0, 0, 255]),
};
const filesWith = (lines, header = "") => ({
  "m.obj": `${SQUARE}usemtl a\n${FACE}`,
  "m.mtl": `${header}newmtl a\n${lines}`,
  ...IMAGES,
});
const near = (value) => expect.closeTo(value, 3);

test.each([
  ["Ks 1 1 1\nNs 50\nillum 1", "", { specular: 0 }],
  ["Tr 0.25\nillum 2", "", { opacity: 0.75 }],
  ["Ns 50", "", { specular: 0 }],
  ["Ks 1 1 1\nNs 0", "", { specular: 0 }],
  ["Ks 0.5\nNs 45", BLENDER, { specular: 0.25 }],
  [
    "Kd 0.2159 1 0\nKe 0.2159 0 0",
    BLENDER,
    { color: { red: near(128 / 255), green: 1 }, emit: 1, emitColor: { red: near(128 / 255) } },
  ],
  ["Kd xyz 0.4124 0.2126 0.0193", "", { color: { red: near(1), green: expect.closeTo(0, 2) } }],
  ["d 0.25\nNi 1.5\nillum 2", "", { opacity: 0.25, transparency: 0 }],
  ["d 0.25\nNi 1.45\nillum 9", BLENDER, { opacity: 0.25, transparency: 0 }],
  ["d 0.25\nNi 1.5", "", { transparency: 0.75 }],
  ["d 0.25\nillum 4", "", { transparency: 0.75, thin: true }],
  ["Tf 1 1 1", BLENDER, { transparency: 1 }],
  ["Pr 0.5\nPm 1", "", { rough: 0.5, metal: 1, shininess: 250 }],
  [
    "map_Pr grey.png\nmap_Pm -imfchan b grey.png",
    "",
    { roughMap: { width: 1 }, mappings: { metalMap: { channel: 2 } } },
  ],
  ["Ks 1\nNs 250\nPc 0.5\nPcr 0.1", "", { coat: 0.5, coatRough: 0.1, rough: 0.5, plastic: 1, specular: 0 }],
  ["Ps 2\nPr 0.8\nNs 250\nillum 1", "", { sheen: 1, rough: 0.8, plastic: 0 }],
  ["aniso 0.6", "", { brushed: 0.6, brushAngle: 0 }],
  ["aniso 0.6\nanisor 0.125", "", { brushAngle: 45 }],
  [
    "Pc 0\nmap_Pc grey.png\nmap_Pcr grey.png",
    "",
    { coat: 1, coatRough: 1, coatMap: { width: 1 }, coatRoughMap: { width: 1 } },
  ],
  ["Ps 0.5\nmap_Ps -imfchan g grey.png", "", { sheen: 0.5, mappings: { sheenMap: { channel: 1 } } }],
  ["map_aniso grey.png\nmap_anisor grey.png", "", { brushed: 1, brushAngle: 360, brushAngleMap: { width: 1 } }],
  ["map_Bump -bm 2 normal.png", "", { normal: { width: 2 }, bumpiness: 2 }],
  ["map_Bump grey.png", "", { bump: { width: 1 } }],
])("takes %j", async (lines, header, material) => {
  const { mesh, said } = await inspectModel(filesWith(lines, header));
  expect([said, mesh.materials[1]]).toMatchObject([[], material]);
});

test("varnish, sheen and brushing of no strength leave a material as it is", async () => {
  const plain = "Ks 0.5\nNs 250\nmap_Kd -s 2 2 four.png\n";
  const idle = "Pc 0\nPcr 0.03\nPs 0\naniso 0\nanisor 0.25\nmap_Pcr grey.png\nmap_anisor missing.png";
  expect(await inspectModel(filesWith(plain + idle, BLENDER))).toEqual(await inspectModel(filesWith(plain, BLENDER)));
});

test.each([
  ["Kd 1 0 0\nd 0", [0, 0, 255]],
  ["map_Kd gloss.png", [0, 200, 0]],
  ["map_Kd leaf.png", [0, 0, 255]],
  ["map_Kd green.png\nTr 1", [0, 200, 0]],
  ["map_Kd green.png\nmap_d green.png", [0, 200, 0]],
  ["map_Kd gloss.png\nmap_d gloss.png", [0, 40, 204]],
  ["Kd 0 0 0\nmap_d grey.png", [0, 0, 54]],
  ["Kd 0 0 0\nKe 0 0 0\nmap_Ke green.png", [0, 200, 0]],
  ["map_Kd -o 0.5 0 four.png", [10, 0, 0]],
  ["map_Kd -o 0 0.5 four.png", [40, 0, 0]],
  ["map_Kd -s 1 -1 1 four.png", [40, 0, 0]],
  ["map_Kd -o 0.5 0 -clamp on four.png", [20, 0, 0]],
])("the middle of the top right quarter of %j is %j", async (lines, expected) => {
  const scene = "A 1 255,255,255\nbg 0,0,255\nC 0.5,0.5,-2 0,0,1 1\nobj m.obj 0,0,0 9,9,9";
  expect(pixel(await draw(scene, { folder: folderWith(filesWith(lines)).root }))).toEqual(expected);
});

test("a # is part of a name, or else starts a comment", async () => {
  const uses = ["M #1", "M #2", "M #2 # again", "b", "c #3"].map((name) => `usemtl ${name}\n${FACE}`).join("");
  const mtl = "newmtl M #1\nNs 1\nnewmtl M #2\nNs 2\nnewmtl b # blue\nNs 3\nnewmtl c\nNs 4";
  const { mesh, said } = await inspectModel({ "m.obj": SQUARE + uses, "m.mtl": mtl });
  expect([said, mesh.materials.slice(1).map(({ shininess }) => shininess)]).toEqual([[], [1, 2, 2, 3, 4]]);
});

test.each(["1 0.2 0", "255 51 0"])("faces whose vertices have the colour %s are white under it", async (color) => {
  const obj = `v 0 0 1 1\n${["0 0 0", "1 0 0", "0 1 0"].map((at) => `v ${at} ${color}\n`).join("")}f 2 3 4\nf 1 2 3`;
  const { mesh } = await inspectModel({ "m.obj": obj });
  expect([atCorners(mesh.colors)[0], mesh.colors.indices[3]]).toEqual([[1, 0.2, 0], -1]);
  expect([...mesh.materialIndices].map((number) => mesh.materials[number].color?.red)).toEqual([1, undefined]);
});
