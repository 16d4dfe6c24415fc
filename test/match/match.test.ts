import { expect, test } from "vitest";
import { compare } from "../../src/image/compare.js";
import { Canvas, encodePng } from "../../src/index.js";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { inWindow, PLAIN, randomHabits, randomScene, renderAsStudent, sceneText } from "./student.js";

const [WIDTH, HEIGHT] = [240, 160];

async function folderOf(scene, { width, height, data }) {
  return folderWith({ "a.rt": sceneText(scene), "shot.png": await encodePng(new Canvas(width, height, data)) });
}

test.each([1, 2, 3, 6, 7, 13])("the line for a student's picture redraws it, seed %i", async (seed) => {
  const habits = randomHabits(seed);
  const scene = randomScene(seed, habits);
  const picture = renderAsStudent(scene, habits, WIDTH, HEIGHT);
  const [bar, border] = seed % 2 === 1 ? [22, 2 * (seed % 3)] : [0, 0];
  const folder = await folderOf(scene, inWindow(picture, bar, border));
  const [{ set, crop }] = minirt(folder, "match a.rt shot.png --json").json();
  expect(crop).toEqual({ x: border, y: bar, width: WIDTH, height: HEIGHT });
  folder.write("a.rt", sceneText(scene) + set);
  minirt(folder, `a.rt -r ${WIDTH} ${HEIGHT}`);
  expect(compare(folder.png("a.png"), picture, 2).differing).toBeLessThan(0.01 * WIDTH * HEIGHT);
});

test("it tells departures from choices, draws the three pictures, and saves once", async () => {
  const habits = { ...PLAIN, sphereRadius: true, rightHanded: true };
  const scene = randomScene(1, habits, 6);
  const folder = await folderOf(scene, renderAsStudent(scene, habits, WIDTH, HEIGHT));
  const { status, stdout } = minirt(folder, "match a.rt shot.png --save -o both.png");
  const line = "set convention=right-handed,sphere-radius,mandatory-shading antialiasing=0\n";
  expect([status, stdout.endsWith(line), folder.read(".minirtrc").toString()]).toEqual([0, true, line]);
  expect(stdout).toMatch(
    /departs from the subject:\n {2}- sphere sizes are taken as radii; the subject says diameters\n {4}usual cause: the diameter is not halved\n\n.*free:\n {2}- space is right-handed/,
  );
  expect(folder.png("both.png").width).toBeGreaterThan(3 * WIDTH);
  expect(minirt(folder, "a.rt --expect shot.png --max-diff 0.1").status).toBe(0);
  folder.write(".minirtrc", "# mine");
  expect(minirt(folder, "match a.rt shot.png --save")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("will not be replaced"),
  });
  expect(folder.read(".minirtrc").toString()).toBe("# mine");
});

test("it names the line of a shape that still differs", async () => {
  const scene = randomScene(2, PLAIN, 8);
  const repainted = {
    ...scene,
    shapes: scene.shapes.map((shape, i) => (i === 1 ? { ...shape, color: [255, 255, 255] } : shape)),
  };
  const folder = await folderOf(scene, renderAsStudent(repainted, PLAIN, WIDTH, HEIGHT));
  expect(minirt(folder, "match a.rt shot.png --json").json()).toMatchObject([
    { ok: true, remaining: [{ kind: "cylinder", line: 5 }] },
  ]);
});

test.each([4, 20])("a moved camera fits no reading of %i shapes, and nothing is saved", async (count) => {
  const scene = randomScene(3, PLAIN, count);
  const moved = { ...scene, camera: { ...scene.camera, eye: scene.camera.eye.map((value) => value + 1.5) } };
  const folder = await folderOf(scene, renderAsStudent(moved, PLAIN, WIDTH, HEIGHT));
  const { status, stderr, json } = minirt(folder, "match a.rt shot.png --json --save");
  expect([status, json()[0].set, folder.list()]).toEqual([3, null, ["a.rt", "shot.png"]]);
  expect(stderr).toContain("was the camera moved");
});
