import { describe, expect, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { CAMERA, inspect } from "../support/scenes.js";

const ppm = (level) => `P3 1 1 255 ${level} 0 0`;
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3";
const LFS = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n";
const IMAGES = {
  "wall.ppm": ppm(1),
  "Maps/wall.ppm": ppm(2),
  "cafe\u0301.ppm": ppm(3),
  "wall #2.ppm": ppm(4),
  "old wall.ppm": ppm(5),
  "Maps/floor.ppm": ppm(6),
  plain: ppm(7),
};

const read = (text, files, reading) => inspect(CAMERA + text, { folder: folderWith(files).root, reading });
const textured = (path, files, reading) => read(`sp 0,0,0 1 1,2,3 texture=${path}`, files, reading);
const withLibrary = (name, files, reading) =>
  read("obj m.obj 0,0,0 9,9,9", { "m.obj": `mtllib ${name}\n${TRIANGLE}`, ...files }, reading);
const using = (name) => (name ? [expect.stringMatching(`warning: .*using "${name}"$`)] : []);

describe.each([
  ["Wall.PPM", 1, "wall.ppm"],
  ["./maps\\WALL.ppm", 2, "Maps/wall.ppm"],
  ["caf\u00e9.ppm", 3, "cafe\u0301.ppm"],
  ["C:\\work\\wall.ppm", 1, "wall.ppm"],
  ["/home/ann/maps/wall.ppm", 2, "Maps/wall.ppm"],
  ["D:/floor.ppm", 6, "Maps/floor.ppm"],
  ["“old wall.ppm”", 5, "old wall.ppm"],
  ["‘wall.ppm’", 1, "wall.ppm"],
  ["wall #2.ppm", 4, undefined],
  ["plain #2.ppm", 7, "plain"],
])("%s is found", (path, level, name) => {
  test("by a scene", async () => {
    const { world, said } = await textured(`${path} reflect=0.5 # note`, IMAGES);
    const { texture, reflect } = world.shapes[0].material;
    expect([texture.data[0], reflect, said]).toEqual([level, 0.5, using(name)]);
  });

  test("by an MTL", async () => {
    const { world, said } = await withLibrary("a.mtl", {
      ...IMAGES,
      "a.mtl": `newmtl a\nmap_Kd ${path} -s 2 3 # b.png`,
    });
    const { texture, tiles } = world.shapes[0].mesh.materials[1];
    expect([texture.data[0], tiles, said]).toEqual([level, [2, 3], using(name)]);
  });

  test("by a map", async () => {
    const map = `NO ${path}\nSO wall.ppm\nWE wall.ppm\nEA wall.ppm\nF 1,2,3\nC 1,2,3\n111\n1N1\n111`;
    expect((await inspect(map, { folder: folderWith(IMAGES).root })).said).toEqual(using(name));
  });
});

test.each([
  "-colorspace sRGB old wall.ppm",
  "-fast old wall.ppm",
  "old wall.ppm -type sphere",
  "-a b -bm 1 -c d old wall.ppm",
])("an MTL's %s is found", async (rest) => {
  const { said } = await withLibrary("a.mtl", { ...IMAGES, "a.mtl": `newmtl a\nmap_Kd ${rest}` });
  expect(said).toEqual(using("old wall.ppm"));
});

test.each([
  ["A.MTL", "a.mtl"],
  ["C:\\my work\\a.mtl", "a.mtl"],
  ['"a.mtl"', "a.mtl"],
  ["a #2.mtl # note", undefined],
  ["a.mtl # b.mtl", undefined],
])("mtllib %s is found", async (path, name) => {
  const { world, said } = await withLibrary(path, { "a.mtl": "newmtl a\nNs 7", "a #2.mtl": "newmtl a\nNs 7" });
  expect([world.shapes[0].mesh.materials[1].shininess, said]).toEqual([7, using(name)]);
});

test("a mesh may have a # in its name, and a comment may name a file", async () => {
  const files = { ...IMAGES, "m #2.obj": TRIANGLE.replace("usemtl a", "") };
  expect((await read("obj m #2.obj 0,0,0 9,9,9 texture=wall.ppm #old.ppm", files)).said).toEqual([]);
});

test("the exact name above wins over a like one beside the scene", async () => {
  const folder = folderWith({ "a.ppm": ppm(1), "in/A.ppm": ppm(2) }).path("in");
  const { world, said } = await inspect(`${CAMERA}sp 0,0,0 1 1,2,3 texture=a.ppm`, { folder });
  expect([world.shapes[0].material.texture.data[0], said]).toEqual([1, []]);
});

test("two candidates are an error that names both", async () => {
  const files = { "a/x.ppm": ppm(1), "b/x.ppm": ppm(2) };
  expect((await textured("C:/x.ppm", files)).said).toEqual([expect.stringMatching('error: .*"a/x.ppm" or "b/x.ppm"')]);
  expect((await textured("C:/x.ppm", files, "lenient")).world).toBeDefined();
});

test("--strict takes only the path as it is written", async () => {
  const map = "NO Wall.ppm\nSO wall.ppm\nWE wall.ppm\nEA wall.ppm\nF 1,2,3\nC 1,2,3\n111\n1N1\n111";
  const { said } = await inspect(map, { folder: folderWith(IMAGES).root, reading: "strict" });
  expect(said).toEqual([expect.stringMatching('error: .*could be "wall.ppm"')]);
});

test("a bad file that was searched for is no worse than a missing one", async () => {
  expect((await textured("A.ppm", { "a.ppm": "P6 9 9 255 x" }, "lenient")).world).toBeDefined();
  for (const line of ["Kd red", "map_Kd none.png"])
    expect((await withLibrary("A.mtl", { "a.mtl": `newmtl a\n${line}` })).world).toBeDefined();
});

test.each([
  ["a.png", LFS, "a Git LFS pointer"],
  ["a", "GIF89a\x01\0", "a GIF picture"],
  ["a", "II*\0\x08", "a TIFF picture"],
  ["a", "v/1\x01\x02\0", "an OpenEXR picture"],
  ["a", "8BPS\0\x01", "a Photoshop document"],
  ["a", "\xabKTX 11\xbb\r\n", "a KTX 1 texture"],
  ["a", "DDS |\0\0\0", "a DDS texture"],
  ["a", "glTF\x02\0\0\0", "a glTF model"],
  ["a", '{\n "asset": {}}', "a glTF model"],
  ["a", "solid a\n facet normal 0 0 1", "an STL model"],
  ["a", "ply\nformat ascii 1.0", "a PLY model"],
  ["a", "Kaydara FBX Binary  \0", "an FBX model"],
  ["a", "BLENDER-v304", "a Blender file"],
  ["a", "PK\x03\x04", "a zip archive"],
  ["a.obj", "\n\n<!doctype html>", "a web page"],
])("%s holding %j is called %s, as an image and as a mesh", async (name, content, kind) => {
  const { said } = await read(`sp 0,0,0 1 1,2,3 texture=${name}\nobj ${name} 0,0,0 9,9,9`, {
    [name]: Buffer.from(content, "latin1"),
  });
  expect(said).toEqual(
    ["image", "mesh"].map((role) => expect.stringContaining(`error: ${role} "${name}": this is ${kind}`)),
  );
});

test("a Git LFS pointer in place of an MTL file is a warning", async () => {
  expect((await withLibrary("a.mtl", { "a.mtl": LFS })).said).toEqual([
    expect.stringMatching("warning: .*this is a Git LFS pointer"),
  ]);
});
