import { expect, test } from "vitest";
import { countFaces } from "../../src/parse/cub/faces.js";
import { wallMesh } from "../../src/parse/cub/walls.js";
import { folderWith } from "../support/folder.js";
import { MAP_IMAGES, MAP_SETTINGS } from "../support/maps.js";
import { inspect } from "../support/scenes.js";

const read = async (rows) =>
  (await inspect(MAP_SETTINGS + rows.join("\n"), { folder: folderWith(MAP_IMAGES).root })).said;

test.each([
  ["a room", ["1111", "1001", "1N01", "1111"], 4, 4],
  ["an L with ragged rows", [" 1", "1011", "1N001", " 111"], 6, 6],
  ["a room with a pillar", ["11111", "10001", "10101", "1N001", "11111"], 8, 8],
  ["two cells that touch at a corner", ["1111", "1N11", "1101", "1111"], 8, 7],
])("%s has its faces, which share their ends", (_, rows, faces, ends) => {
  expect(countFaces(rows, 1)).toBe(faces);
  const { values, indices } = wallMesh(rows, faces, []).positions;
  expect([indices.length, values.length, Math.max(...indices)]).toEqual([6 * faces, 6 * ends, 2 * ends - 1]);
});

test("the row that passes the limit of wall faces is named", async () => {
  // Each row has 1,000 lone cells of four faces, and the first is on line 8.
  const rows = Array.from({ length: 1251 }, (_, row) =>
    row % 2 ? `1${"10".repeat(1000)}1` : `1${"01".repeat(1000)}1`,
  );
  const wall = "1".repeat(2002);
  expect(countFaces([wall, ...rows.slice(1), wall], 1)).toBe(5_000_000);
  expect(await read([wall, ...rows, wall])).toEqual([
    "1258: error: the scene has more wall faces than the limit of 5,000,000",
  ]);
});

test("only the cells of the map count towards their limit", async () => {
  const rows = [...Array(64).fill("1".repeat(500_000)), "1"];
  expect(await read(rows)).toEqual(["71: error: the scene has more cells than the limit of 32,000,000"]);
});
