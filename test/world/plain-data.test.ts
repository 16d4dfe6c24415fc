import { expect, test } from "vitest";
import { parseScene, render } from "../../src/index.js";

const SMALL = { width: 24, height: 16, threads: 1, antialiasing: 0 };
const SHAPES = "A 1 255,255,255\nsp 0,0,0 2 255,0,0\nsp 0,0,2 1 0,0,255\nsp 2,0,0 1 0,255,0\n";

test("a copy of a world draws the same picture, also where a convention decides the axis of an orbit", async () => {
  // This camera's up alone hints at y.
  const text = `set convention=z-up orbit=40,20\nC 9,0,0 -1,0,0 50 up=0,1,0.2\n${SHAPES}`;
  const { world } = await parseScene(text, { config: false });
  const { data } = await render(world, SMALL);
  expect((await render({ ...world }, SMALL)).data).toEqual(data);
  expect((await render({ ...world, zUp: false }, SMALL)).data).not.toEqual(data);
});

test("a world that was read is checked like any other", async () => {
  const { world } = await parseScene(`C 0,0,-9 0,0,1 50\n${SHAPES}`, { config: false });
  world.shapes[1].diameter = Number.NaN;
  await expect(render(world, SMALL)).rejects.toThrow("shapes[1].diameter");
});
