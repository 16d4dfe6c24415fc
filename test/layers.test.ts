import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";

const LAYERS = [
  "cli",
  "viewer",
  "match",
  "index",
  "parse",
  "render",
  "world",
  "shapes",
  "shading",
  "image",
  "text",
  "lanes",
  "math",
];
const layerOf = (file) =>
  relative("src", file)
    .split(sep)[0]
    .replace(/\.[jt]s$/, "");
const sources = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => join("src", name));

test("a folder imports only from those below it, and parsing never from rendering", () => {
  const imports = sources.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.js)"/g)].map(([, path]) => [
      layerOf(file),
      layerOf(join(dirname(file), path)),
    ]),
  );
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.flat().filter((layer) => !LAYERS.includes(layer))).toEqual([]);
  expect(
    imports.filter(([from, to]) => LAYERS.indexOf(to) < LAYERS.indexOf(from) || (from === "parse" && to === "render")),
  ).toEqual([]);
});

test("only the command prints or exits", () => {
  const talkers = sources.filter((file) => /console\.|process\.(exit|stdout|stderr)/.test(readFileSync(file, "utf8")));
  expect([...new Set(talkers.map(layerOf))]).toEqual(["cli"]);
});
