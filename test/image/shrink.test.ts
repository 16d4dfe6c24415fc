import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { decodeBytes } from "../../src/image/read.js";
import { shrink, shrunkSize } from "../../src/image/shrink.js";
import { seeded } from "../support/random.js";

const [WIDTH, HEIGHT] = [16_387, 3];

/** By brute force. */
function halved({ width, height, data }) {
  const across = Math.ceil(width / 2);
  return Uint8Array.from({ length: 4 * across * Math.ceil(height / 2) }, (_, at) => {
    const [x, y] = [2 * ((at >> 2) % across), 2 * Math.floor((at >> 2) / across)];
    const places = [0, 1, 2, 3].map((i) => [x + (i & 1), y + (i >> 1)]).filter(([x, y]) => x < width && y < height);
    return Math.round(places.reduce((sum, [x, y]) => sum + data[4 * (y * width + x) + (at & 3)], 0) / places.length);
  });
}

test.each([
  [6, 8],
  [2, 8],
  [0, 8],
  [4, 16],
  [2, 16],
])("a PNG of colour type %i and depth %i that is too wide is averaged", async (colorType, bitDepth) => {
  const { whole } = seeded(colorType);
  const levels = Array.from({ length: 4 * WIDTH * HEIGHT }, () => whole(256));
  const data =
    bitDepth === 8 ? Buffer.from(levels) : Buffer.from(Uint16Array.from(levels, (each) => 257 * each).buffer);
  const file = PNG.sync.write({ width: WIDTH, height: HEIGHT, data }, { colorType, bitDepth, filterType: 4 });
  const image = await decodeBytes(file, { onShrink: () => {} });
  const expected = halved(PNG.sync.read(file));
  expect([image.width, image.height]).toEqual([8194, 2]);
  expect(image.data.some((level, at) => Math.abs(level - expected[at]) > (bitDepth === 8 ? 0 : 1))).toBe(false);
  await expect(decodeBytes(file)).rejects.toThrow("beyond the limit");
});

test("the factor is the least power of two that is enough", () => {
  expect(shrunkSize(16_384, 16_384)).toEqual({ width: 8192, height: 8192, factor: 2 });
  expect(shrunkSize(40_000, 10)).toEqual({ width: 10_000, height: 3, factor: 4 });
});

test("radiances are averaged as light", () => {
  const data = new Uint8Array(4 * 16_386);
  data.set([128, 0, 0, 130, 128, 0, 0, 128]);
  expect([...shrink({ width: 16_386, height: 1, data, isRadiance: true }).data.subarray(0, 4)]).toEqual([
    80, 0, 0, 130,
  ]);
});
