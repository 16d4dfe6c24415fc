import { expect, test } from "vitest";
import { quantize } from "../../src/image/write/quantize.js";

const pixelsOf = (colors) => Uint8Array.from(colors.flatMap((color) => [...color, 255]));
const greens = (...levels) => levels.map((level) => [0, level, 0]);

test("few colours are kept exactly, however close they are", () => {
  expect(quantize(pixelsOf(greens(1, 2, 2, 3)), 255)).toEqual(greens(1, 2, 3));
});

test("the cut that removes the most error comes first, and a cluster gives its mean", () => {
  expect(quantize(pixelsOf(greens(0, 2, 100, 104, 200, 240)), 4)).toEqual(greens(1, 102, 200, 240));
});

test("an even ramp is cut evenly", () => {
  const ramp = Array.from({ length: 256 }, (_, level) => [0, 0, level]);
  expect(quantize(pixelsOf(ramp), 4).map(([, , blue]) => blue)).toEqual([32, 96, 160, 224]);
});
