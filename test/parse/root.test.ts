import { rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseScene, readScene } from "../../src/index.js";
import { inspectScene } from "../../src/parse/inspect.js";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { NAMINGS, OBJ, PIXEL } from "../support/named-files.js";
import { CAMERA } from "../support/scenes.js";

const link = (folder, name, target) => symlinkSync(target, folder.path(name));

/** Each gives a path that leads from the folder `up` to `secret.dat` beside it, or to one in `up-private`. */
const WAYS_OUT = {
  "../": () => "../up-private/secret.dat",
  backslashes: () => "..\\up-private\\secret.dat",
  "an absolute path": (folder) => folder.path("up-private/secret.dat"),
  "a file: URI": (folder) => `file://${folder.path("up-private/secret.dat")}`,
  "a link to a file": (folder) => link(folder, "up/link.dat", "../up-private/secret.dat") ?? "link.dat",
  "a link to a folder": (folder) => link(folder, "up/link", folder.path("up-private")) ?? "link/secret.dat",
  "the search above": () => "secret.dat",
  "the search in another case": () => "UP-PRIVATE/SECRET.dat",
  "the search for a path's tail": () => "C:/Users/me/up-private/secret.dat",
  "the search beside, through a link": (folder) => link(folder, "up/maps", "../up-private") ?? "Z:/x/secret.dat",
};

describe.each(Object.entries(NAMINGS))("%s", (_, [content, filesNaming]) => {
  const lay = (folder, path) => {
    const files = Object.entries(filesNaming(path));
    for (const [name, text] of files) folder.write(`up/${name}`, text);
    return { path: folder.path(`up/${files[0][0]}`) };
  };

  test.each(Object.entries(WAYS_OUT))("cannot leave by %s, nor tell whether a file is there", async (_, wayOut) => {
    const secrets = ["secret.dat", "up-private/secret.dat"];
    const folder = folderWith({ "up/other": "", ...Object.fromEntries(secrets.map((name) => [name, content])) });
    const source = lay(folder, wayOut(folder));
    const isSecret = (file) => /(secret|link)\.dat$/.test(file);
    const open = await inspectScene(source);
    expect([open.world !== undefined, open.filesRead.some(isSecret)]).toEqual([true, true]);

    const confined = await inspectScene(source, { root: folder.path("up") });
    expect(confined.files.filter(isSecret)).toEqual([]);
    expect(confined.diagnostics[0].message).toContain("--root");
    for (const name of ["secret.dat", "up-private"]) rmSync(folder.path(name), { recursive: true });
    expect((await inspectScene(source, { root: folder.path("up") })).diagnostics).toEqual(confined.diagnostics);
  });

  test("is read through links that stay inside, and with a root that is a link", async () => {
    const folder = folderWith({ "up/deep/good.dat": content });
    link(folder, "up/link.dat", folder.path("alias/deep/good.dat"));
    link(folder, "alias", "up");
    const { warnings, files } = await readScene(lay(folder, "link.dat").path, { root: folder.path("alias") });
    expect([warnings, files]).toEqual([[], expect.arrayContaining([folder.path("up/link.dat")])]);
  });
});

test("a chain of more links than are followed is no way out, and a loop ends", async () => {
  const folder = folderWith({ "secret.png": PIXEL, "up/other": "" });
  for (let i = 0; i < 50; i++) link(folder, `up/${i}.png`, i < 49 ? `${i + 1}.png` : "../secret.png");
  link(folder, "up/loop.png", "loop.png");
  for (const name of ["0.png", "loop.png"])
    await expect(parseScene(`${CAMERA}bg 0,0,0 texture=${name}`, { root: folder.path("up") })).rejects.toThrow(
      "--root",
    );
});

test("the file that is read first must lie inside too", async () => {
  const folder = folderWith({ "secret.rt": "password", "secret.obj": OBJ, "up/other": "" });
  for (const name of ["secret.rt", "secret.obj", "none.rt", "none.obj"]) {
    link(folder, `up/${name}`, `../${name}`);
    for (const path of [name, `up/${name}`])
      await expect(readScene(folder.path(path), { root: folder.path("up") })).rejects.toMatchObject({
        diagnostics: [{ message: "the path leads outside the folder of --root" }],
      });
  }
});

test("a .minirtrc counts only inside the root", async () => {
  const folder = folderWith({ ".minirtrc": "set seed=7", "up/in/a.rt": CAMERA });
  const read = (root) => readScene(folder.path("up/in/a.rt"), { root: folder.path(root) });
  expect((await read(".")).world.settings).toEqual({ seed: 7 });
  expect(await read("up")).toMatchObject({ warnings: [], files: [] });
  link(folder, "up/.minirtrc", "../.minirtrc");
  const linked = await read("up");
  expect(linked).toMatchObject({ files: [], warnings: [{ message: expect.stringContaining("--root") }] });
  rmSync(folder.path(".minirtrc"));
  expect((await read("up")).warnings).toEqual(linked.warnings);
});

test.each([
  "up/a.rt",
  "check up/a.rt",
  "check -",
  "view --no-open up/a.rt",
  "match up/a.rt secret.png",
  "init up/a.gltf",
])("minirt %s takes --root", (line) => {
  const files = { ...NAMINGS.texture[1]("secret.png"), ...NAMINGS["a glTF buffer"][1]("secret.png") };
  const folder = folderWith({ "secret.png": PIXEL, "up/a.rt": files["a.rt"], "up/a.gltf": files["a.gltf"] });
  expect(minirt(folder, `${line} --root up`, { input: files["a.rt"] })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"secret.png" was not found within the folder of --root'),
  });
});

test("a root that is no folder is wrong usage", () =>
  expect(minirt(folderWith({ "a.rt": CAMERA }), "check a.rt --root a.rt").status).toBe(2));
