import { expect, test } from "vitest";
import { decodeBytes } from "../../src/image/read.js";
import { decodeImage, encodePng } from "../../src/index.js";
import { gltfWith } from "../support/gltf.js";
import { ETC1S, UASTC_FLAT, UASTC_ZSTD } from "../support/ktx2s.js";
import { inspectModel } from "../support/models.js";
import { imageOf } from "../support/pictures.js";

function patched(file: Buffer, at: number, ...bytes: number[]): Buffer {
  const copy = Buffer.from(file);
  copy.set(bytes, at);
  return copy;
}

const descriptorOf = (file: Buffer): number => file.readUInt32LE(48);
const DAMAGED = patched(UASTC_ZSTD, UASTC_ZSTD.readUInt32LE(80), 0, 0, 0, 0);

test.each([
  ["ETC1S", ETC1S, 6, [200, 100, 50, 255], [20, 60, 220, 102]],
  ["UASTC with Zstandard", UASTC_ZSTD, 0, [200, 100, 50, 255], [20, 60, 220, 102]],
  ["plain UASTC", UASTC_FLAT, 0, [200, 100, 50, 255], [200, 100, 50, 255]],
  ["red and green ETC1S", patched(ETC1S, descriptorOf(ETC1S) + 47, 4), 6, [200, 255, 0, 255], [20, 102, 0, 255]],
])("%s gives the pixels that were encoded", async (_, file, tolerance, top, bottom) => {
  const { width, height, data } = await decodeImage(file);
  expect([width, height, data.length]).toEqual([7, 8, 224]);
  const errors = [...data].map((level, at) => Math.abs(level - (at < 112 ? top : bottom)[at % 4]));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
});

test.each([
  ["the KTX2 file is cut short", ETC1S.subarray(0, 60)],
  ["the KTX2 file is cut short", UASTC_ZSTD.subarray(0, -1)],
  ["the KTX2 file is damaged", DAMAGED],
  ["holds neither ETC1S nor UASTC", patched(UASTC_FLAT, descriptorOf(UASTC_FLAT) + 12, 1)],
  ["Vulkan's format 43", patched(UASTC_FLAT, 12, 43)],
  ["a cube map", patched(UASTC_FLAT, 36, 6)],
  ["beyond the limit", patched(UASTC_FLAT, 22, 1)],
])("a bad file is refused: %s", (message, file) => expect(decodeImage(file)).rejects.toThrow(message));

test("pixels are counted before they are decoded", async () => {
  const reserve = (pixels: number): never => {
    throw new Error(`no room for ${pixels}`);
  };
  await expect(decodeBytes(DAMAGED, { reserve })).rejects.toThrow("no room for 56");
});

test.each([
  ["its KTX2 image", ETC1S, 7, []],
  ["the plain image in place of a damaged one", DAMAGED, 1, [expect.stringMatching(/warning: .*KTX2 file is damaged/)]],
])("a glTF texture uses %s", async (_, file, width, warnings) => {
  const model = gltfWith({
    extensionsRequired: ["KHR_texture_basisu"],
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } } }],
    textures: [{ extensions: { KHR_texture_basisu: { source: 0 } }, source: 1 }],
    images: [{ uri: "a.ktx2" }, { uri: "a.png" }],
  });
  const png = await encodePng(imageOf([[[1, 2, 3]]]));
  const { mesh, said } = await inspectModel({ "m.gltf": JSON.stringify(model), "a.ktx2": file, "a.png": png });
  expect(mesh.materials[0].texture.width).toBe(width);
  expect(said).toEqual(warnings);
});

test("files that are decoded at once do not spoil each other", async () => {
  const alone = await decodeImage(UASTC_ZSTD);
  const outcomes = await Promise.allSettled([ETC1S, UASTC_ZSTD, DAMAGED, UASTC_ZSTD].map((file) => decodeImage(file)));
  expect(outcomes.slice(1).map(({ value }) => value)).toEqual([alone, undefined, alone]);
});

test("bad images are reported in the order of their materials, though the later fails sooner", async () => {
  const model = gltfWith({
    materials: [{ pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, normalTexture: { index: 1 } }],
    textures: [{ source: 0 }, { source: 1 }],
    images: [{ uri: "slow.ktx2" }, { uri: "quick.ktx2" }],
  });
  const files = { "m.gltf": JSON.stringify(model), "slow.ktx2": DAMAGED, "quick.ktx2": ETC1S.subarray(0, 60) };
  const { said } = await inspectModel(files);
  expect(said).toEqual([expect.stringContaining("slow.ktx2"), expect.stringContaining("quick.ktx2")]);
});
