import { describe, expect, test } from "vitest";
import { parseScene, readScene } from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { draw, pixelsOff } from "../support/pictures.js";

const EYE = "C 0.37,3,-9 0,-0.3,1 50\n";
const worldOf = async (text, options) => (await parseScene(EYE + text, options)).world;
const faultsOf = (reading) =>
  reading.then(
    () => [],
    ({ diagnostics }) => diagnostics.map(({ line, message }) => `${line}: ${message}`),
  );
const near = ({ x, y, z }) => [x, y, z].map((value) => Number(value.toFixed(9)) + 0);

describe("blocks", () => {
  test("scale and turn about the origin, and then move; a use goes to its point", async () => {
    const { shapes, lights } = await worldOf(`use lamp 10,0,0 rotate=0,0,90 scale=2 move=0,0,5
define lamp\ngroup move=1,0,0\nsp 0,0,0 1 9,9,9\nL 0,1,0 1 radius=0.5\nend\nend`);
    expect([near(shapes[0].position), near(lights[0].position)]).toEqual([
      [10, 2, 5],
      [8, 2, 5],
    ]);
    expect([lights[0].radius, lights[0].line, shapes[0].line]).toEqual([1, 2, 2]);
  });

  test("draw what their lines draw when written out", async () => {
    const LIGHT = `${EYE}A 0.2 255,255,255\nL 3,5,-6 0.8\n`;
    const built =
      "group rotate=0,0,90 move=1,0,0\ncy 0,2,0 0,1,0 1 2 200,50,50\ntr 0,0,0 2,0,0 0,1,0 50,200,50 move=0,0,1\nend";
    const written = "cy -1,0,0 -1,0,0 1 2 200,50,50\ntr 1,0,1 1,2,1 0,0,1 50,200,50";
    expect(pixelsOff(await draw(LIGHT + built), await draw(LIGHT + written))).toBeLessThan(3);
  });

  test("hand their attributes down to parts that have none of their own", async () => {
    const { shapes } =
      await worldOf(`mat shiny reflect=0.7\ndefine pair\nsp 0,0,0 1 9,9,9\nsp 0,0,0 1 9,9,9 mat=shiny\nend
group rough=0.3 reflect=0.1\nuse pair 0,0,0\nuse pair 0,0,0 reflect=0.2\nend`);
    expect(shapes.map(({ material }) => [material.reflect, material.rough])).toEqual(
      [0.1, 0.7, 0.2, 0.7].map((reflect) => [reflect, 0.3]),
    );
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `define d${i + 1}\nuse d${i} 0,0,0\nuse d${i} 1,0,0\nend`);
  test.each([
    ["group\nsp 0,0,0 1 9,9,9", "2: this group has no end: the file ends on line 3, still inside it"],
    ["end", "2: this end has no block to close"],
    ["use nothing 0,0,0", '2: nothing defines "nothing"'],
    [
      "define a\nuse b 0,0,0\nend\ndefine b\nuse a 0,0,0\nend",
      '6: "a", which is defined on line 2, uses itself here, by way of "b"',
    ],
    ["define a\nend\ndefine a\nend", '4: the definition "a" is already set, on line 2'],
    [
      "difference\nsp 0,0,0 1 9,9,9\nsq 0,0,0 0,1,0 1 9,9,9\nend",
      "4: a square has no inside, so it cannot be a part of the difference on line 2",
    ],
    ["group\nA 1 9,9,9\nend", "3: the ambient light cannot stand in a block, and the group on line 2 has no end yet"],
    ["group\n".repeat(65), "66: blocks and uses are nested deeper than the limit of 64"],
    [
      `use d40 0,0,0\ndefine d0\nsp 0,0,0 1 9,9,9\nend\n${doubling.join("\n")}`,
      "2: with all that this line places, the scene has more elements than the limit of 2,000,000",
    ],
  ])("name their fault: %#", async (text, fault) => {
    expect(await faultsOf(worldOf(text))).toEqual([fault]);
  });
});

describe("include", () => {
  const read = (files) => readScene(folderWith(files).path("scene.rt"));

  test("takes definitions and materials, once, with paths from the file that names them", async () => {
    const { world } = await read({
      "scene.rt": `${EYE}include parts/all.rt\ninclude parts/looks.rt\nuse tile 0,0,0 mat=shiny`,
      "parts/all.rt": "include looks.rt\nsp 0,0,0 1 9,9,9\ndefine tile\nobj tile.obj 0,0,0 9,9,9\nend",
      "parts/looks.rt": "mat shiny reflect=0.5",
      "parts/tile.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
    });
    expect(world.shapes.map(({ kind, material }) => [kind, material.reflect])).toEqual([["mesh", 0.5]]);
  });

  test("names the file and the line of a fault, and both ends of a circle", async () => {
    expect(
      await faultsOf(read({ "scene.rt": `${EYE}include a.rt`, "a.rt": "\nmat m reflect=x\ninclude scene.rt" })),
    ).toEqual([
      expect.stringMatching(/^2: file "a.rt", line 2: .*"x"/),
      '2: file "a.rt", line 3: the files include each other: "scene.rt" includes "a.rt", which includes "scene.rt"',
    ]);
  });
});

test("a hyperboloid with no waist to speak of is drawn with a warning, but skipped as another project's", async () => {
  const line = `${EYE}hy 0,0,0 0,1,0 1 1 6 9,9,9`;
  const [plain, lenient] = [await parseScene(line), await parseScene(line, { reading: "lenient" })];
  expect([plain.world.shapes.length, plain.warnings.length, lenient.world.shapes.length]).toEqual([1, 1, 0]);
});
