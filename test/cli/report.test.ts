import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { Canvas } from "../../src/index.js";
import { thumbnailOf } from "../../src/report/pictures.js";
import { minirt, SCENE } from "../support/command.js";
import { folderWith } from "../support/folder.js";

const linksIn = (page) => [...String(page).matchAll(/href="(.*?)"/g)].map(([, link]) => link);

test("a report has each camera, an animation's first frame, and pictures that were there already", () => {
  const moving = `set frames=3\n${SCENE}`;
  const folder = folderWith({ "a.rt": `${SCENE}C 0,9,-6 0,-1,1 60\n`, "b.rt": moving });
  for (const more of ["", "--skip-existing"]) {
    expect(minirt(folder, `a.rt b.rt -r 8x8 --camera all -o out --report pages/r.html ${more}`).status).toBe(0);
    expect(linksIn(folder.read("pages/r.html"))).toEqual(["../out/a-1.png", "../out/a-2.png", "../out/b-1-0001.png"]);
  }
});

test("a report keeps what came before a timeout", () => {
  const folder = folderWith({
    "a.rt": `R 8 8\n${SCENE}`,
    "b.rt": `R 4000 4000\nset gi antialiasing=255 noise=0\n${SCENE}`,
  });
  expect(minirt(folder, "a.rt b.rt -j 1 --timeout 2 --report r.html").status).toBe(1);
  expect(linksIn(folder.read("r.html"))).toEqual(["a.png"]);
  expect(String(folder.read("r.html"))).toContain("b.rt: the scene took longer");
});

test.each([
  ["--report b.rt a.rt", 2, ".html"],
  ["a.rt -o r.html --report r.html", 1, "already the output"],
  ["a.rt --report b.rt/r.html", 1, "cannot write"],
])("%s is refused before anything is rendered", (line, code, words) => {
  const folder = folderWith({ "a.rt": SCENE, "b.rt": SCENE });
  expect(minirt(folder, line)).toMatchObject({ status: code, stderr: expect.stringContaining(words) });
  expect(folder.list()).toEqual(["a.rt", "b.rt"]);
});

test("a thumbnail keeps transparency, and takes no colour from clear pixels", async () => {
  const data = new Uint8Array(4 * 800 * 600).map((_, at) => [200, 0, 0, 255, 0, 255, 0, 0][at % 8]);
  const small = PNG.sync.read(Buffer.from((await thumbnailOf("", new Canvas(800, 600, data))).bytes));
  expect([small.width, ...small.data.subarray(0, 4)]).toEqual([400, 199, 0, 0, 128]);
});

test("a movie is shown by its first frame", () => {
  const folder = folderWith({ "a.rt": "set frames=2\nA 1 255,0,0->0,0,255\nC 0,0,-2 0,0,1 9\nsp 0,0,0 3 255,255,255" });
  expect(minirt(folder, "a.rt -r 8x8 -o a.gif --report r.html").status).toBe(0);
  const [, bytes] = /base64,(.*?)"/.exec(folder.read("r.html"));
  expect([...PNG.sync.read(Buffer.from(bytes, "base64")).data.subarray(0, 3)]).toEqual([255, 0, 0]);
});
