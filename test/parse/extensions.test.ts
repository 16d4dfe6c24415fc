import { expect, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { CAMERA, inspect, rgb } from "../support/scenes.js";

const IMAGES = { "a.ppm": "P3 1 1 255 1 1 1", "a_bump.ppm": "P3 2 1 255 1 1 1 2 2 2" };
const [RED, BLUE] = [rgb(200, 0, 0), rgb(0, 0, 9)];
const checkers = (...colors) => ({ pattern: { kind: "checkered", colors } });
const read = (tail, options) => inspect(`${CAMERA}sp 0,0,5 2 ${tail}`, { folder: folderWith(IMAGES).root, ...options });

test.each([
  ["checker 0,0,9 200,0,0", checkers(BLUE, RED), undefined],
  ["cb:0,0,9:200,0,0", checkers(BLUE, RED), undefined],
  ["cb:0,0,9", checkers(RED, BLUE), "the shape's colour and this one"],
  ["CHECKERBOARD", checkers(RED, rgb(255, 255, 255)), "black or white"],
  ["check 0,0,9 10", checkers(RED, BLUE), '"10" is ignored'],
  ["tx a.ppm bp a_bump.ppm", { texture: { width: 1 }, bump: { width: 2 } }, undefined],
  ['texture:"a.ppm" -n a_bump.ppm', { texture: { width: 1 }, normal: { width: 2 } }, undefined],
  ["a_bump.ppm", { bump: { width: 2 } }, "read as bump="],
  ["./a.ppm", { texture: { width: 1 } }, "read as texture="],
  ["spc:0.2,20", { specular: 0.2, shininess: 20 }, "read as specular=0.2 shininess=20"],
  ["ior:1.3 transparency:0.5", { ior: 1.3, transparency: 0.5 }, undefined],
  ["ref:1.2", { ior: 1.2 }, "read as ior=1.2"],
  ["ref:0.2", { reflect: 0.2 }, "read as reflect=0.2"],
  ["mirror rough=0.1", { reflect: 0.9, rough: 0.1 }, "read as reflect=0.9"],
  ["glass", { transparency: 0.9 }, "read as transparency=0.9"],
])("%s opens by default, and warns only of a guess", async (tail, material, guess) => {
  const { world, said } = await read(`200,0,0 ${tail}`);
  expect(world.shapes[0].material).toMatchObject(material);
  expect(said).toEqual(guess ? [expect.stringContaining(guess)] : []);
  expect((await read(`200,0,0 ${tail}`, { reading: "strict" })).said.join()).toContain("the subject has no attributes");
});

test("such a word may stand for the colour", async () => {
  const { world, said } = await read("glass");
  expect([world.shapes[0].material, said.length]).toEqual([{ color: rgb(255, 255, 255), transparency: 0.9 }, 2]);
});

test.each(["0.5", "wobble:3", "mir:7", "reflect 0.5", "mirorr", "tx missing.png"])(
  "%s is still an error",
  async (tail) => {
    expect((await read(`200,0,0 ${tail}`)).world).toBeUndefined();
  },
);
