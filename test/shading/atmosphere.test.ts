import { describe, expect, test } from "vitest";
import { colorsOf, draw, pixel } from "../support/pictures.js";
import { CAMERA } from "../support/scenes.js";

const WHITE_GLOW = "255,255,255 emit=1 diffuse=0 specular=0";

// A quarter of white's light is level 137 in sRGB.
describe.each([
  [{}, 64],
  [{ gi: true }, 137],
])("with %o", (options, quarter) => {
  const middle = async (text) => pixel(await draw(text, options))[0];
  const isAbout = (level, expected) => expect(Math.abs(level - expected)).toBeLessThan(2);

  test("fog leaves a quarter at twice its distance, by way of a mirror too", async () => {
    isAbout(await middle(`${CAMERA}fog 5 0,0,0\npl 0,0,10 0,0,1 ${WHITE_GLOW}`), quarter);
    isAbout(
      await middle(`${CAMERA}fog 5 0,0,0\npl 0,0,3 0,0,1 0,0,0 reflect=1\npl 0,0,-4 0,0,1 ${WHITE_GLOW}`),
      quarter,
    );
  });

  test("fog hides the sky at the horizon, but not overhead", async () => {
    isAbout(await middle(`${CAMERA}fog 5 200,0,0\nbg 0,0,0`), 200);
    isAbout(await middle("C 0,0,0 0,1,0 70\nfog 5 200,0,0\nbg 50,0,0"), 50);
  });

  test("the sky fades by the fourth power", async () => {
    const y = 1 - Math.SQRT1_2;
    isAbout(await middle(`C 0,0,0 0,${y},${Math.sqrt(1 - y * y)} 5\nbg 255,0,0 zenith=0,0,0`), quarter);
  });
});

test("the zenith lights a path-traced floor", async () => {
  // The mean of (1 - y)^4 by the cosine is 1/15, and 14/15 of 0.9 is level 236.
  const text = "C 0,1,0 0,-1,0 20\nbg 0,0,0 zenith=255,255,255\npl 0,0,0 0,1,0 255,255,255 specular=0";
  const levels = colorsOf(await draw(text, { gi: true, width: 2, height: 2, antialiasing: 255 }));
  for (const level of levels) expect(Math.abs(Number.parseInt(level, 10) - 236)).toBeLessThan(4);
});
