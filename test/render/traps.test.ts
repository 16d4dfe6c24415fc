// Cases in which f32 or a careless formula would speckle, leak or give NaN.
import { describe, expect, test } from "vitest";
import { colorsOf, draw, pixel, pixels, pixelsOff, speckles } from "../support/pictures.js";

const LARGE = { width: 320, height: 180 };
const AMBIENT = "A 0.2 255,255,255\n";

function room({ scale = 1, shift = 0, floor } = {}) {
  const at = (...coordinates) => coordinates.map((value) => value * scale + shift).join();
  return `${AMBIENT}C ${at(0, 2.5, -9)} 0,-0.15,1 60
    L ${at(-6, 8, -8)} 0.5
    L ${at(7, 7, -6)} 0.3
    ${floor ?? `pl ${at(0, 0, 0)} 0,1,0`} 200,200,200
    pl ${at(0, 0, 8)} 0.2,0,-1 120,150,200
    sp ${at(0, 1.2, 0)} ${2.4 * scale} 230,60,50 reflect=0.3
    cy ${at(3, 1, -1)} 0.3,0.8,0.5 ${scale} ${2 * scale} 70,200,200
    co ${at(-3, 2, -1)} 0.2,-1,0 ${2 * scale} ${2 * scale} 240,140,40
    to ${at(-1, 0.5, -3)} 0,1,-0.5 ${scale} ${0.3 * scale} 40,140,240
    tr ${at(2, 3, 2)} ${at(5, 2, 2)} ${at(4, 4, 1)} 40,200,40`;
}

describe("size and place do not matter", () => {
  test.each([{ scale: 1e-4 }, { scale: 1e6 }, { shift: 1e7 }])("%o", async (change) => {
    expect(pixelsOff(await draw(room(change), LARGE), await draw(room(), LARGE))).toBeLessThan(6);
  });

  test("a floor that is a sphere of diameter 1e4 is all but a plane", async () => {
    const [round, flat] = [await draw(room({ floor: "sp 0,-5000,0 10000" }), LARGE), await draw(room(), LARGE)];
    expect(pixelsOff(round, flat)).toBeLessThan(0.003 * 320 * 180);
    expect(speckles(round)).toBeLessThanOrEqual(speckles(flat) + 2);
  });
});

describe("the camera", () => {
  test.each([1, -1])("looks straight along %i y with +x on its right", async (sign) => {
    const picture = await draw(
      `A 1 255,255,255\nC 0,0,0 0,${sign},0 90\nsp 0,${8 * sign},0 1 255,0,0\nsp 4,${8 * sign},0 1 0,255,0`,
    );
    expect([pixel(picture), pixel(picture, 75, 50)]).toEqual([
      [255, 0, 0],
      [0, 255, 0],
    ]);
  });

  test.each(["sp 0,0,0 6", "cy 0,0,0 0,0,1 4 6", "co 0,0,6 0,0,-1 8 9", "box 0,0,0 4,4,4", "py 0,-2,0 0,1,0 8 6"])(
    "sees lit walls inside %s",
    async (shape) => {
      const picture = await draw(`C 0,0,0 0,0,1 90\nL 0.1,0.2,0.3 1\n${shape} 255,255,255`);
      expect(pixels(picture).filter(([red]) => red <= 10)).toEqual([]);
    },
  );

  test.each([
    "pl 5,0.3,7 0,1,0",
    "pl 1.1,-0.7,0.1 1,1,0",
    "pl 2.1,-0.7,-0.23333333333333334 0.2,0.3,0.3",
    "sq 0.1,0.3,2 0,1,0 20",
  ])("does not see %s, in which it lies", async (flat) => {
    expect(
      colorsOf(await draw(`A 1 255,255,255\nC 0.1,0.3,0.1 0,0,1 90\n${flat} 255,0,0`, { antialiasing: 3 })),
    ).toEqual(["0,0,0"]);
  });

  test("ignores a sphere at the point where it touches it", async () => {
    const scene = (direction) => draw(`A 1 255,255,255\nC 1.3,2.4,1.2 ${direction} 100\nsp 1,2,0 2.6 255,0,0`);
    expect([colorsOf(await scene("0.3,0.4,1")), colorsOf(await scene("-0.3,-0.4,-1"))]).toEqual([
      ["0,0,0"],
      ["255,0,0"],
    ]);
  });
});

describe("a light", () => {
  const floor = `${AMBIENT}C 0,3,-6 0,-1,1 70\npl 0,0,0 0,1,0 200,200,200\n`;
  test.each([
    ["under the floor", "L 0,-1,0 1"],
    ["lying in the floor", "L 0.3,0,0.7 1"],
    ["sealed in a sphere", "L 0,2,0 1\nsp 0,2,0 1 200,200,200"],
    ["sealed in a tiny sphere", "L 0,2,0 1\nsp 0,2,0 0.01 200,200,200"],
    ["sealed in a cylinder", "L 0,2,0 1\ncy 0,2,0 1,1,0 1 1 200,200,200"],
    ["sealed in a cone", "L 0,2,0 1\nco 0,3,0 0,-1,0 2 2 200,200,200"],
    ["sealed in a box", "L 0,2,0 1\nbox 0,2,0 1,1,1 200,200,200"],
  ])("%s leaves ambient only", async (_, lines) =>
    expect(colorsOf(await draw(floor + lines, LARGE))).toEqual(["40,40,40"]),
  );

  test.each([
    ["a wall behind it", "pl 0,9,0 0,1,0"],
    ["a ceiling that it lies in", "pl 0,5,0 0,1,0"],
    ["a square that it lies in", "sq 1,5,1 0.1,1,0 3"],
    ["a sphere that it touches from below", "sp 1,6,1 2"],
    ["a box that it touches from below", "box 1,6,1 2,2,2"],
  ])("is not changed by %s", async (_, shape) => {
    const lit = `${floor}L 1,5,1 0.8\n`;
    expect(pixelsOff(await draw(`${lit}${shape} 0,0,0`, LARGE), await draw(lit, LARGE), 0)).toBe(0);
  });

  test("on a sphere lights all of its inside", async () => {
    const picture = await draw("C 0,0,0 0,0,1 100\nL 0,3,-4 1\nsp 0,0,0 10 255,255,255", LARGE);
    expect(pixels(picture).filter(([red]) => red <= 100)).toEqual([]);
  });

  test("outside a room of squares does not leak in at the corners", async () => {
    const walls = ["1,0,0", "-1,0,0", "0,1,0", "0,-1,0", "0,0,1", "0,0,-1"].map(
      (side) => `sq ${side} ${side} 2 200,200,200`,
    );
    expect(
      colorsOf(await draw(`${AMBIENT}bg 255,0,0\nC 0,0,0 0,0,1 120\nL 5,4,3 1\nL -5,-4,3 1\n${walls.join("\n")}`)),
    ).toEqual(["40,40,40"]);
  });
});

describe("surfaces in one place show the first, cleanly", () => {
  const tilted = `${AMBIENT}C 1,4,-6 0,-0.5,1 70\nL 2,9,-3 0.7\n`;
  test.each([
    ["two planes", "pl 0,0,0 0.6,0.8,0 200,0,0", "pl 4,-3,7 -0.6,-0.8,0 0,200,0"],
    ["a floor and a flush cap", "pl 0,0,0 0,1,0 200,0,0", "cy 0,-1,0 0,1,0 6 2 0,200,0"],
    ["a tilted floor and a flush cap", "pl 0,0,0 0,0.96,0.28 200,0,0", "cy 0,-0.96,-0.28 0,0.96,0.28 6 2 0,200,0"],
    ["a floor and a triangle", "pl 0,0,0 0,1,0 200,0,0", "tr -5,0,0 5,0,9 4,0,-2 0,200,0"],
    ["two spheres", "sp 0,0,0 4 200,0,0", "sp 0,0,0 4 0,200,0"],
  ])("%s", async (_, first, second) => {
    expect(pixelsOff(await draw(`${tilted}${first}\n${second}`, LARGE), await draw(tilted + first, LARGE))).toBe(0);
  });

  test("a flush cap that is written before the floor", async () => {
    const floor = "\npl 0,0,0 0,1,0 200,0,0";
    const [flush, raised] = [
      await draw(`${tilted}cy 0,-1,0 0,1,0 6 2 0,200,0${floor}`, LARGE),
      await draw(`${tilted}cy 0,-0.9998,0 0,1,0 6 2 0,200,0${floor}`, LARGE),
    ];
    expect(pixelsOff(flush, raised)).toBeLessThan(6);
  });
});
