import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { licencesOf } from "../scripts/licences.js";
import { folderWith } from "./support/folder.js";

const PACKAGES = {
  "node_modules/@a/b/LICENSE": "terms of b",
  "node_modules/@a/b/codec/COPYING": "terms of its codec",
  "node_modules/@a/b/node_modules/c/licence.md": "terms of c",
  "node_modules/unused/LICENSE": "terms of nothing",
  "node_modules/bare/index.js": "",
};

function licencesFor(bytesByFile) {
  const folder = folderWith(PACKAGES);
  const inputs = Object.entries(bytesByFile).map(([file, bytesInOutput]) => [folder.path(file), { bytesInOutput }]);
  return licencesOf([{ outputs: { "out.js": { inputs: Object.fromEntries(inputs) } } }]);
}

test("the licences are those of the code that is in a bundle", () => {
  const text = licencesFor({
    "src/own.ts": 9,
    "node_modules/@a/b/codec/x.js": 9,
    "node_modules/@a/b/y.js": 9,
    "node_modules/@a/b/node_modules/c/x.js": 9,
    "node_modules/unused/x.js": 0,
  });
  expect(text.match(/terms of .*/g)).toEqual(["terms of b", "terms of its codec", "terms of c"]);
});

test("a package without a licence stops the build", () => {
  expect(() => licencesFor({ "node_modules/bare/index.js": 9 })).toThrow("bare is bundled and has no licence file");
});

test.each(["code from commander", "code from pngjs", "Independent JPEG Group", "Draco Authors", "gl-matrix"])(
  "dist/licences.txt has %j",
  (words) => expect(readFileSync("dist/licences.txt", "utf8")).toContain(words),
);

test("gifenc's quantiser, which derives from code under the Mozilla Public License, is not shipped", () => {
  const mark = "clearAlphaThreshold";
  const holds = (path) => readFileSync(path, "utf8").includes(mark);
  expect(holds("node_modules/gifenc/src/pnnquant2.js")).toBe(true);
  expect(readdirSync("dist").filter((name) => name.endsWith("js") && holds(`dist/${name}`))).toEqual([]);
});
