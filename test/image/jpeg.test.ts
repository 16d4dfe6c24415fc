import { expect, test, vi } from "vitest";
import { decodeImage, ImageError } from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { blocks, RGB_CODED, withOrientation, YCCK } from "../support/jpegs.js";
import { pixel } from "../support/pictures.js";
import { seeded } from "../support/random.js";
import { CAMERA, inspect } from "../support/scenes.js";

const SIX = blocks([
  [40, 80, 120],
  [160, 200, 240],
]);

/** The blocks of `SIX`, numbered from 1, row by row. */
const layout = (image) =>
  Array.from({ length: image.height / 8 }, (_, y) =>
    Array.from({ length: image.width / 8 }, (_, x) => Math.round(pixel(image, 8 * x, 8 * y)[0] / 40)).join(""),
  ).join(" ");

test.each([
  [1, "123 456"],
  [2, "321 654"],
  [3, "654 321"],
  [4, "456 123"],
  [5, "14 25 36"],
  [6, "41 52 63"],
  [7, "63 52 41"],
  [8, "36 25 14"],
  [9, "123 456"],
])("orientation %i gives %s, in either byte order", async (orientation, expected) => {
  for (const order of ["II", "MM"])
    expect(layout(await decodeImage(withOrientation(SIX, orientation, order)))).toBe(expected);
});

test("one file is upright for a scene, and as it is stored for an MTL", async () => {
  const { root } = folderWith({
    "a.jpg": withOrientation(SIX, 6),
    "m.mtl": "newmtl a\nmap_Kd a.jpg",
    "m.obj": "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3",
  });
  const { world } = await inspect(`${CAMERA}obj m.obj 0,0,0 9,9,9 texture=a.jpg`, { folder: root });
  const [{ material, mesh }] = world.shapes;
  expect([layout(material.texture), layout(mesh.materials[1].texture)]).toEqual(["41 52 63", "123 456"]);
});

test.each([
  ["RGB", RGB_CODED],
  ["YCCK", YCCK],
])("%s has its colours, with padding between segments too", async (_, file) => {
  const padded = file.toString("latin1").replace(/\xff[\xdb\xc0\xda]/g, "\0\0x\xff$&");
  for (const each of [file, Buffer.from(padded, "latin1")])
    expect(pixel(await decodeImage(each), 4, 4)).toEqual([200, 100, 50].map((level) => expect.closeTo(level, -0.5)));
});

test("pixels that are missing are not made up", () =>
  expect(decodeImage(Buffer.concat([SIX.subarray(0, -12), SIX.subarray(-2)]))).rejects.toThrow("damaged"));

test("a damaged file gives an image or an ImageError, and leaves no trace", async () => {
  const spies = [vi.spyOn(console, "log"), vi.spyOn(console, "error")];
  const random = seeded(1);
  for (let round = 0; round < 60; round++) {
    const file = withOrientation(RGB_CODED, 6);
    file[random.whole(file.length)] = random.whole(32);
    const result = await decodeImage(file).catch((error) => error);
    if (result instanceof Error) expect(result).toBeInstanceOf(ImageError);
    else expect(result.data).toHaveLength(4 * result.width * result.height);
  }
  expect([spies.flatMap(({ mock }) => mock.calls), "ImageData" in globalThis]).toEqual([[], false]);
});
