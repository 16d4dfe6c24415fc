import { expect, test } from "vitest";
import { parseScene, readScene, render } from "../../src/index.js";

const SMALL = { width: 32, height: 24, threads: 1, antialiasing: 3 };
const BALL = "A 0.3 255,255,255\nC 0,0,-6 0,0,1 60\nL -4,6,-5 0.7 255,255,255\nsp 0,0,0 3 ";
const RED_BALL = `${BALL}200,40,40\n`;

const draw = async (text, options) =>
  render((await parseScene(text, { folder: "scenes" })).world, { ...SMALL, ...options });
const pixel = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];

test.each([
  "",
  "bg 0,0,255 zenith=0,255,0",
  "bg 0,0,0 texture=textures/sky.hdr",
  "fog 5 255,255,255",
  "set convention=gamma=2.2",
  "set denoise",
  "set gi tonemap=aces exposure=3",
  "set gi denoise tonemap=agx exposure=-2",
])("the background is exactly its colour with %j", async (line) => {
  const picture = await draw(RED_BALL + line, { background: "1,120,254" });
  expect([pixel(picture, 0, 0), pixel(picture, 31, 12)]).toEqual(Array(2).fill([1, 120, 254, 255]));
  expect(pixel(picture, 16, 12)).not.toEqual([1, 120, 254, 255]);
});

test.each([true, false])("a studio keeps its light, as if its cut-out lay on the colour, with gi %s", async (gi) => {
  const { world } = await readScene("scenes/models/gear.stl", { gi });
  const { data: cutOut } = await render(world, { ...SMALL, transparent: true });
  expect(cutOut.some((alpha, at) => at % 4 === 3 && alpha > 20 && alpha < 235)).toBe(true);
  for (const page of [
    [255, 255, 255],
    [13, 17, 23],
  ]) {
    const { data } = await render(world, { ...SMALL, background: page.join() });
    const error = (level, at) => {
      const alpha = cutOut[at | 3] / 255;
      return Math.abs(level - (at % 4 === 3 ? 255 : alpha * cutOut[at] + (1 - alpha) * page[at % 4]));
    };
    expect(Math.max(...Array.from(data, error))).toBeLessThan(1.5);
  }
});

test("a white background does not light a path-traced scene", async () => {
  const [onBlack, onWhite] = await Promise.all(
    ["#000", "#fff"].map((background) => draw(RED_BALL, { gi: true, background })),
  );
  expect(pixel(onWhite, 16, 12)).toEqual(pixel(onBlack, 16, 12));
});

test.each(["", "set convention=gamma=2.2", "set gi exposure=2", "set gi\nbg 255,0,0 softboxes=1"])(
  "glass that bends nothing shows the background with %j",
  async (line) => {
    const picture = await draw(`${BALL}255,255,255 transparency=1 ior=1 specular=0\n${line}`, {
      background: "#1478c8",
    });
    for (const [i, level] of [20, 120, 200].entries())
      expect(Math.abs(pixel(picture, 16, 12)[i] - level)).toBeLessThan(2);
  },
);

test("a background wins over a scene's transparent, but gives way to the option", async () => {
  const background = { red: 1, green: 0, blue: 0.2 };
  expect(pixel(await draw(`${RED_BALL}set transparent`, { background }), 0, 0)).toEqual([255, 0, 51, 255]);
  const warnings = [];
  const both = await draw(RED_BALL, {
    background,
    transparent: true,
    onWarning: ({ message }) => warnings.push(message),
  });
  expect([pixel(both, 0, 0)[3], warnings]).toEqual([0, ["--background has no effect: the picture is transparent"]]);
});

test.each(["red", "256,0,0", "1,2", "#ff78", "255", 7, { red: 255, green: 0, blue: 0 }])(
  "%j is no colour",
  (background) => expect(draw(RED_BALL, { background })).rejects.toThrow(/^options\.background(\.red)? must be/),
);
