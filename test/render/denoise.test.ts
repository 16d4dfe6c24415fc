import { describe, expect, test } from "vitest";
import { parseScene, render } from "../../src/index.js";
import { NOISY_SCENE } from "../support/command.js";
import { draw, pixel, pixelsOff } from "../support/pictures.js";

const rmsError = (a, b) =>
  Math.sqrt(a.data.reduce((sum, level, i) => sum + (level - b.data[i]) ** 2, 0) / a.data.length);

describe.each([
  { gi: false, antialiasing: 5 },
  { gi: false, noise: 4 },
  { gi: true, antialiasing: 2 },
  { gi: true, noise: 8, antialiasing: 20 },
])("denoised with %j", (settings) => {
  const options = { ...settings, denoise: true, width: 171, height: 133 };
  const scene = `${NOISY_SCENE}sp 0,4,0 1 255,255,255 emit=9`;

  test("any threads and crops give the same bytes", async () => {
    const whole = await render((await parseScene(scene)).world, { ...options, threads: 1 });
    expect(pixelsOff(await draw(scene, { antialiasing: undefined, ...options }), whole, 0)).toBe(0);
    for (const crop of [
      { x: 85, y: 61, width: 21, height: 14 },
      { x: 0, y: 0, width: 9, height: 70 },
      { x: 170, y: 132, width: 1, height: 1 },
    ]) {
      const rows = Array.from({ length: crop.height }, (_, row) =>
        whole.data.subarray(4 * (171 * (crop.y + row) + crop.x)).subarray(0, 4 * crop.width),
      );
      const { data } = await draw(scene, { antialiasing: undefined, ...options, crop });
      expect(Buffer.from(data).equals(Buffer.concat(rows))).toBe(true);
    }
  });
});

const stillLife = ({ camera = "", light = "", floor = "" }) => `A 0.2 255,255,255
C 0,3,-6 0,-0.4,1 50 ${camera}
L -4,6,-2 0.7 255,255,255 ${light}
pl 0,0,0 0,1,0 200,200,200 ${floor}
sp -1,1,0 2 230,60,50
cy 1.5,1,0 0,1,0 1 2 60,120,240
`;

test.each([{ light: "radius=3" }, { camera: "aperture=0.6 focus=3" }, { floor: "reflect=0.7 rough=0.3" }])(
  "without path tracing, denoising brings %j closer to the converged picture",
  async (attributes) => {
    const picture = (options) => draw(stillLife(attributes), { width: 128, height: 96, ...options });
    const converged = await picture({ antialiasing: 255, seed: 9 });
    const [plain, denoised] = [await picture({ antialiasing: 3 }), await picture({ antialiasing: 3, denoise: true })];
    expect(rmsError(denoised, converged)).toBeLessThan(0.7 * rmsError(plain, converged));
  },
);

test.each([false, true])("a cell that sees only the backdrop takes one sample, with gi %s", async (gi) => {
  const scene = "C 0,0,0 0,0,1 90\nbg 255,0,0 zenith=0,0,255\nA 1 255,255,255\nsp 2.5,2.5,10 1 255,0,0";
  const side = 64;
  // Further samples change a fading sky by less than a level, so this reads the floats of a slice's film.
  let film = new Float32Array();
  const onFilm = (bytes) => {
    film = new Float32Array(bytes.slice().buffer);
  };
  const slice = { index: 1, count: 1 };
  await draw(scene, { gi, width: side, height: side, denoise: true, noise: 1, antialiasing: 63, slice, onFilm });
  const offFirstSample = (x, y) => {
    const [right, up] = [(2 * (x + 24.5 / 64)) / side - 1, 1 - (2 * (y + 8.5 / 64)) / side];
    const redGlow = film[4 * side * (3 * side + y) + x];
    return Math.abs(redGlow - (1 - up / Math.hypot(right, up, 1)) ** 4);
  };
  expect(offFirstSample(8, 30)).toBeLessThan(1e-5);
  expect(offFirstSample(33, 30)).toBeGreaterThan(1e-3);
});

test("a lone sample goes through the middle of its pixel", async () => {
  const scene = "C 0,0,0 0,0,1 90\nsp 0,0,10 0.02 255,0,0 emit=1";
  expect(pixel(await draw(scene, { denoise: true }))).toEqual([255, 0, 0]);
});

test.each([false, true])("frames do not flicker where nothing moves, with gi %s", async (gi) => {
  const frame = (x) =>
    draw(`${stillLife({ light: "radius=3" })}sp ${x},0.1,-1.5 0.2 255,200,0`, {
      gi,
      width: 192,
      height: 96,
      denoise: true,
      antialiasing: undefined,
      crop: { x: 0, y: 0, width: 80, height: 96 },
    });
  const [before, after] = [await frame(1.7), await frame(1.9)];
  expect(rmsError(before, after)).toBeLessThan(0.2);
});
