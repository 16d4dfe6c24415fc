import { describe, expect, test } from "vitest";
import { draw, pixel, pixels } from "../support/pictures.js";

const MATTE = "255,255,255 diffuse=1 specular=0";
const linear = (level) => (level / 255 <= 0.04045 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4);
const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const errorOf = (picture, truth) => {
  const right = pixels(truth).flat();
  return Math.sqrt(
    meanOf(
      pixels(picture)
        .flat()
        .map((level, i) => (level - right[i]) ** 2),
    ),
  );
};

describe("many lights", () => {
  // The camera sees only the floor at the origin.
  const FLOOR = `C 0,0.5,0 0,-1,0 0.1\nbg 0,0,0\npl 0,0,0 0,1,0 ${MATTE}\n`;
  const SPOT = { gi: true, width: 8, height: 8, antialiasing: 255, maxBounces: 1 };
  // No two are in line with the origin, and every fifth is under the floor.
  const places = Array.from({ length: 60 }, (_, i) => {
    const [turn, radius] = [2.4 * i, 1 + i / 6];
    return { x: radius * Math.cos(turn), y: i % 5 === 0 ? -2 : 2, z: radius * Math.sin(turn) };
  });
  const sumOver = (light) =>
    places.reduce((sum, { x, y, z }, i) => {
      const distance = Math.hypot(x, y, z);
      return sum + Math.max(0, y / distance) * light(distance, i);
    }, 0);
  const lightOn = async (line) => {
    const lights = places.map(({ x, y, z }, i) => line(`${x.toFixed(6)},${y},${z.toFixed(6)}`, i));
    return meanOf(pixels(await draw(FLOOR + lights.join("\n"), SPOT)).map(([red]) => linear(red)));
  };

  test("glowing balls each give their glow times the square of their sine", async () => {
    const light = await lightOn((place, i) => `sp ${place} 0.1 255,255,255 emit=${10 + i} diffuse=0 specular=0`);
    expect(light / sumOver((distance, i) => (10 + i) * (0.05 / distance) ** 2)).toBeCloseTo(1, 1.7);
  });

  test("point lights add up, those that fade with those that do not", async () => {
    const light = await lightOn((place, i) => `L ${place} ${i % 2 ? "0.01" : "0.05 range=2"}`);
    expect(light / sumOver((distance, i) => (i % 2 ? 0.01 : 0.05 * (2 / distance) ** 2))).toBeCloseTo(1, 1.7);
  });

  test("one bright lamp among hundreds far away is found by every sample", async () => {
    const far = Array.from({ length: 300 }, (_, i) => `sp ${900 + i},5,${i % 17} 0.2 255,255,255 emit=200`);
    const scene = `${FLOOR}sp 0,4,0 0.2 255,255,255 emit=400 diffuse=0 specular=0\n${far.join("\n")}`;
    const picture = await draw(scene, { ...SPOT, antialiasing: 0 });
    for (const [red] of pixels(picture)) expect(linear(red)).toBeCloseTo(400 * (0.1 / 4) ** 2, 1.7);
  });

  test("a lamp that an earlier surface covers gives no light", async () => {
    const lamp = "sq 0,2,0 0,-1,0 1 255,255,255 emit=5\n";
    const cover = "sq 0,2,0 0,-1,0 2 0,0,0 specular=0\n";
    expect(pixel(await draw(FLOOR + cover + lamp, SPOT), 4, 4)).toEqual([0, 0, 0]);
    expect(pixel(await draw(FLOOR + lamp + cover, SPOT), 4, 4)[0]).toBeGreaterThan(140);
  });
});

describe.each([false, true])("noise, with gi %s", (gi) => {
  const SCENE = `A 0.2 255,255,255\nC 0,2,-6 0,-0.25,1 50\nL 3,5,-2 0.7 radius=2\npl 0,0,0 0,1,0 200,200,200
sp -1,1,0 2 220,60,50\nsp 1.2,0.7,0 1.4 200,200,200 reflect=0.8 rough=0.4`;
  const SIZE = { gi, width: 40, height: 30 };

  test("the picture is about as clean as was asked, and no cleaner than it needs to be", async () => {
    const truth = await draw(SCENE, { ...SIZE, antialiasing: 2047, seed: 9 });
    for (const noise of [4, 1.5]) {
      const error = errorOf(await draw(SCENE, { ...SIZE, noise, antialiasing: 1023 }), truth);
      expect(error).toBeLessThan(noise);
      expect(error).toBeGreaterThan(noise / 4);
    }
  });

  test("antialiasing is the cap", async () => {
    const capped = (noise) => draw(SCENE, { ...SIZE, noise, antialiasing: 10 });
    expect(errorOf(await capped(0.25), await capped(0.1))).toBe(0);
    expect(errorOf(await capped(0.5), await draw(SCENE, { ...SIZE, noise: 0.5, antialiasing: 255 }))).toBeGreaterThan(
      1.5,
    );
  });

  test("threads, crops and slices give the same bytes", async () => {
    const options = { ...SIZE, noise: 3, antialiasing: 99 };
    const whole = await draw(SCENE, { ...options, threads: 1 });
    expect(errorOf(await draw(SCENE, { ...options, threads: 3 }), whole)).toBe(0);
    const crop = await draw(SCENE, { ...options, crop: { x: 13, y: 11, width: 9, height: 8 } });
    const slice = await draw(SCENE, { ...options, slice: { index: 2, count: 3 } });
    for (let i = 0; i < 72; i++) {
      const [x, y] = [i % 9, Math.floor(i / 9)];
      expect(pixel(crop, x, y)).toEqual(pixel(whole, 13 + x, 11 + y));
      expect(pixel(slice, 4 * x, y)).toEqual(pixel(whole, 4 * x, 2 + 6 * (y >> 1) + (y % 2)));
    }
  });
});

test("noise is a number of levels", async () => {
  await expect(draw("C 0,0,0 0,0,1 50", { noise: -1 })).rejects.toThrow("noise must be from 0 to 255, not -1");
});

test("with one sample at most, noise leaves the ray in the middle of its pixel", async () => {
  const scene = "A 1 255,255,255\nC 0,0,-4 0,0,1 50\nsp 0,0,0 2 200,9,9";
  expect(errorOf(await draw(scene, { noise: 1 }), await draw(scene))).toBe(0);
});

test("noise finds an edge that covers too little of a pixel for the first samples to hit", async () => {
  // A pixel is 1 wide at the wall, whose edge reaches 0.05 into the column right of the middle.
  const scene = "A 1 255,255,255\nC 0,0,-8 0,0,1 90\nsq -49.95,0,0 0,0,-1 100 255,255,255";
  const picture = await draw(scene, { width: 16, height: 64, noise: 1, antialiasing: 255 });
  for (let y = 0; y < 64; y++) expect(Math.abs(pixel(picture, 8, y)[0] - 0.05 * 255)).toBeLessThan(4);
});
