import { describe, expect, test } from "vitest";
import { parseScene } from "../../src/index.js";
import { point } from "../../src/math/tuple.js";
import { BOTH, EYE } from "../support/optics.js";
import { draw, drawWith, drawWorld, imageOf, pixel, pixels, pixelsOff } from "../support/pictures.js";

const middle = (canvas) => pixel(canvas, canvas.width >> 1, canvas.height >> 1);
const near = (levels, within = 1) =>
  levels.map((level) => expect.toSatisfy((value) => Math.abs(value - level) <= within));
const meanOf = (canvas) =>
  pixels(canvas)
    .flat()
    .reduce((sum, level) => sum + level) /
  (3 * canvas.width * canvas.height);

describe("metal", () => {
  test.each(BOTH)("mirrors in its own colour head on, %o", async (options) => {
    expect(middle(await draw(`${EYE}bg 255,255,255\npl 0,0,0 0,0,1 255,190,70 metal=1`, options))).toEqual(
      near([255, 190, 70]),
    );
  });

  test("whitens at a grazing angle, by Schlick's formula", async () => {
    // The cosine is 0.1: 0.2 + 0.8 * 0.9 ** 5 is 0.672.
    const canvas = await draw(`${EYE}bg 255,255,255\npl 0,0,0 0,0.994987,-0.1 51,51,51 metal=1`);
    expect(pixel(canvas)).toEqual(near([171, 171, 171]));
  });

  test.each([0.3, 0.6, 1])("loses no light under an even sky, at a roughness of %d", async (rough) => {
    const scene = `C 0,0,-5 0,0,1 16\nbg 160,160,160\nsp 0,0,0 2 255,255,255 metal=1 rough=${rough}`;
    for (const options of BOTH) expect(Math.abs(meanOf(await draw(scene, options)) - 160)).toBeLessThan(1);
  });

  test("that is rough shows a light by GGX", async () => {
    // Head on, pi * D / 4 is 1 / (4 alpha ** 2), and one bounce keeps 1 - ln 2 of the light.
    const canvas = await draw(`${EYE}L 0,0,-5 0.5\npl 0,0,0 0,0,1 255,255,255 metal=1 rough=1`);
    expect(pixel(canvas)[0]).toBeCloseTo((255 * 0.5) / 4 / (1 - Math.LN2), -0.7);
  });
});

test("images drive metal, roughness, glow and opacity", async () => {
  const halves = imageOf([
    [
      [0, 0, 0],
      [255, 255, 255],
    ],
  ]);
  const sides = async (material, more = "") => {
    const canvas = await drawWith(material, `${EYE}bg 0,0,200\nsq 0,0,0 0,0,-1 3 255,0,255 ${more}`);
    return [pixel(canvas, 15), pixel(canvas, 85)];
  };
  expect(await sides({ metalMap: halves })).toEqual([
    [0, 0, 0],
    [0, 0, 200],
  ]);
  expect(await sides({ emitMap: halves })).toEqual([
    [0, 0, 0],
    [255, 255, 255],
  ]);
  expect(await sides({ opacityMap: halves })).toEqual([
    [0, 0, 200],
    [0, 0, 0],
  ]);
  const LIT = "metal=1\nsun 0,0,1 0.2";
  const [smooth, rough] = [await sides({ rough: 0 }, LIT), await sides({ rough: 1 }, LIT)];
  expect(smooth[1]).not.toEqual(rough[1]);
  expect(await sides({ rough: 1, roughMap: halves }, LIT)).toEqual([smooth[0], rough[1]]);
});

describe("glass in glass", () => {
  const WALL = `A 1 255,255,255\nbg 200,220,255\nL 3,4,-5 0.3\n${EYE}sq 0,0,3 0,0,-1 12 0,0,0 checkered 200,200,200 30,30,30 tiles=2\n`;
  const GLASS = "230,255,240 transparency=0.9";

  test.each([
    ["a ball in a ball", `sp 0,0,0 2.4 ${GLASS}\nsp 0,0,0 1.4 ${GLASS}`, `sp 0,0,0 2.4 ${GLASS}`],
    ["boxes that touch", `box 0,0,-0.5 2,2,1 ${GLASS}\nbox 0,0,0.5 2,2,1 ${GLASS}`, `box 0,0,0 2,2,2 ${GLASS}`],
    ["boxes that overlap", `box -0.3,0,0 1.4,2,2 ${GLASS}\nbox 0.4,0,0 1.2,2,2 ${GLASS}`, `box 0,0,0 2,2,2 ${GLASS}`],
  ])("of one kind is one solid: %s", async (_, parts, whole) => {
    expect(pixelsOff(await draw(WALL + parts), await draw(WALL + whole))).toBeLessThan(10);
    const traced = { gi: true, antialiasing: 3, width: 41, height: 41 };
    expect(pixelsOff(await draw(WALL + parts, traced), await draw(WALL + whole, traced))).toBeLessThan(10);
  });

  test.each([0, 1])(
    "each surface bends by the two media that meet there, whichever line is first: %i",
    async (order) => {
      // At 45 degrees, a unit of index 1.5 shifts a ray by tan(asin(sin 45 / 1.5)), and one of air or 1.2 likewise.
      const shift = (ior) => Math.tan(Math.asin(Math.SQRT1_2 / ior));
      const slabs = [
        "box 0,0,1.5 99,99,3 255,255,255 transparency=1",
        "box 0,0,1.5 90,90,1 255,255,255 transparency=1 ior=1.2",
      ];
      const mark = `sq ${2 + 2 * shift(1.5) + shift(1.2)},0,4 0,0,1 0.02 255,0,0 emit=2`;
      const canvas = await draw(`C 0,0,-1 1,0,1 40\n${(order ? slabs.reverse() : slabs).join("\n")}\n${mark}`);
      expect(pixel(canvas)).toEqual([255, 0, 0]);
    },
  );

  test.each([
    ["C 0,0,-5 0,0,1 40", 1],
    ["C 0,0,-5 0,0,1 40", 2],
    ["C 0,0,0 0,0,1 40", 2],
  ])("absorbs by the way through it: %s, %i thick", async (camera, depth) => {
    const scene = `${camera}\nbg 255,255,255\nbox 0,0,0 9,9,${depth} 255,204,102 transparency=1 ior=1 absorb=1`;
    const way = camera.startsWith("C 0,0,0") ? depth / 2 : depth;
    expect(pixel(await draw(scene))).toEqual(near([255, 255 * 0.8 ** way, 255 * 0.4 ** way]));
  });
});

describe("sheets", () => {
  const WALL = `${EYE}sq 0,0,3 0,0,-1 12 0,0,0 checkered 255,255,255 0,0,0 emit=1 rotate=0,0,10 tiles=1.1\n`;

  test("thin glass shifts nothing, and is alike from both sides", async () => {
    const [front, back] = [
      await draw(`${WALL}pl 0,0,0 1,0,-2 255,255,255 transparency=1 thin=1`),
      await draw(`${WALL}pl 0,0,0 -1,0,2 255,255,255 transparency=1 thin=1`),
    ];
    expect([pixelsOff(front, back, 0), pixelsOff(front, await draw(WALL), 70)]).toEqual([0, 0]);
    // Two faces that each mirror 4% pass 0.96 / 1.04.
    expect(
      pixel(
        await draw(`${EYE}bg 255,255,255\npl 0,0,-6 0,0,1 0,0,0\npl 0,0,0 0,0,1 255,255,255 transparency=1 thin=1`),
      )[0],
    ).toBe(235);
  });

  test("opacity is a plain blend, of shadows and alpha too, that costs no bounce", async () => {
    const sheet = "sq 0,0,0 0,0,1 2 200,0,0 emit=1 opacity=0.25 diffuse=0 specular=0";
    expect(pixel(await draw(`${EYE}bg 0,0,200\n${sheet}`, { maxBounces: 0 }))).toEqual([50, 0, 150]);
    expect(pixel(await draw(`${EYE}sun 0,0,1 1\n${sheet}\npl 0,0,2 0,0,1 0,160,0 diffuse=1 specular=0`))).toEqual([
      50, 90, 0,
    ]);
    expect(pixel(await draw(`${EYE}${sheet}\npl 0,0,0 0,0,1 0,160,0 emit=1`))).toEqual([50, 120, 0]);
    for (const options of BOTH) {
      const { data, width } = await draw(`${EYE}bg 0,0,200\n${sheet}`, { ...options, transparent: true });
      expect([...data.subarray(2 * (width ** 2 - 1), 2 * (width ** 2 + 1))]).toEqual(near([200, 0, 0, 64], 4));
    }
  });
});

test("the camera passes the back of a one-sided triangle, to the front of another in the same place", async () => {
  const { world } = await parseScene(`A 1 255,255,255\nbg 0,0,200\n${EYE}`);
  const seen = async (...faces) => {
    const mesh = {
      positions: { values: Float64Array.of(-2, -2, 0, 0, 2, 0, 2, -2, 0), indices: Int32Array.from(faces.flat()) },
      materials: [{ color: { red: 1, green: 0, blue: 0 } }, { color: { red: 0, green: 1, blue: 0 } }],
      materialIndices: Int32Array.from(faces.keys()),
    };
    const material = { color: { red: 1, green: 1, blue: 1 }, isOneSided: true };
    const shapes = [{ kind: "mesh", mesh, position: { x: 0, y: 0, z: 0, w: 1 }, material }];
    return pixel(await drawWorld({ ...world, shapes }));
  };
  expect(await seen([0, 1, 2])).toEqual([255, 0, 0]);
  expect(await seen([0, 2, 1])).toEqual([0, 0, 200]);
  expect(await seen([0, 2, 1], [0, 1, 2])).toEqual([0, 255, 0]);
});

test.each(["", "sp 0,0,-99 1 255,255,255 transparency=1\nsq 0,0,-7 0,0,1 9 255,255,255 opacity=0"])(
  "light passes the back of a one-sided triangle, and not its front, beside %j",
  async (others) => {
    const wall = "pl 0,0,0 0,0,1 200,0,0 diffuse=1 specular=0";
    const { world } = await parseScene(`L 0,0,-9 1\n${EYE}${wall}\n${others}`);
    const lit = async (corners) => {
      const values = Float64Array.of(-2, -2, 0, 0, 2, 0, 2, -2, 0);
      const mesh = { positions: { values, indices: Int32Array.from(corners) }, materials: [{}] };
      const material = { color: { red: 1, green: 1, blue: 1 }, isOneSided: true };
      const shapes = [...world.shapes, { kind: "mesh", mesh, position: point(0, 0, -8), material }];
      return pixel(await drawWorld({ ...world, shapes }));
    };
    expect([await lit([0, 1, 2]), await lit([0, 2, 1])]).toEqual([
      [0, 0, 0],
      [200, 0, 0],
    ]);
  },
);

test("an unlit surface shows its own colour under any light", async () => {
  const scene = `A 0.6 255,255,255\nL 0,0,-3 1\n${EYE}sq 0,0,0 0,0,-1 3 200,100,0 emit=1 diffuse=0 specular=0`;
  expect(pixel(await drawWith({ isUnlit: true }, scene))).toEqual([200, 100, 0]);
});
