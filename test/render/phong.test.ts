import { describe, expect, test } from "vitest";
import { samplePositions } from "../../src/render/pack/packets.js";
import { colorsOf, draw, pixel, pixels, pixelsOff } from "../support/pictures.js";

const CAMERA = "C 0,0,0 0,0,1 90\n";
const WALL = "pl 0,0,4 0,0,-1";
const near = (...levels) => levels.map((level) => expect.closeTo(level, -0.1));

describe("shading, worked on paper", () => {
  test.each([
    ["ambient", `A 0.5 255,255,0\n${WALL} 200,100,50`, [100, 50, 0]],
    ["diffuse at a cosine of 0.8", `L 3,0,0 1 255,255,255\n${WALL} 200,100,50`, [144, 72, 36]],
    ["two coloured lights", `L 3,0,0 0.5 255,0,0\nL 0,3,0 1 0,0,255\n${WALL} 200,200,200`, [72, 0, 144]],
    ["a highlight: 0.5 x 0.8^2", `L 3,0,0 1\n${WALL} 0,0,0 specular=0.5 shininess=2`, [81.6, 81.6, 81.6]],
    ["a shadow", `A 0.2 255,255,255\nL 3,0,0 1\nsp 1.5,0,2 1 9,9,9\n${WALL} 200,100,50`, [40, 20, 10]],
    [
      "a mirror: 0.75 of itself and 0.25 of the wall behind",
      `A 1 255,255,255\n${WALL} 200,0,0 reflect=0.25\npl 0,0,-1 0,0,1 0,200,0`,
      [150, 50, 0],
    ],
    ["a glow", `${WALL} 100,50,20 emit=2`, [200, 100, 40]],
    ["the background", "bg 1,2,3\nsp 9,0,0 1 0,0,0", [1, 2, 3]],
    ["a sun", `sun -3,0,4 1\n${WALL} 200,100,50`, [144, 72, 36]],
    ["power 2 at twice the range", `L 3,0,0 1 power=2 range=2.5\n${WALL} 200,100,50`, [72, 36, 18]],
    ["within the range", `L 3,0,0 1 range=6\n${WALL} 200,100,50`, [144, 72, 36]],
    ["inside a spot: 36.9 of 40 degrees", `spot 3,0,0 0,0,1 80 1 blur=0\n${WALL} 200,100,50`, [144, 72, 36]],
    ["outside a spot", `spot 3,0,0 0,0,1 72 1\n${WALL} 200,100,50`, [0, 0, 0]],
    ["glass head on: 96% goes through, tinted", `bg 250,250,250\n${WALL} 255,0,102 transparency=1`, [250, 10, 106]],
    [
      "a shadow through two faces of tinted glass",
      `L 3,0,0 1\nsp 1.5,0,2 1 255,204,0 transparency=0.5\n${WALL} 200,200,200`,
      [36, 23, 0],
    ],
  ])("%s", async (_, scene, expected) => expect(pixel(await draw(CAMERA + scene))).toEqual(near(...expected)));

  test("with no bounces left, a mirror is a plain surface", async () => {
    const corridor = `${CAMERA}A 1 255,255,255\n${WALL} 200,0,0 reflect=0.5\npl 0,0,-1 0,0,1 0,200,0 reflect=0.5`;
    expect(pixel(await draw(corridor, { maxBounces: 0 }))).toEqual([200, 0, 0]);
    expect(pixel(await draw(corridor, { maxBounces: 2 }))).toEqual([150, 50, 0]);
  });

  test("a ray is dropped below 1/1024 of its sample", async () => {
    const scene = (reflect) => `${CAMERA}${WALL} 0,0,0 reflect=${reflect}\npl 0,0,-1 0,0,1 255,255,255 emit=500`;
    expect([pixel(await draw(scene(0.001)))[0], pixel(await draw(scene(0.0009)))[0]]).toEqual(near(127.5, 0));
  });

  test("each sample is clamped before the mean is taken", async () => {
    expect(pixel(await draw(`${CAMERA}sq 5,0,4 0,0,-1 10 255,255,255 emit=9`, { antialiasing: 3 }))).toEqual([
      128, 128, 128,
    ]);
  });
});

describe("glass", () => {
  const room = "A 0.2 255,255,255\nC 0,2,-6 0,-0.2,1 50\nL -4,6,-3 0.8\nbg 40,60,90\nsp 1,1,4 2 200,50,50\n";
  const floor = "pl 0,0,0 0,1,0 200,200,200\n";
  test.each(["sp 0,1.2,0 2", "box 0,1,0 2,2,2", "to 0,1.5,0 0,1,1 2 0.6", "sq 0,1.5,0 0,0,-1 2"])(
    "white %s with ior=1 is invisible",
    async (shape) => {
      const glass = `${shape} 255,255,255 transparency=1 ior=1 specular=0\n`;
      expect(pixelsOff(await draw(room + glass + floor), await draw(room + floor))).toBe(0);
    },
  );

  test("bends by Snell's law: from 45 degrees to a slope of 0.5345", async () => {
    const scene = (x) =>
      `C 0,1,0 1,-1,0 10\npl 0,0,0 0,1,0 255,255,255 transparency=1\nsp ${x},-1,0 0.01 255,0,0 emit=1`;
    // Fresnel mirrors 5.02% at this angle.
    expect([pixel(await draw(scene(1.5345))), pixel(await draw(scene(2)))]).toEqual([near(242.2, 0, 0), [0, 0, 0]]);
  });

  test("mirrors everything beyond the critical angle", async () => {
    const scene =
      "C 0,-1,0 1,1,0 2\nbg 0,0,255\npl 0,0,0 0,1,0 255,255,255 transparency=1\npl 0,-2,0 0,1,0 200,0,0 emit=1";
    expect(colorsOf(await draw(scene))).toEqual(["200,0,0"]);
  });
});

describe("the camera", () => {
  const dot = (place) => `sp ${place} 0.2 255,255,255 emit=1`;
  test("+x is on the right, +y on top, and the field of view is horizontal", async () => {
    expect(pixel(await draw(CAMERA + dot("4,2,8"), { height: 201 }), 75, 87)).toEqual([255, 255, 255]);
  });

  test("up turns the picture", async () => {
    expect(pixel(await draw(`C 0,0,0 0,0,1 90 up=1,0,0\n${dot("4,0,8")}`), 50, 25)).toEqual([255, 255, 255]);
  });

  test("a lens keeps the middle shape sharp, and blurs it when focused elsewhere", async () => {
    const scene = (lens) =>
      draw(`C 0,0,0 0,0,1 90 ${lens}\nsq 0,0,4 0,0,-1 3 255,255,255 emit=1`, { antialiasing: 15 });
    const pinhole = await scene("");
    expect(pixelsOff(await scene("aperture=1"), pinhole)).toBe(0);
    expect(pixelsOff(await scene("aperture=1 focus=2"), pinhole)).toBeGreaterThan(1000);
  });

  test.each([1, 2, 3, 4, 7, 16, 100])("%i samples have a row and a column each", (count) => {
    const middles = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
    for (const axis of ["x", "y"])
      expect(
        samplePositions(count)
          .map((sample) => sample[axis])
          .sort((a, b) => a - b),
      ).toEqual(middles);
  });

  test.each([2, 5, 6, 11])("every one of %i samples counts once", async (samples) => {
    const picture = await draw(`${CAMERA}sq ${5 + 0.02},0,4 0,0,-1 10 255,255,255 emit=1`, {
      antialiasing: samples - 1,
    });
    // The edge lies at 0.7525 of the middle pixel's width.
    const beyond = samplePositions(samples).filter(({ x }) => x > 0.7525).length;
    expect(pixel(picture)[0]).toBeCloseTo((255 * beyond) / samples, -0.1);
  });
});

describe("random effects", () => {
  test("an edge in front of a light's middle hides half of its disc", async () => {
    const scene = (light) =>
      `C 0,1,0 0,-1,0 0.01\n${light}\npl 0,0,0 0,1,0 200,200,200 diffuse=1 specular=0\nsq 5,5,0 0,1,0 10 0,0,0`;
    for (const light of ["L 0,10,0 1 radius=2", "sun 0,-1,0 1 angle=20"]) {
      expect(pixel(await draw(scene(light), { width: 1, height: 1, antialiasing: 1023 }), 0, 0)[0]).toBeCloseTo(
        100,
        -0.5,
      );
    }
  });

  test("a rough mirror follows GGX: half of its facets tilt by less than alpha", async () => {
    // With alpha = 0.09, those send the ray back within tan(2 atan 0.09) = 0.1815 of the axis.
    const scene = `C 0,0,0 0,0,1 0.01\n${WALL} 0,0,0 reflect=1 rough=0.3\ndi 0,0,-6 0,0,1 3.63 200,200,200 emit=1`;
    expect(pixel(await draw(scene, { width: 1, height: 1, antialiasing: 4095 }), 0, 0)[0]).toBeCloseTo(100, -0.5);
  });

  test("the seed changes the noise, but not the mean", async () => {
    const scene = "C 0,1,0 0,-1,0 90\nL 0,10,0 1 radius=2\npl 0,0,0 0,1,0 200,200,200\nsq 5,5,0 0,1,0 10 0,0,0";
    const [first, again, other] = [await draw(scene), await draw(scene), await draw(scene, { seed: 1 })];
    const mean = (canvas) => pixels(canvas).reduce((sum, [red]) => sum + red, 0) / 101 ** 2;
    expect([pixelsOff(first, again, 0), pixelsOff(first, other) > 1000]).toEqual([0, true]);
    expect(mean(other)).toBeCloseTo(mean(first), -1);
  });
});
