import { describe, expect, test } from "vitest";
import { CAMERA, inspect, rgb } from "../support/scenes.js";

const colorsOf = async (text) => {
  const { world, said } = await inspect(CAMERA + text);
  expect(said).toEqual([]);
  return world.shapes.map(({ material }) => material.color);
};
const saidOf = async (text) => (await inspect(CAMERA + text)).said.join("\n");

describe("a colour", () => {
  test.each(["200,10,20", "color=200,10,20"])("on a mat line, as %s, goes to its shapes", async (color) => {
    const shapes = "sp 0,0,5 1 9,9,9 mat=red\nsp 0,0,5 1 mat=red\ncy 0,0,5 0,1,0 1 2 mat=red color=1,2,3";
    expect(await colorsOf(`mat red ${color} rough=0.2\n${shapes}`)).toEqual([
      rgb(200, 10, 20),
      rgb(200, 10, 20),
      rgb(1, 2, 3),
    ]);
  });

  test("a hyperboloid, whose form takes no liberties, may leave its colour to a mat too", async () => {
    expect(await saidOf("mat red 255,0,0\nhy 0,0,5 0,1,0 1 2 2 mat=red")).toHaveLength(0);
  });

  test("on a use goes to the parts that do not insist on theirs", async () => {
    const pair = "define pair\nsp 0,0,0 1 9,9,9\nsp 0,0,0 1 color=1,2,3\nend\n";
    expect(await colorsOf(`${pair}use pair 0,0,5 200,10,20\nuse pair 0,0,5`)).toEqual([
      rgb(200, 10, 20),
      rgb(1, 2, 3),
      rgb(9, 9, 9),
      rgb(1, 2, 3),
    ]);
  });

  test("must be given once", async () => {
    expect(await saidOf("mat dull rough=1\nsp 0,0,5 1 mat=dull")).toContain('no colour, and nor has material "dull"');
    expect(await saidOf("mat red 9,9,9 color=1,2,3")).toContain("the colour is given twice");
  });
});

describe("a hexadecimal colour", () => {
  test.each([
    "sp 0,0,5 1 #ff8800",
    "sp 0,0,5 1 #F80 rough=1",
    "bg #ff8800",
    "bg 0,0,0 zenith=#ff8800",
    "sp 0,0,5 1 9,9,9 marble 1,1,1 #ff8800",
    "L 0,0,0 1 #ff8800",
    "mat orange #ff8800",
  ])("is explained in %s", async (line) => {
    expect(await saidOf(line)).toMatch(/"#" begins a comment: write the colour #\w+ as 255,136,0/);
  });

  test.each(["sp 0,0,5 1 255,136,0 #ff8800", "L 0,0,0 1 #123", "L 0,0,0 1 # facade"])(
    "is not seen in %s",
    async (line) => {
      expect(await saidOf(line)).toBe("");
    },
  );
});
