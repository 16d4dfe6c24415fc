import { describe, expect, test } from "vitest";
import { colorsOf, draw, pixelsOff } from "../support/pictures.js";
import { CAMERA } from "../support/scenes.js";

describe.each(["marble", "wood", "clouds"])("%s", (kind) => {
  const look = `0,0,0 ${kind} 255,255,255 0,0,0 emit=1`;
  const wall = () => draw(`${CAMERA}pl 0,0,3 0,0,-1 ${look}`);

  test("is the same in any shape with the same frame, whatever its sizes", async () => {
    expect(colorsOf(await wall()).length).toBeGreaterThan(100);
    for (const shape of ["sq 0,0,3 0,0,-1 9", "pl 0,0,3 0,0,-1"])
      expect(pixelsOff(await draw(`${CAMERA}${shape} ${look} scale=3,2,1`), await wall())).toBeLessThan(5);
  });

  test("moves and turns with its shape", async () => {
    const moved = await draw(`C 50,7,0 1,0,0 70\npl 53,7,0 0,0,-1 ${look} rotate=0,90,0`);
    expect(pixelsOff(moved, await wall())).toBeLessThan(5);
  });

  test("runs through all the parts of a solid", async () => {
    const halves = [-4, 5].map((x) => `box ${x},2,1 9,20,4 ${look}`).join("\n");
    const joined = await draw(`${CAMERA}union move=0,0,4\n${halves}\nend`);
    expect(pixelsOff(joined, await draw(`${CAMERA}box 0,0,4 9,9,2 ${look}`))).toBeLessThan(5);
  });

  test("is of one colour from far away", async () => {
    expect(colorsOf(await draw(`${CAMERA}pl 0,0,9000 0,0,-1 ${look}`, { antialiasing: 3 }))).toHaveLength(1);
  });
});

test.each(["ripples", "dents"])("%s show near by, and fade out in the distance", async (name) => {
  const colors = async (distance) =>
    colorsOf(
      await draw(`${CAMERA}sun 1,0,1 1\npl 0,0,${distance} 0,0,-1 255,255,255 specular=0 ${name}=1`, {
        antialiasing: 3,
      }),
    );
  expect((await colors(3)).length).toBeGreaterThan(20);
  // 255 times 0.9 times the cosine of 45 degrees.
  expect(await colors(9000)).toEqual(["162,162,162"]);
});
