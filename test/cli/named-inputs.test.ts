import { expect, test } from "vitest";
import { inspectScene } from "../../src/parse/inspect.js";
import { MINIRT, minirt, run } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { gltfWith } from "../support/gltf.js";
import { gltfWithImages, MTL, OBJ, PIXEL, plyWith } from "../support/named-files.js";
import { CAMERA } from "../support/scenes.js";

const OCCLUDED = JSON.stringify(gltfWithImages([{ uri: "a.png" }], (index) => ({ occlusionTexture: { index } })));
const objWith = (mtl, more = "") => ({ "a.obj": `mtllib a.mtl\n${OBJ}${more}`, "a.mtl": MTL + mtl });

test.each([
  ["an unused image", { "a.gltf": JSON.stringify(gltfWithImages([{ uri: "a.png" }], () => ({}))) }],
  ["a spare buffer", { "a.gltf": JSON.stringify(gltfWith({ buffers: [...gltfWith().buffers, { uri: "a.png" }] })) }],
  ["an extension", { "a.gltf": JSON.stringify(gltfWith({ extensions: { X_y: { clips: [{ uri: "%61.png" }] } } })) }],
  ["a damaged glTF", { "a.gltf": JSON.stringify({ images: [{ uri: "a.png" }] }) }],
  ...["map_Ka", "map_Ns -s 2 2", "disp", "decal", "refl -type sphere"].map((word) => [word, objWith(`${word} a.png`)]),
  ["an unused MTL material", objWith("newmtl b\nmap_Kd a.png")],
  ["a damaged MTL file", objWith("Kd red\nmap_Ka a.png")],
  ["a damaged OBJ file", objWith("map_Kd a.png", "v x\n")],
  ["a PLY file with no coordinates for it", { "a.ply": plyWith("a.png").replace("float s", "float q") }],
  ["an unused material", { "a.rt": `${CAMERA}mat spare texture=a.png` }],
])("a file that is named but not read counts as an input: %s", async (_, files) => {
  const folder = folderWith({ ...files, "a.png": PIXEL });
  const inspection = await inspectScene({ path: folder.path(Object.keys(files)[0]) });
  expect(inspection.files).toContain(folder.path("a.png"));
  expect(inspection.filesRead).not.toContain(folder.path("a.png"));
});

const sceneNaming = (image) => `${CAMERA}sp 0,0,5 1 9,9,9 texture=${image}`;

test.each([
  ["a.gltf", "a.png"],
  ["a.rt b.rt", "a-0002.png"],
  ["a.rt b.rt --camera all", "a-1-0002.png"],
  ["a.rt b.rt -o out", "out/a-0001.png"],
  ["a.rt -", "a-0002.png"],
])("minirt %s leaves %s as it is", (line, image) => {
  const scenes = { "a.rt": `${CAMERA}set frames=2`, "b.rt": sceneNaming(image), "a.gltf": OCCLUDED };
  const folder = folderWith({ ...scenes, [image]: PIXEL });
  const { status, stderr, json } = minirt(folder, `${line} -r 2 2 -j 1 --json`, { input: sceneNaming(image) });
  expect(folder.read(image)).toEqual(PIXEL);
  expect([status, stderr + json()[0].diagnostics.at(-1).message]).toEqual([1, expect.stringContaining("is an input")]);
  expect(json().slice(1)).toMatchObject(line === "a.gltf" ? [] : [{ ok: true }]);
});

test("--timeout also ends a scene that is read ahead for its inputs", () => {
  const folder = folderWith({ "a.rt": CAMERA, "a.png": PIXEL });
  const line = 'mkfifo p.rt; exec 5<>p.rt; exec "$0" "$1" a.rt p.rt -r 2 2 -j 1 --json --timeout 2';
  expect(run(folder, ["bash", "-c", line, process.execPath, MINIRT], { timeout: 20_000 }).json()).toMatchObject([
    { ok: true },
    { ok: false, diagnostics: [{ message: expect.stringContaining("--timeout") }] },
  ]);
});
