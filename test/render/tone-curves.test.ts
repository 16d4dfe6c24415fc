import { expect, test } from "vitest";
import { draw, pixel } from "../support/pictures.js";

// The levels are worked out in f64 from the formulas of Khronos and of Wrensch, and then encoded as sRGB.
test.each([
  ["neutral", "0,0,0", 0, [0.0, 0.0, 0.0]],
  ["neutral", "50,60,70", 0, [18.7, 38.3, 53.1]],
  ["neutral", "200,150,100", 0, [193.7, 140.7, 83.4]],
  ["neutral", "255,128,0", 2, [253.1, 179.3, 150.3]],
  ["neutral", "30,90,255", 4, [216.8, 220.6, 254.6]],
  ["neutral", "255,255,255", 0, [239.7, 239.7, 239.7]],
  ["neutral", "255,255,255", 40, [255.0, 255.0, 255.0]],
  ["agx", "0,0,0", 0, [0.0, 0.0, 0.0]],
  ["agx", "50,60,70", 0, [53.2, 66.1, 78.9]],
  ["agx", "200,150,100", 0, [183.7, 153.5, 116.4]],
  ["agx", "255,128,0", 2, [248.8, 203.0, 129.6]],
  ["agx", "30,90,255", 4, [211.8, 229.7, 255.0]],
  ["agx", "255,255,255", 0, [201.9, 201.9, 201.9]],
  ["agx", "255,255,255", 40, [254.6, 254.7, 254.7]],
] as const)("%s shows %s at %i stops", async (tonemap, color, exposure, expected) => {
  for (const denoise of [false, true]) {
    const options = { gi: true, width: 2, height: 2, antialiasing: 3, tonemap, exposure, denoise };
    const shown = pixel(await draw(`bg ${color}\nC 0,0,0 0,0,1 60`, options), 0, 0);
    for (const [i, level] of expected.entries()) expect(Math.abs(shown[i] - level)).toBeLessThan(0.7);
  }
});
