import { expect, test } from "vitest";
import { readScene } from "../../src/index.js";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

test.each([`it's 5" pipe.obj`, "two\nlines.obj", '"quoted".obj', "a -> b, #2.obj", "back\\slash.obj", " “x” .obj"])(
  "a model may be named %j",
  async (name) => {
    const { world, warnings } = await readScene(folderWith({ [name]: TRIANGLE }).path(name));
    expect(world.shapes.map(({ kind }) => kind)).toEqual(["mesh", "plane"]);
    expect(warnings).toEqual([]);
  },
);

test.each(['"5" pipe, #2.obj', "it's -> here\\.obj"])("init writes a scene that finds %j", async (name) => {
  const folder = folderWith({ [name]: TRIANGLE });
  expect(minirt(folder, ["init", name, "-o", "s.rt"]).status).toBe(0);
  expect(await readScene(folder.path("s.rt"))).toMatchObject({ files: [folder.path(name)], warnings: [] });
});

test.each([
  [`it's 5" pipe.obj`, "both kinds of quote"],
  ["two\nlines.obj", "a line break"],
])("init says why no scene can name %j", (name, obstacle) => {
  const folder = folderWith({ [name]: TRIANGLE });
  const { status, stderr } = minirt(folder, ["init", name]);
  expect(stderr).toContain(`.obj: a scene cannot name a file with ${obstacle} in its path; rename it first`);
  expect([status, folder.list()]).toEqual([1, [name]]);
});

test("nothing in a studio has a line for a message to cite", async () => {
  const { world } = await readScene(folderWith({ "m.obj": TRIANGLE }).path("m.obj"), { gi: false });
  expect([...world.shapes, ...world.lights].map(({ line }) => line)).toEqual(Array(5).fill(undefined));
});

test("neither a warning nor a setting's origin speaks of a line of the studio", () => {
  const folder = folderWith({ "m.obj": `usemtl gone\n${TRIANGLE}` });
  const { stdout, stderr } = minirt(folder, "m.obj -r 8 8 --values");
  expect(stderr).toContain('material "gone" is not defined; its faces get the mesh\'s plain colour');
  expect(stdout).toMatch(/the studio(?!, line)/);
});
