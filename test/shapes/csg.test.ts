import { describe, expect, test } from "vitest";
import { parseScene } from "../../src/index.js";
import { colorsOf, draw, drawWorld, paint, pixel, pixelsOff } from "../support/pictures.js";
import { seeded } from "../support/random.js";

const length = (...parts) => Math.sqrt(parts.reduce((sum, part) => sum + part * part, 0));

/** Each is its line about the origin, and a function that is below 0 inside. */
const SHAPES = [
  ["sp 0,0,0 2", (x, y, z) => length(x, y, z) - 1],
  ["box 0,0,0 2,1.2,1.6", (x, y, z) => Math.max(Math.abs(x) - 1, Math.abs(y) - 0.6, Math.abs(z) - 0.8)],
  ["cy 0,0,0 0,1,0 1.2 2.4", (x, y, z) => Math.max(length(x, z) - 0.6, Math.abs(y) - 1.2)],
  ["co 0,-1,0 0,1,0 2 2", (x, y, z) => Math.max(length(x, z) - (y + 1) / 2, y - 1)],
  ["py 0,-1,0 0,1,0 2 2", (x, y, z) => Math.max(Math.max(Math.abs(x), Math.abs(z)) - (1 - y) / 2, -1 - y)],
  ["to 0,0,0 0,1,0 1.6 0.8", (x, y, z) => length(length(x, z) - 0.8, y) - 0.4],
];
const PLANE = ["pl 0,0.3,0 0,1,0", (_, y) => y - 0.3];

/** A tree's text, and a function that gives its value at a point with the colour of the part that decides it. */
function randomTree(random, depth, mayBeEndless = false) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const [turn, ...move] = [360, 1, 1, 1].map((range) => Number(((random() - 0.5) * range).toFixed(2)));
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((turn * Math.PI) / 180));
  const placed = (body, at) => ({
    text: `group rotate=${turn},0,0 move=${move}\n${body}\nend`,
    at(x, y, z) {
      const [b, c] = [y - move[1], z - move[2]];
      return at(x - move[0], cos * b + sin * c, cos * c - sin * b);
    },
  });
  if (depth === 0) {
    const [line, value] = pick(mayBeEndless ? [...SHAPES, PLANE] : SHAPES);
    const color = [0, 1, 2].map(() => 20 + Math.floor(random() * 235));
    return placed(`${line} ${color}`, (x, y, z) => ({ value: value(x, y, z), color }));
  }
  const operation = pick(["union", "difference", "difference", "intersection"]);
  const parts = Array.from({ length: operation === "intersection" ? 2 : pick([2, 3, 5]) }, (_, i) =>
    randomTree(random, Math.floor(random() * depth), i > 0 && operation !== "union"),
  );
  return placed(`${operation}\n${parts.map(({ text }) => text).join("\n")}\nend`, (x, y, z) =>
    parts
      .map((part) => part.at(x, y, z))
      .reduce((a, b) => {
        if (operation === "union") return b.value < a.value ? b : a;
        const other = operation === "difference" ? { ...b, value: -b.value } : b;
        return other.value > a.value ? other : a;
      }),
  );
}

/** Marches along the ray; none of the functions is steeper than 1.2. */
function colorAlong(tree, direction) {
  for (let distance = 3; distance < 13; ) {
    const { value, color } = tree.at(direction[0] * distance, direction[1] * distance, direction[2] * distance - 8);
    if (value < 1e-5) return color;
    distance += value / 1.2;
  }
  return [0, 0, 0];
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])("random tree %i agrees with ray marching", async (seed) => {
  const SIDE = 40;
  const random = seeded(seed).number;
  const [one, other] = [randomTree(random, 3), randomTree(random, 2)];
  const tree = {
    at: (...point) => [one.at(...point), other.at(...point)].reduce((a, b) => (b.value < a.value ? b : a)),
  };
  const scene = `A 1 255,255,255\nC 0,0,-8 0,0,1 26\nunion\n${one.text}\n${other.text}\nend`;
  const pitch = (2 * Math.tan((13 * Math.PI) / 180)) / SIDE;
  const expected = paint(SIDE, SIDE, (x, y) => {
    const way = [(x + 0.5 - SIDE / 2) * pitch, (SIDE / 2 - y - 0.5) * pitch, 1];
    return colorAlong(
      tree,
      way.map((part) => part / length(...way)),
    );
  });
  expect(colorsOf(expected).length).toBeGreaterThan(1);
  expect(pixelsOff(await draw(scene, { width: SIDE, height: SIDE }), expected)).toBeLessThan(3);
});

const LIT = "A 0.2 255,255,255\nL -3,6,-4 0.8\nC 1,4,-5 -0.16,-0.62,0.77 40\npl 0,-2,0 0,1,0 200,200,200\n";
const RED = "220,60,50";

const FLUSH_HOLE = `difference\nbox 0,0,0 2,1,2 ${RED}\ncy 0,0,0 0,1,0 1.2 1 0,0,255\nend`;

test.each([
  ...[1, 2, 3, 4, 5, 6].map((seed) => [
    `random tree ${seed}`,
    `union\n${randomTree(seeded(seed).number, 2).text}\n${FLUSH_HOLE}\nend`,
  ]),
  ["a box that a ball cuts through its middle", `difference\nbox 0,0,0 2,2,2 ${RED}\nsp 1,0,0 2 0,0,255\nend`],
  ["a ball that a plane halves", `difference\nsp 0,0,0 2 ${RED}\npl 0,0,0 0,1,0 0,0,255\nend`],
])("many uses of %s look like it written out", async (_, solid) => {
  const random = seeded(solid.length).number;
  const uses = Array.from({ length: 12 }, (_, i) => ({
    at: [(i % 4) * 1.6 - 3, 0, Math.floor(i / 4) * 1.6 - 1],
    turn: `rotate=${[0, 1, 2].map(() => Math.round(360 * random()))} scale=${i % 3 ? 0.5 : 0.4}`,
  }));
  const options = { width: 120, height: 90 };
  const used = `define it\n${solid}\nend\n${uses.map(({ at, turn }) => `use it ${at} ${turn}`).join("\n")}`;
  const written = uses.map(({ at, turn }) => `group ${turn} move=${at}\n${solid}\nend`).join("\n");
  expect(pixelsOff(await draw(LIT + used, options), await draw(LIT + written, options))).toBeLessThan(4);
});

describe.each(["", "rotate=20,33,7", "rotate=20,33,7 scale=1,0.7,1.2"])("faces that coincide, with [%s]", (turn) => {
  const block = (operation, ...parts) => draw(`${LIT}${operation} ${turn}\n${parts.join("\n")}\nend`);
  const BOX = `box 0,0,0 2,1,2 ${RED}`;

  test("a hole that ends flush is open", async () => {
    const [flush, through] = [1, 3].map((height) => block("difference", BOX, `cy 0,0,0 0,1,0 1.2 ${height} 0,0,255`));
    expect(pixelsOff(await flush, await through)).toBe(0);
  });

  test("a cut that is flush on four sides leaves a smaller box", async () => {
    const cut = await block("difference", BOX, `box 0.5,0,0 1,1,2 ${RED}`);
    expect(pixelsOff(cut, await block("group", `box -0.5,0,0 1,1,2 ${RED}`))).toBe(0);
  });

  test("a cut that only touches takes nothing, and a shape less itself is nothing", async () => {
    expect(pixelsOff(await block("difference", BOX, "box 0,1,0 2,1,2 0,0,255"), await block("group", BOX))).toBe(0);
    expect(pixelsOff(await block("difference", BOX, BOX), await draw(LIT))).toBe(0);
  });

  test("a union of glass has no inner wall, though its parts differ", async () => {
    const glass = (box, more = "") => `box ${box} 255,255,255 transparency=0.9 ${more}`;
    const halves = await block("union", glass("-0.5,0,0 1,1,2"), glass("0.5,0,0 1,1,2", "rough=0"));
    expect(pixelsOff(halves, await block("group", glass("0,0,0 2,1,2")))).toBeLessThan(5);
  });
});

test("planes enclose what is behind them", async () => {
  const planes = ["1,0,0", "-1,0,0", "0,1,0", "0,-1,0", "0,0,1", "0,0,-1"].map((side) => `pl ${side} ${side} ${RED}`);
  const cube = await draw(`${LIT}intersection\n${planes.join("\n")}\nend`);
  expect(pixelsOff(cube, await draw(`${LIT}box 0,0,0 2,2,2 ${RED}`))).toBeLessThan(3);
});

test("a pit in a floor shows the part that cut it, and light falls into it", async () => {
  const pit =
    "C 0,5,0 0,-1,0 40\nL 0,9,0 1\ndifference specular=0 diffuse=1\npl 0,0,0 0,1,0 255,0,0\nsp 0,0,0 0.5 0,200,0\nend";
  expect(pixel(await draw(pit))).toEqual([0, 200, 0]);
});

test("a carved white solid vanishes before a uniform sky", async () => {
  const bowl = "difference diffuse=1 specular=0\nsp 0,0,0 2 255,255,255\nsp 0,0,-0.8 1.5 255,255,255\nend";
  const options = { gi: true, width: 8, height: 8, antialiasing: 255, maxBounces: 64 };
  expect(colorsOf(await draw(`bg 200,200,200\nC 0,0,-4 0,0,1 25\n${bowl}`, options)).map(String)).toEqual([
    "200,200,200",
  ]);
});

test("the library refuses a flat part, and a solid that holds itself", async () => {
  const { world } = await parseScene(`${LIT}union\nsp 0,0,0 1 ${RED}\nend\ndi 0,0,0 0,1,0 1 ${RED}`);
  const [, solid, disc] = world.shapes;
  await expect(drawWorld({ ...world, shapes: [{ ...solid, parts: [disc] }] })).rejects.toThrow(
    /shapes\[0\].parts\[0\].kind must be one of "sphere".*not "disc"/,
  );
  solid.parts.push(solid);
  await expect(drawWorld({ ...world, shapes: [solid] })).rejects.toThrow("nested deeper than the limit of 64");
});
