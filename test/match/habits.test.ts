import { expect, test } from "vitest";
import { compare } from "../../src/image/compare.js";
import { Canvas, encodePng } from "../../src/index.js";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { inWindow, PLAIN, renderAsStudent, sceneText } from "./student.js";

const [WIDTH, HEIGHT] = [228, 142];
const SHAPES = [
  { kind: "sp", at: [-3, 0, 0], size: 3, color: [255, 40, 40] },
  { kind: "sp", at: [1, -1, -3], size: 1.5, color: [240, 220, 30] },
  { kind: "cy", at: [4, 0, 1], axis: [0.6, 0.8, 0], size: 2, height: 4, color: [40, 200, 80] },
];
const FLOATING = {
  ambient: 0.2,
  camera: { eye: [0, 3, -14], aim: [0, -0.196, 0.981], fov: 60 },
  light: { at: [-8, 10, -8], ratio: 0.7, color: [255, 255, 255] },
  shapes: SHAPES,
};
const FLOORED = {
  ...FLOATING,
  shapes: [...SHAPES, { kind: "pl", at: [0, -2, 0], axis: [0, 1, 0], color: [90, 140, 220] }],
};

const drawn = (scene, habits) => renderAsStudent(scene, { ...PLAIN, ...habits }, WIDTH, HEIGHT);

async function matched(scene, { width, height, data }) {
  const folder = folderWith({ "a.rt": sceneText(scene), "shot.png": await encodePng(new Canvas(width, height, data)) });
  const { json, stderr } = minirt(folder, "match a.rt shot.png --json");
  return { ...json()[0], words: stderr, folder };
}

function expectRedrawn({ folder, set }, picture) {
  folder.write("b.rt", folder.read("a.rt") + set);
  minirt(folder, `b.rt -r ${WIDTH} ${HEIGHT}`);
  expect(compare(folder.png("b.png"), picture, 2).differing).toBeLessThan(0.002 * WIDTH * HEIGHT);
}

test("a background's colour is a free choice, and is redrawn as seen", async () => {
  const picture = drawn(FLOATING, { sky: () => [10, 180, 240], gamma: 2.2 });
  const match = await matched(FLOATING, inWindow(picture, 14, 0));
  expect(match).toMatchObject({ departures: [], set: expect.stringContaining("background=0ab4f0") });
  expect(match.choices).toContain("the background has the colour 10,180,240");
  expect(match.words).toContain("follows the subject");
  expectRedrawn(match, picture);
});

test("a sky that fades fits, and is all that remains", async () => {
  const match = await matched(FLOATING, drawn(FLOATING, { sky: ([, y]) => [160 - 200 * y, 200 - 100 * y, 255] }));
  expect(match).toMatchObject({ ok: true, departures: [], remaining: [{ kind: "background" }] });
});

test("missing shadows are a departure", async () => {
  const picture = drawn(FLOORED, { noShadows: true });
  const match = await matched(FLOORED, picture);
  expect(match).toMatchObject({ explained: true, departures: [expect.stringContaining("cast no shadows")] });
  expectRedrawn(match, picture);
});

test("a shadow in the wrong place is not said to follow the subject", async () => {
  const match = await matched(FLOORED, drawn({ ...FLOORED, light: { ...FLOORED.light, at: [-5, 10, -8] } }, {}));
  expect(match).toMatchObject({ ok: true, explained: false, departures: [], faults: [] });
  expect(match.words).not.toContain("follows the subject");
});

test("cylinders of twice the length are a departure", async () => {
  const picture = drawn(FLOATING, { longCylinders: true });
  const match = await matched(FLOATING, picture);
  expect(match.departures).toEqual([expect.stringContaining("cylinders are twice as long")]);
  expectRedrawn(match, picture);
});

test("a title bar in the colour of the background is found by its title", async () => {
  const match = await matched(FLOATING, inWindow(drawn(FLOATING, { rightHanded: true }), 17, 0, [0, 0, 0]));
  expect(match).toMatchObject({ explained: true, departures: [], crop: { x: 0, y: 17, width: WIDTH, height: HEIGHT } });
});
