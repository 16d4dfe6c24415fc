import { describe, expect, test } from "vitest";
import { parseScene } from "../../src/index.js";
import { point } from "../../src/math/tuple.js";
import { BOTH } from "../support/optics.js";
import { colorsOf, draw, drawWith, drawWorld, paint, pixel, pixels, pixelsOff } from "../support/pictures.js";

const rms = (a, b) =>
  Math.sqrt(a.data.reduce((sum, level, i) => sum + (level - b.data[i]) ** 2, 0) / (0.75 * a.data.length));

describe("the edge of shadow on a coarse ball", () => {
  const [AROUND, DOWN] = [24, 12];
  const corner = (i, j) => [
    Math.sin((Math.PI * j) / DOWN) * Math.cos((2 * Math.PI * i) / AROUND),
    Math.cos((Math.PI * j) / DOWN),
    Math.sin((Math.PI * j) / DOWN) * Math.sin((2 * Math.PI * i) / AROUND),
  ];
  const values = Float64Array.from(
    Array.from({ length: AROUND * DOWN }, (_, cell) =>
      [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
        [1, 1],
        [0, 1],
      ].map(([i, j]) => corner((cell % AROUND) + i, Math.floor(cell / AROUND) + j)),
    ).flat(2),
  );
  const corners = { values, indices: Int32Array.from({ length: values.length / 3 }, (_, i) => i) };
  const bump = paint(32, 16, (x, y) =>
    Array(3).fill(128 + 100 * Math.sin((x * Math.PI) / 4) * Math.sin((y * Math.PI) / 4)),
  );

  test.each([
    [{}, {}],
    [{}, { gi: true, maxBounces: 0 }],
    [{ bump }, {}],
  ])("is the true sphere's, %#", async (more, options) => {
    const { world } = await parseScene("C 0,0,-4 0,0,1 16\nsun -1,-0.45,0.25 0.9\nsp 0,0,0 2 230,230,230 specular=0");
    const material = { ...world.shapes[0].material, ...more };
    const ball = {
      kind: "mesh",
      position: point(0, 0, 0),
      material,
      mesh: { positions: corners, normals: corners, materials: [{}] },
    };
    const [round, coarse] = [
      await drawWorld({ ...world, shapes: [{ ...world.shapes[0], material }] }, options),
      await drawWorld({ ...world, shapes: [ball] }, options),
    ];
    expect(pixelsOff(round, coarse, options.gi ? 20 : 12)).toBe(0);
  });
});

describe("a floor in the distance", () => {
  const bricks = paint(64, 64, (x, y) =>
    y % 16 < 2 || (x + 16 * (y >> 4)) % 32 < 2 ? [230, 230, 220] : [150, 50, 40],
  );
  const checkers = {
    pattern: {
      kind: "checkered",
      colors: [
        { red: 1, green: 1, blue: 1 },
        { red: 0, green: 0, blue: 0 },
      ],
    },
  };
  const SIZE = { width: 64, height: 48 };

  test.each([
    ["bricks", { texture: bricks }, "C 0,2,0 0.2,-0.15,1 60"],
    ["checkers", checkers, "C 0,2,0 0.2,-0.15,1 60"],
    ["checkers in a mirror", checkers, "C 0,2,0 0.2,-0.15,1 60\npl 0,0,1 0,0,1 0,0,0 reflect=1"],
  ])("of %s is as near with 4 samples as 16 point samples are", async (_, material, camera) => {
    const scene = `pl 0,0,0 0,1,0 0,0,0\nA 1 255,255,255\n${camera}`;
    const averaged = async (side) => {
      const fine = await drawWith(material, scene, { width: SIZE.width * side, height: SIZE.height * side });
      const cell = (x, y) =>
        Array.from({ length: side * side }, (_, i) =>
          pixel(fine, x * side + (i % side), y * side + Math.floor(i / side)),
        );
      return paint(SIZE.width, SIZE.height, (x, y) =>
        cell(x, y).reduce((sum, color) => sum.map((level, i) => level + color[i] / side ** 2), [0.5, 0.5, 0.5]),
      );
    };
    const converged = await averaged(16);
    expect(rms(await drawWith(material, scene, { ...SIZE, antialiasing: 3 }), converged)).toBeLessThan(
      rms(await averaged(4), converged),
    );
  });

  test("stays a point sample with one sample", async () => {
    expect(colorsOf(await drawWith(checkers, "pl 0,0,0 0,1,0 0,0,0\nA 1 255,255,255\nC 0,2,0 0.2,-0.15,1 60"))).toEqual(
      ["0,0,0", "255,255,255"],
    );
  });
});

test("a point light leaves no specks", async () => {
  const scene =
    "A 0.2 255,255,255\nC 0,2,-7 0,-0.2,1 40\nL 5,6,-4 0.8\npl 0,0,0 0,1,0 200,200,200\nsp -1,1,0 2 255,0,0\ncy 1.5,0.8,0 0,1,0 1 1.6 0,0,255";
  const sums = pixels(await draw(scene, { gi: true, antialiasing: 63, width: 160, height: 120 })).map(
    ([r, g, b]) => r + g + b,
  );
  // A highlight is no speck: its neighbours are bright too.
  expect(sums.filter((sum, at) => sum < 760 && [-1, 1, -160, 160].every((step) => sum > sums[at + step] + 70))).toEqual(
    [],
  );
});

test.each([2e5, 2e7, 2e11])("a sphere of %d as a floor is a plane", async (size) => {
  const stage = "A 0.2 255,255,255\nC 0,3,-5 0,-0.6,1 50\nL 3,5,-5 0.8\nsp 0,1,0 2 255,0,0\n";
  expect(
    pixelsOff(await draw(`${stage}sp 0,${-size / 2},0 ${size} 0,200,0`), await draw(`${stage}pl 0,0,0 0,1,0 0,200,0`)),
  ).toBeLessThan(4);
});

test("a nudge wins where a tie does not", async () => {
  const band = (z) =>
    draw(`A 1 255,255,255\nC 0,0,-7 0,0,1 14\ncy 0,0,0 0,1,0 2 3 255,255,0\ncy 0,-0.1,${z} 0,1,0 2 2.2 0,0,255`);
  expect([colorsOf(await band(-0.00001)), colorsOf(await band(0))]).toEqual([["0,0,255"], ["255,255,0"]]);
});

test.each(BOTH)("a panorama is turned and dimmed, for what it lights too, %o", async (options) => {
  const texture = paint(64, 4, (x) => (x < 32 ? [200, 0, 0] : [0, 0, 200]));
  const under = async (attributes, camera) => {
    const { world } = await parseScene(`C ${camera} 40\nbg 0,0,0 ${attributes}\nsp 0,0,0 1 255,255,255 specular=0`);
    return drawWorld({ ...world, background: { ...world.background, texture } }, options);
  };
  // A quarter turn about y takes +z to +x.
  expect(rms(await under("rotate=0,90,0", "-3,0,0 1,0,0"), await under("", "0,0,-3 0,0,1"))).toBeLessThan(3);
  expect(pixel(await under("power=0.5", "0,0,-3 0,0,1"), 0, 0)).toEqual([options.gi ? 146 : 100, 0, 0]);
});
