import { expect, test } from "vitest";
import { encodePng } from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { MAP_IMAGES, MAP_SETTINGS } from "../support/maps.js";
import { draw, paint, pixel } from "../support/pictures.js";
import { inspect } from "../support/scenes.js";

const ROOM = "11111\n10001\n10N01\n10001\n11111\n";
const withImages = (files = {}) => ({ folder: folderWith({ ...MAP_IMAGES, ...files }).root });
const read = (text, reading) => inspect(text, { ...withImages(), path: "a.cub", reading });

test("floor and ceiling take images, and a wall takes a colour", async () => {
  const picture = await draw(`F a.ppm\nC ./b.ppm\nNO 9, 8, 7\nSO s.ppm\nWE w.ppm\nEA e.ppm\n${ROOM}`, withImages());
  expect([5, 50, 95].map((y) => pixel(picture, 50, y).join())).toEqual(["0,250,250", "9,8,7", "250,0,250"]);
});

test.each(["D", "DR", "DT", "DOOR"])("%s gives the door's image, also after the map", async (name) => {
  const picture = await draw(`${MAP_SETTINGS}111\n101\n1D1\n1N1\n111\n${name} a.ppm`, withImages());
  expect(pixel(picture)).toEqual([250, 0, 250]);
});

test("all settings may follow the map", async () => {
  expect(await read(`${ROOM}R 200 100\n\n${MAP_SETTINGS}`)).toMatchObject({
    said: [],
    world: { resolution: { width: 200 } },
  });
});

test.each([
  ["11311\n1X2N1\n1111#", "11111\n100N1\n11111"],
  ["XXXXX\nX0N0X\nXXXXX", "11111\n10N01\n11111"],
  ["1 ./a.ppm\nWORLD\n111\n1N1\n111\nKEY k.xpm\n\nSPEED 5", "111\n1N1\n111"],
  ["D\n111\n1N1\n111", "111\n1N1\n111"],
])("--lenient reads %j", async (map, rows) => {
  expect((await read(MAP_SETTINGS + map)).world).toBeUndefined();
  const { level } = await read(MAP_SETTINGS + map, "lenient");
  expect(level.rows.join("\n")).toBe(rows);
});

test.each([
  [MAP_SETTINGS.replace("10,20,30", "a.ppm") + ROOM, ["expected a colour"]],
  [MAP_SETTINGS.replace("n.ppm", "1,2,3") + ROOM, ["was not found"]],
  [`${MAP_SETTINGS}D a.ppm\n${ROOM}`, ['unknown setting "D"']],
  [`${MAP_SETTINGS.replace("SO s.ppm\n", "")}${ROOM}SO s.ppm`, ["comes after the map"]],
  [MAP_SETTINGS + ROOM.replace("0N0", "xNx"), ["column 2", "column 4"]],
])("--strict refuses %j", async (text, causes) => {
  expect((await read(text, "strict")).said).toEqual(causes.map((cause) => expect.stringContaining(cause)));
});

test("a wall's pixels are crisp up close, and filtered from afar", async () => {
  const levelsOfStripes = async (size) => {
    const image = await encodePng(paint(size, size, (x) => Array(3).fill(250 * (x % 2))));
    const picture = await draw(MAP_SETTINGS + ROOM, { ...withImages({ "n.ppm": image }), antialiasing: 3 });
    return Array.from({ length: 40 }, (_, x) => pixel(picture, 30 + x, 50)[0]);
  };
  const isBetween = (level) => level > 10 && level < 240;
  expect((await levelsOfStripes(4)).filter(isBetween).length).toBeLessThan(4);
  expect((await levelsOfStripes(256)).every((level) => Math.abs(level - 125) < 10)).toBe(true);
});
