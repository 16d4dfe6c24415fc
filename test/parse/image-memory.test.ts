import { expect, test } from "vitest";
import { parseScene } from "../../src/index.js";
import { dataUri } from "../support/gltf.js";
import { gltfWithImages, PIXEL } from "../support/named-files.js";
import { CAMERA } from "../support/scenes.js";

async function countTextures(gltf, slot = "texture") {
  const { world } = await parseScene(JSON.stringify(gltf), { files: { "a.png": PIXEL } });
  const textures = world.shapes[0].mesh.materials.map((material) => material[slot]);
  expect(textures).not.toContain(undefined);
  return new Set(textures).size;
}

test.each([
  ["file", [{ uri: "a.png" }, { uri: "a.png" }, { uri: "./%61.png" }]],
  ["data: URI", [{ uri: dataUri(PIXEL) }, { uri: dataUri(PIXEL) }]],
  ["stretch of a buffer", [{ bufferView: 1 }, { bufferView: 1 }, { bufferView: 2 }]],
])("images that name one %s are one", async (_, images) => {
  const gltf = gltfWithImages(images, undefined, [["SCALAR", new Uint8Array(PIXEL)]]);
  gltf.bufferViews.push(gltf.bufferViews[1]);
  expect(await countTextures(gltf)).toBe(1);
});

test("specular-glossiness makes no image of its own, whatever its factors", async () => {
  const material = (index) => ({
    extensions: {
      KHR_materials_pbrSpecularGlossiness: { specularGlossinessTexture: { index }, glossinessFactor: index % 2 },
    },
  });
  expect(await countTextures(gltfWithImages(Array(6).fill({ uri: "a.png" }), material), "roughMap")).toBe(1);
});

/** Only a header, of 2^27 pixels, of which six reach the limit. */
function hugePng(number) {
  const header = Buffer.from([...PIXEL.subarray(0, 24), number]);
  header.writeUInt32BE(16_384, 16);
  header.writeUInt32BE(8192, 20);
  return header;
}

test.each([
  ["a glTF model", (names) => JSON.stringify(gltfWithImages(names.map((_, i) => ({ uri: dataUri(hugePng(i)) }))))],
  ["a scene", (names) => CAMERA + names.map((name) => `sp 0,0,5 1 9,9,9 texture=${name}\n`).join("")],
])("the images of %s are counted by their headers", async (_, textOf) => {
  const said = (count) => {
    const names = Array.from({ length: count }, (_, i) => `${i}.png`);
    const files = new Map(names.map((name, i) => [name, hugePng(i)]));
    return parseScene(textOf(names), { files }).then(String, ({ message }) => message);
  };
  expect(await said(6)).not.toContain("limit");
  expect(await said(7)).toContain("more pixels in its images than the limit of 805,306,368");
});
