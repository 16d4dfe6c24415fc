import { expect, test } from "vitest";
import { readScene, render } from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { CAMERA, inspect, rgb } from "../support/scenes.js";

const FACES = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nusemtl blue\nf 1 3 4\n";
const FILES = {
  "bare.obj": FACES.replace("usemtl blue\n", ""),
  "mixed.obj": `mtllib a.mtl\n${FACES}`,
  "blue.obj": `mtllib a.mtl\nusemtl blue\n${FACES}`,
  "a.mtl": "newmtl blue\nKd 0 0 1\n",
  "green.ppm": "P3 2 1 255 0 255 0 0 255 0",
  "plain.rt": `${CAMERA}sp 0,0,5 1 9,9,9`,
  "sky.rt": `${CAMERA}bg 1,2,3`,
};
const read = (name, options = {}, more = {}) => readScene(name, { files: { ...FILES, ...more }, ...options });
const said = async (...words) => (await read(...words)).warnings.map(({ message }) => message);

test.each(["255,136,0", "255, 136, 0", "#ff8800", "FF8800", "#f80"])("a set line takes the colour %s", async (text) => {
  const { world, said } = await inspect(`${CAMERA}set background=${text} seed=2 # gi`);
  expect([world.settings, said]).toEqual([{ background: rgb(255, 136, 0), seed: 2 }, []]);
});

test("color is for faces with none of their own, and the option wins over the folder", async () => {
  const config = { ".minirtrc": "set color=#00ff00" };
  const colorOf = async (options) => (await read("mixed.obj", options, config)).world.shapes[0].material.color;
  expect(await colorOf({})).toEqual(rgb(0, 255, 0));
  expect(await colorOf({ color: "255,120,0" })).toEqual(rgb(255, 120, 0));
  expect(await said("mixed.obj", { color: rgb(1, 2, 3) })).toEqual([]);
});

test("no-shadow takes the floor that catches a shadow, and no other plane", async () => {
  expect((await read("bare.obj", { shadow: false })).world.shapes.map(({ kind }) => kind)).toEqual(["mesh"]);
  const { world } = await inspect(`${CAMERA}set no-shadow\npl 0,0,0 0,1,0 0,0,0 catcher=1\npl 0,0,9 0,0,1 1,2,3`);
  expect(world.shapes.map(({ line }) => line)).toEqual([4]);
});

test("a green environment lights a white model green, before the studio's own backdrop", async () => {
  const { world, files } = await read("bare.obj", { environment: "green.ppm", color: "#fff", shadow: false });
  expect(files).toContain("green.ppm");
  const { data } = await render(world, { width: 16, height: 16, threads: 1, tonemap: "none", denoise: false });
  const pixels = Array.from({ length: 256 }, (_, at) => [...data.subarray(4 * at, 4 * at + 3)]);
  expect(pixels[0]).toEqual([248, 250, 253]);
  expect(pixels.filter(([red, green, blue]) => red + blue === 0 && green > 200).length).toBeGreaterThan(20);
});

test("an environment's path starts where it is written", async () => {
  const more = { "sub/a.obj": FILES["bare.obj"], "sub/green.ppm": FILES["green.ppm"] };
  const used = async (...words) => (await read(...words)).files.filter((file) => file.endsWith(".ppm"));
  expect(await used("sub/a.obj", { environment: "green.ppm" }, more)).toEqual(["green.ppm"]);
  expect(await used("sub/a.obj", {}, { ...more, ".minirtrc": "set environment=green.ppm" })).toEqual(["green.ppm"]);
  const quoted = { "sub/a.rt": `${CAMERA}set environment="a, #1.ppm" gi`, "sub/a, #1.ppm": FILES["green.ppm"] };
  expect(await used("sub/a.rt", {}, quoted)).toEqual(["sub/a, #1.ppm"]);
});

test("an environment outside the root is refused, wherever it is named", async () => {
  const folder = folderWith({
    "green.ppm": FILES["green.ppm"],
    "in/plain.rt": CAMERA,
    "in/own.rt": `${CAMERA}set environment=../green.ppm`,
    "in/sub/plain.rt": CAMERA,
    "in/sub/.minirtrc": "set environment=../../green.ppm",
  });
  const named = { "plain.rt": folder.path("green.ppm"), "own.rt": undefined, "sub/plain.rt": undefined };
  for (const [name, environment] of Object.entries(named)) {
    const path = folder.path(`in/${name}`);
    expect((await readScene(path, { environment })).world.background.texture.width).toBe(2);
    await expect(readScene(path, { environment, root: folder.path("in") })).rejects.toThrow("--root");
  }
});

test.each([
  ["blue.obj", { color: "#f00" }, "--color has no effect: every face"],
  ["plain.rt", { color: "#f00" }, "--color has no effect: it is for a model"],
  ["plain.rt", { shadow: false }, "--no-shadow has no effect"],
  ["plain.rt", { up: "z" }, "--up is for a model"],
  ["bare.obj", { conventions: ["background=ffffff"] }, "--convention has no effect"],
  ["sky.rt", { conventions: ["background=ffffff"] }, "--convention background= has no effect"],
  ["bare.obj", { environment: "green.ppm", gi: false }, "--environment shows only in metal and glass"],
])("%s says that %j is in vain", async (name, options, message) => {
  expect(await said(name, options)).toEqual([expect.stringContaining(message)]);
});

test("a scene's own idle setting is named with its line, and a folder's passes in silence", async () => {
  expect((await inspect(`${CAMERA}set no-shadow`)).said).toEqual([expect.stringMatching(/^2: warning: no-shadow has/)]);
  const config = { ".minirtrc": "set color=#f00 no-shadow convention=z-up" };
  expect([await said("plain.rt", {}, config), await said("blue.obj", {}, config)]).toEqual([[], []]);
});
