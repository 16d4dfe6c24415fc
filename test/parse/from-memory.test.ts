import { Readable } from "node:stream";
import { expect, test } from "vitest";
import {
  Canvas,
  decodeImage,
  encodePng,
  ImageError,
  parseScene,
  Renderer,
  readScene,
  render,
} from "../../src/index.js";
import { folderWith } from "../support/folder.js";
import { gltfWith, squareGlb } from "../support/gltf.js";
import { NAMINGS, OBJ, PIXEL, plyWith } from "../support/named-files.js";
import { CAMERA } from "../support/scenes.js";

const BARE_OBJ = OBJ.replace("usemtl a\n", "");
const TEXT_STL =
  "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n";
const BINARY_STL = Buffer.concat([
  Buffer.from("solid, as many binary files start".padEnd(80)),
  Buffer.from([1, 0, 0, 0]),
  Buffer.from(new Float32Array([0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0]).buffer),
  Buffer.alloc(2),
]);

test.each([
  ["obj", `# A comment\n\no thing\n${BARE_OBJ}`],
  ["obj", Buffer.from(`\ufeff${BARE_OBJ}`, "utf16le")],
  ["gltf", JSON.stringify(gltfWith())],
  ["glb", await squareGlb()],
  ["stl", TEXT_STL],
  ["stl", BINARY_STL],
  ["ply", plyWith("").replace(/comment.*\n/, "")],
  ["rt", `${CAMERA}sp 0,0,5 1 9,9,9`],
])("%s from bytes, or from a stream of single bytes, is the world of its file", async (format, content) => {
  const { world } = await readScene(folderWith({ [`a.${format}`]: content }).path(`a.${format}`));
  const bytes = Buffer.from(content);
  expect(await parseScene(new Uint8Array(bytes))).toEqual({ world, warnings: [], files: [] });
  expect((await parseScene(Readable.from([...bytes].map((byte) => Buffer.of(byte))))).world).toEqual(world);
  expect((await parseScene(bytes, { format, files: {} })).world).toEqual(world);
});

test("format overrules the content", async () => {
  const padded = Buffer.concat([BINARY_STL, Buffer.alloc(3)]);
  await expect(parseScene(padded)).rejects.toThrow("not a scene");
  expect((await parseScene(padded, { format: "stl" })).world.shapes[0].kind).toBe("mesh");
  await expect(parseScene(CAMERA, { format: "cub" })).rejects.toThrow("no map");
});

test.each(Object.entries(NAMINGS))(
  "%s comes from the given files, never from the disk",
  async (_, [content, naming]) => {
    const all = { ...naming("deep/b.dat"), "deep/b.dat": content };
    const [[name, first], ...others] = Object.entries(all);
    const folder = folderWith(all);
    const { world } = await readScene(folder.path(name));
    const files = others.map(([other]) => other);
    expect(await parseScene(first, { files: new Map(others) })).toEqual({ world, warnings: [], files });
    expect((await readScene(name, { files: all })).world).toEqual(world);

    const { [name]: main, ...rest } = naming(folder.path("deep/b.dat"));
    const said = await parseScene(main, { files: rest, folder: folder.root }).then(
      ({ warnings }) => warnings[0].message,
      ({ message }) => message,
    );
    expect(said).toContain("was not found");
  },
);

test("given files are searched as a folder is", async () => {
  const { files } = await parseScene(plyWith("C:\\scans\\SKIN.png"), { files: { "maps/skin.png": PIXEL } });
  expect(files).toEqual(["maps/skin.png"]);
});

const { world } = await parseScene(CAMERA);

test.each([
  ["the path is missing", () => readScene()],
  ["null character", () => readScene("a\0.rt")],
  ["options must be an object, not null", () => readScene("a.rt", null)],
  ["the content must be", () => parseScene(5)],
  ["the content must be", () => parseScene(new ArrayBuffer(4))],
  ["a chunk of the content", () => parseScene(Readable.from([{}]))],
  ["options.format must be one of", () => parseScene(CAMERA, { format: "fbx" })],
  ["options.folder", () => parseScene(CAMERA, { folder: 5 })],
  ["options.conventions", () => parseScene(CAMERA, { conventions: "right-handed" })],
  ["options.orbit", () => parseScene(BARE_OBJ, { orbit: 5 })],
  ["options.root", () => parseScene(CAMERA, { root: null })],
  ["options.root", () => parseScene(CAMERA, { root: "" })],
  ["root must be a folder", () => parseScene(CAMERA, { root: "package.json" })],
  ['options.files["a"]', () => parseScene(CAMERA, { files: { a: 5 } })],
  ["not both", () => parseScene(CAMERA, { files: {}, root: "." })],
  ["options must be an object", () => render(world, null)],
  ["options.signal", () => render(world, { signal: new AbortController() })],
  ["options.onProgress", () => render(world, { onProgress: true })],
  ["options.width", () => new Renderer({ threads: 1 }).render(world, { width: 5n })],
  ["options must be an object", async () => new Renderer(null)],
  ["canvas.width", async () => new Canvas(-1, -1)],
  ["canvas.height", async () => new Canvas(2, 1.5)],
  ["canvas.width", async () => new Canvas(1n, 1)],
  ["canvas.data", async () => new Canvas(1, 1, null)],
  ["canvas.data", async () => new Canvas(1, 1, "rgba")],
  ["a color must", async () => new Canvas(1, 1).setPixel(0, 0)],
  ["canvas.height", () => encodePng(new Canvas(1, 0))],
  ["canvas.data must hold 4", () => encodePng({ width: 1, height: 1, data: new Uint8Array(3) })],
  ["canvas is missing", () => encodePng()],
  ["canvas.data", () => encodePng({ width: 1, height: 1 })],
])("a wrong argument is a RangeError: %s", async (words, call) =>
  expect(call()).rejects.toMatchObject({ name: "RangeError", message: expect.stringContaining(words) }),
);

test("decodeImage refuses a path", () => expect(decodeImage("a.png")).rejects.toThrow(ImageError));
