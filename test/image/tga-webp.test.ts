import { expect, test } from "vitest";
import { ImageError } from "../../src/image/image.js";
import { decodeBytes } from "../../src/image/read.js";
import { seeded } from "../support/random.js";
import { LOSSLESS, LOSSY, LOSSY_WITH_ALPHA } from "../support/webps.js";

/** One pixel wide and two high. */
const tga = (type, bits, flags, body, entries = 0, entryBits = entries ? 24 : 0, first = 0) =>
  Buffer.from(
    [0, entries ? 1 : 0, type, first, 0, entries, 0, entryBits, 0, 0, 0, 0, 1, 0, 2, 0, bits, flags].concat(body),
  );
const RUNS = tga(10, 24, 0, [0, 255, 0, 0, 128, 0, 0, 255]);

test.each([
  ["from the bottom up", tga(2, 24, 0, [255, 0, 0, 0, 0, 255])],
  ["from the top down, with an unused alpha", tga(2, 32, 32, [0, 0, 255, 0, 255, 0, 0, 0])],
  ["of 16 bits", tga(2, 16, 1, [0x1f, 0x80, 0, 0x7c])],
  ["with a palette", tga(1, 8, 0, [0, 0, 255, 255, 0, 0, 1, 0], 2)],
  ["of 15 bits", tga(2, 15, 0, [0x1f, 0, 0, 0x7c])],
  ["of 15 bits in runs", tga(10, 15, 0, [128, 0x1f, 0, 0, 0, 0x7c])],
  ["with a palette of 15 bits", tga(1, 8, 0, [0, 0x7c, 0x1f, 0, 1, 0], 2, 15)],
  ["with a palette of 16 bits", tga(1, 8, 0, [0, 0xfc, 0x1f, 0, 1, 0], 2, 16)],
  ["with a palette of 32 bits", tga(1, 8, 8, [0, 0, 255, 255, 255, 0, 0, 255, 1, 0], 2, 32)],
  ["with a palette that starts at 7", tga(1, 8, 0, [0, 0, 255, 255, 0, 0, 8, 7], 2, 24, 7)],
  ["with indices of 16 bits", tga(1, 16, 0, [0, 0, 255, 255, 0, 0, 0, 1, 255, 0], 2, 24, 255)],
  ["with a palette that it does not use", tga(2, 24, 0, [9, 9, 9, 255, 0, 0, 0, 0, 255], 1)],
  ["in runs", RUNS],
])("a TGA %s has red above blue", async (_, file) => {
  expect([...(await decodeBytes(file)).data]).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
});

test.each([
  ["alpha in its palette", tga(1, 8, 40, [3, 2, 1, 4, 7, 6, 5, 0, 0, 1], 2, 32), [1, 2, 3, 4, 5, 6, 7, 0]],
  ["grey and alpha", tga(3, 16, 40, [1, 2, 3, 4]), [1, 1, 1, 2, 3, 3, 3, 4]],
  ["a row from the right", tga(3, 8, 16, [1, 2]).fill(2, 12, 13).fill(1, 14, 15), [2, 2, 2, 255, 1, 1, 1, 255]],
])("a TGA may have %s", async (_, file, pixels) => expect([...(await decodeBytes(file)).data]).toEqual(pixels));

test.each([
  [2, [200, 100, 50, 255], LOSSLESS],
  [16, [128, 128, 128, 255], LOSSY],
  [16, [128, 128, 128, 102], LOSSY_WITH_ALPHA],
])("a WebP is %i wide and %j", async (width, first, file) => {
  const image = await decodeBytes(file);
  expect([image.width, [...image.data.subarray(0, 4)], "ImageData" in globalThis]).toEqual([width, first, false]);
});

test.each([
  ["the TGA file is cut short", RUNS.subarray(0, -1)],
  ["65535x2 is beyond the limit", Buffer.from(RUNS).fill(255, 12, 14)],
  ["the WebP file is cut short", LOSSY.subarray(0, -4)],
  ["16777216x16 is beyond the limit", Buffer.from(LOSSY_WITH_ALPHA).fill(255, 24, 27)],
  ["a WebP animation", Buffer.from(LOSSY_WITH_ALPHA).fill(2, 20, 21)],
])("says %j", (cause, file) => expect(decodeBytes(file)).rejects.toThrow(cause));

test.each([RUNS, LOSSY_WITH_ALPHA])("a mutated file gives an image or an ImageError (%#)", async (file) => {
  const random = seeded(file.length);
  for (let round = 0; round < 100; round++) {
    const mutated = Buffer.from(file);
    mutated[random.whole(file.length)] = random.whole(256);
    await decodeBytes(mutated).catch((error) => expect(error).toBeInstanceOf(ImageError));
  }
});
