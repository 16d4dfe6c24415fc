import { describe, expect, test } from "vitest";
import { draw, pixel, pixelsOff } from "../support/pictures.js";

const STAGE = "A 0.3 255,255,255\nC 0,3,-8 0,-0.3,1 60\nL 0,8,-6 0.7\n";
const TALL = { width: 60, height: 120 };

test.each([
  ["right-handed", "sp 2,0,0 2", "sp -2,0,0 2"],
  ["cylinder-base", "cy 0,0,0 0.6,0.8,0 1 2", "cy 0.6,0.8,0 0.6,0.8,0 1 2"],
  ["cone-base", "co 0,0,0 0,1,0 2 3", "co 0,3,0 0,-1,0 2 3"],
  ["double-cone", "co 0,0,0 0,1,0 1 4", "co 0,0,0 0,1,0 2 2 200,90,60\nco 0,0,0 0,-1,0 2 2"],
])("%s reads %s", async (convention, theirs, ours) => {
  const scene = (shape) => `${STAGE}${shape} 200,90,60`;
  const read = await draw(scene(theirs), { conventions: [convention] });
  expect(pixelsOff(read, await draw(scene(ours)))).toBe(0);
  expect(pixelsOff(read, await draw(scene(theirs)))).toBeGreaterThan(50);
});

test("vertical-fov measures the height", async () => {
  const scene = (fov) => `A 1 255,255,255\nC 0,0,0 0,0,1 ${fov}\nsp 0,1,4 2 255,0,0`;
  expect(
    pixelsOff(await draw(scene(90), { ...TALL, conventions: ["vertical-fov"] }), await draw(scene(53.130102), TALL)),
  ).toBe(0);
});

test("open-cylinders can be seen through", async () => {
  const scene = "A 1 255,255,255\nC 0,0,-5 0,0,1 40\ncy 0,0,0 0,0,1 2 4 255,0,0";
  const open = await draw(scene, { conventions: ["open-cylinders"] });
  expect([pixel(open), pixel(open, 85, 50), pixel(await draw(scene))]).toEqual([
    [0, 0, 0],
    [255, 0, 0],
    [255, 0, 0],
  ]);
});

describe("the dialect with a camera of four fields", () => {
  test("has radii, bases, finishes, a range and a sky, also on lines before the camera", async () => {
    const theirs = `A 0.4 90,120,250\nsp 2,1,0 1 0.2 0.5 200,0,0\nL 0,30,9 1 255,255,255\nL 3,3,3 0.5 255,255,255 2
      C 0,3,9 0,-0.3,-1 0,1,0 60\npl 0,0,0 0,1,0 0 0.1 0,200,0\ncy -2,0,0 0,1,0 3 0.5 0 0 0,0,200
      cu 0,1,-2 0,1,0 1,0.5,0 2 1 3 0 0 200,200,0`;
    const ours = `A 0.4 90,120,250\nbg 90,120,250\nsp 2,1,0 2 200,0,0 rough=0.2 reflect=0.5\nL 0,30,9 1 range=20\nL 3,3,3 0.5 range=2
      C 0,3,9 0,-0.3,-1 60\npl 0,0,0 0,1,0 0,200,0 reflect=0.1\ncy -2,1.5,0 0,1,0 1 3 0,0,200\nbox 0,1,-2 3,2,1 200,200,0`;
    expect(pixelsOff(await draw(theirs), await draw(ours, { conventions: ["right-handed"] }))).toBe(0);
  });

  test.each([
    ["0,1,0", 1],
    ["0,-1,0", 2],
    ["-1,0,0", 3],
    ["1,0,0", 4],
    ["0,0,1", 5],
    ["0,0,-1", 6],
  ])("colours the face of a cube towards %s", async (direction, red) => {
    const cube = "cu 0,0,0 0,1,0 0,0,1 2 4 6 0 0 1,0,0 2,0,0 3,0,0 4,0,0 5,0,0 6,0,0";
    expect(pixel(await draw(`A 1 255,255,255\nC 0,0,0 ${direction} 1,1,1 60\n${cube}`))).toEqual([red, 0, 0]);
  });
});
