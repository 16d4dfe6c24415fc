import { describe, expect, test } from "vitest";
import { parseScene, readScene } from "../../src/index.js";
import { boundsOf } from "../../src/shapes/extent.js";
import { meshBox } from "../../src/shapes/mesh.js";
import { CUBE_FACES } from "../support/cube.js";
import { folderWith } from "../support/folder.js";
import { dataUri, gltfWith } from "../support/gltf.js";
import { atCorners, binaryStl, inspectModel, ply, textStl } from "../support/models.js";
import { drawWorld, pixel } from "../support/pictures.js";
import { seeded } from "../support/random.js";
import { CAMERA, inspect } from "../support/scenes.js";

/** Twelve facets that face out. */
const box = (low = [0, 0, 0], high = [2, 2, 2]) =>
  CUBE_FACES.flatMap(([a, b, c, d]) => [
    [a, b, c],
    [a, c, d],
  ]).map((corners) => corners.flatMap((i) => [0, 1, 2].map((axis) => (i & (1 << axis) ? high : low)[axis])));
const reversed = (facet) => [...facet.slice(0, 3), ...facet.slice(6), ...facet.slice(3, 6)];

const cornersOf = (facets) => facets.flatMap((facet) => [facet.slice(0, 3), facet.slice(3, 6), facet.slice(6)]);
const objOf = (facets) => {
  const corners = cornersOf(facets).map((corner) => `v ${corner.join(" ")}\n`);
  const vertices = [...new Set(corners)];
  const numbers = (i) => corners.slice(3 * i, 3 * i + 3).map((corner) => vertices.indexOf(corner) + 1);
  return vertices.join("") + facets.map((_, i) => `f ${numbers(i).join(" ")}\n`).join("");
};
const plyOf = (format) => (facets) =>
  ply(
    format,
    `element vertex ${3 * facets.length}\nproperty float x\nproperty float y\nproperty float z\nelement face ${facets.length}\nproperty list uchar int vertex_indices`,
    [
      ...cornersOf(facets).map((corner) => [["float"], corner]),
      ...facets.map((_, i) => [
        ["uchar", "int"],
        [3, 3 * i, 3 * i + 1, 3 * i + 2],
      ]),
    ],
  );
/** Each group is its facets and its material. They are primitives of one mesh, or else a node each. */
function gltfOf(groups, isOneMesh = true, fields = {}) {
  const primitives = groups.map((_, i) => ({ attributes: { POSITION: i + 1 }, material: i }));
  const meshes = isOneMesh ? [{ primitives }] : primitives.map((primitive) => ({ primitives: [primitive] }));
  const materials = groups.map(([, material = {}]) => material);
  const arrays = groups.map(([facets]) => ["VEC3", facets.flat()]);
  return JSON.stringify(gltfWith({ meshes, materials, nodes: meshes.map((_, mesh) => ({ mesh })), ...fields }, arrays));
}

const WELDED = [
  ["binary.stl", binaryStl],
  ["text.stl", textStl],
  ["m.obj", objOf],
  ["text.ply", plyOf("ascii")],
  ["binary.ply", plyOf("binary_little_endian")],
];
const FORMATS = [...WELDED, ["m.gltf", (facets) => gltfOf([[facets]])]];

const place = (files, rest = "", options = {}) =>
  inspect(`${CAMERA}A 1 255,255,255\nobj ${Object.keys(files)[0]} ${rest || "0,0,0 200,200,200"}`, {
    folder: folderWith(files).root,
    ...options,
  });
const studio = (files, options) => readScene(folderWith(files).path(Object.keys(files)[0]), options);
const warning = (text) => expect.stringMatching(`warning: .*${text}`);
const halfOf = ({ shapes }) => ["x", "y", "z"].map((axis) => Number(boundsOf(shapes).half[axis].toFixed(5)));

describe("broken faces", () => {
  test.each(FORMATS)("cost %s a warning", async (name, write) => {
    const broken = [Number.NaN, Infinity, -3e38].map((value) => [0, 0, 0, 2, 0, 0, 1, value, 0]);
    const { mesh, said } = await inspectModel({ [name]: write([...broken, ...box()]) });
    expect(said).toEqual([warning("3 broken faces are left out")]);
    const { mesh: clean } = await inspectModel({ [name]: write(box()) });
    expect(atCorners(mesh.positions)).toEqual(atCorners(clean.positions));
    expect(mesh.normals && atCorners(mesh.normals)).toEqual(clean.normals && atCorners(clean.normals));
  });

  test.each([
    ["m.obj", `${objOf(box())}v -1.#IND00 1.#QNAN -nan(ind)\nf 1 2 9\n`, "no number"],
    ["m.obj", `${objOf(box())}f 1 2 9\n`, "line 21: the face names vertex 9"],
    ["m.ply", String(plyOf("ascii")(box())).replace("3 33 34 35", "3 33 34 99"), "face 11 names vertex 99"],
  ])("may be written in other ways in %s (%#)", async (name, file, cause) => {
    expect((await inspectModel({ [name]: file })).said).toEqual([warning(`${cause}.*1 broken face is left out`)]);
  });

  test("are an error where they are most of the model", async () => {
    const file = binaryStl([box()[0], [Number.NaN], [Number.NaN]]);
    expect((await inspectModel({ "m.stl": file })).said).toEqual([expect.stringMatching("error: .*most faces")]);
  });
});

describe("a binary STL file", () => {
  const counting = (count, tail = "") => {
    const file = Buffer.concat([binaryStl(box()), Buffer.from(tail)]);
    file.writeUInt32LE(count, 80);
    return { "m.stl": file };
  };

  test.each([[0], [6], [6, "\n"], [6, "\0".repeat(200)], [13], [2 ** 32 - 1]])(
    "that counts %i of its 12 facets is read whole (%#)",
    async (count, tail) => {
      const { mesh, said } = await inspectModel(counting(count, tail));
      expect([mesh.positions.indices.length, said]).toEqual([36, [warning(`counts ${count} facets, but it has 12`)]]);
    },
  );

  test.each(["\0".repeat(100), " ".repeat(50), "made by a tool, ".repeat(9)])("may be padded (%#)", async (tail) => {
    const { mesh, said } = await inspectModel(counting(12, tail));
    expect([mesh.positions.indices.length, said]).toEqual([36, []]);
  });

  test("with a wrong count is still told by its content", async () => {
    expect((await parseScene(counting(0)["m.stl"])).world.shapes[0].mesh.positions.indices.length).toBe(36);
  });

  const colored = (title, words) => {
    const file = binaryStl(box().slice(0, 2));
    file.write(title, "latin1");
    for (const [i, word] of words.entries()) file.writeUInt16LE(word, 132 + 50 * i);
    return { "m.stl": file };
  };

  test.each([
    ["COLOR=\x00\xff\x33\xff", [0x001f, 0x8000], "1,0,0 0,1,0.2"],
    ["COLOR=\x00\xff\x33\xff", [0, 0], "0,1,0.2 0,1,0.2"],
    ["", [0x801f, 0xfc00], "0,0,1 1,0,0"],
    ["", [0x83e0, 0], "0,1,0 "],
    ["", [0x2020, 0x001f], undefined],
    ["", [0x8000, 0x8000], undefined],
    ["", [0xffff, 0xffff], undefined],
  ])("with the title %j and the spare words %j has the colours %s", async (title, words, expected) => {
    const { colors } = (await inspectModel(colored(title, words))).mesh;
    expect(colors && [0, 3].map((corner) => atCorners(colors)[corner]).join(" ")).toBe(expected);
  });

  test("loses its colours by bare=1", async () => {
    const [{ mesh }] = (await place(colored("", [0x801f, 0xfc00]), "0,0,0 9,9,9 bare=1")).world.shapes;
    expect([mesh.colors, mesh.materials]).toEqual([undefined, [{}]]);
  });
});

describe("winding", () => {
  test.each(WELDED)("of a closed %s comes to face out, however many faces are wrong", async (name, write) => {
    const { mesh: clean } = await inspectModel({ [name]: write(box()) });
    const { whole } = seeded(7);
    for (const wrong of [1, 6, 11]) {
      const first = whole(12);
      const facets = box().map((facet, i) => ((i + first) % 12 < wrong ? reversed(facet) : facet));
      const { mesh, said } = await inspectModel({ [name]: write(facets) });
      expect(said).toEqual([warning(`${wrong} faces? (is|are) wound`)]);
      expect(atCorners(mesh.positions)).toEqual(atCorners(clean.positions));
    }
  });

  test("of an open surface goes by most of its faces", async () => {
    const tube = box().slice(4);
    const { mesh } = await inspectModel({ "m.stl": binaryStl([reversed(tube[0]), ...tube.slice(1)]) });
    expect(atCorners(mesh.positions)).toEqual(
      atCorners((await inspectModel({ "m.stl": binaryStl(tube) })).mesh.positions),
    );
  });

  test.each([
    ["a cavity", [...box(), ...box([0.5, 0.5, 0.5], [1, 1, 1]).map(reversed)]],
    ["boxes that share an edge", [...box(), ...box([2, 2, 0], [4, 4, 2])]],
    ["faces stored twice", [...box(), ...box().map(reversed)]],
  ])("of %s is sound", async (_, facets) => {
    expect((await inspectModel({ "m.stl": binaryStl(facets) })).said).toEqual([]);
  });
});

describe("framing", () => {
  const STRAYS = [
    [[300, 0, 0, 300.01, 0, 0, 300, 0.01, 0]],
    [Array(9).fill(-40)],
    [[0, 0, 0, 0, 0.5, 0, 1e9, 0, 0]],
    [Array(9).fill(50), [0, -5000, 0, 1, -5000, 0, 0, -5000, 1]],
  ];

  test.each(FORMATS)("of %s ignores stray faces, which stay", async (name, write) => {
    for (const strays of STRAYS) {
      const { world, said } = await place({ [name]: write([...strays, ...box()]) }, "0,0,0 9,9,9 fit=4");
      expect([halfOf(world), said]).toEqual([[2, 2, 2], [warning(`${strays.length} stray face`)]]);
      expect(world.shapes.map(({ mesh }) => mesh.positions.indices.length / 3)).toEqual([12, strays.length]);
    }
  });

  test.each([
    ["a floor", [[-20, 0, -20, -20, 0, 20, 20, 0, 20]], [20, 1, 20]],
    ["a second part", box([98, 0, 0], [100, 2, 2]), [50, 1, 1]],
  ])("holds %s", async (_, more, half) => {
    const { world, said } = await place({ "m.stl": binaryStl([...box(), ...more]) });
    expect([halfOf(world), said]).toEqual([half, []]);
  });

  const blend = (alpha) => ({ alphaMode: "BLEND", pbrMetallicRoughness: { baseColorFactor: [0, 0, 0, alpha] } });
  const LARGE = box([-9, -9, -9], [9, 9, 9]);

  test.each([
    ["an invisible box", LARGE, blend(0), [1, 1, 1]],
    ["a faint plane", LARGE.slice(4, 6), blend(0.2), [1, 1, 1]],
    ["a faint showcase", LARGE, blend(0.2), [9, 9, 9]],
  ])("with %s", async (_, facets, material, half) => {
    for (const isOneMesh of [true, false]) {
      const { world, said } = await place({ "m.gltf": gltfOf([[facets, material], [box()]], isOneMesh) });
      expect([halfOf(world), said]).toEqual([half, half[0] === 1 ? [warning("nearly invisible")] : []]);
    }
  });

  test("ignores a vertex that no face has, as does the origin from which f32 measures", async () => {
    const { mesh } = await inspectModel({ "m.obj": `${objOf(box([5e5, 0, 0], [5e5 + 2, 2, 2]))}v 0 0 0\n` });
    expect(meshBox(mesh).center.x).toBe(5e5 + 1);
  });
});

describe.each([false, true])("faces in one place, with gi %s", (gi) => {
  const hueAt = async (world, x = 8) => {
    const levels = pixel(await drawWorld(world, { width: 16, height: 16, gi }), x, 8).slice(0, 3);
    return ["red", "green", "blue"].filter((_, channel) => levels[channel] > 100).join();
  };

  test("show the side that faces the camera", async () => {
    const files = {
      "m.obj": "mtllib m.mtl\nv -3 -3 0\nv 3 -3 0\nv 3 3 0\nv -3 3 0\nusemtl b\nf 4 3 2 1\nusemtl f\nf 1 2 3 4",
      "m.mtl": "newmtl b\nKd 0 0 1\nnewmtl f\nKd 1 0 0",
    };
    expect(await hueAt((await place(files, "0,0,2 9,9,9")).world)).toBe("red");
    expect(await hueAt((await place(files, "0,0,2 9,9,9 rotate=0,170,0")).world)).toBe("blue");
  });

  const unlit = (baseColorFactor, fields) => ({
    pbrMetallicRoughness: { baseColorFactor },
    extensions: { KHR_materials_unlit: {} },
    ...fields,
  });
  const wall = [[[-9, -9, 0, 9, -9, 0, 0, 9, 0]], unlit([0, 0, 1, 1])];
  const label = (alpha, alphaMode) => [[[-2, -2, 0, 2, -2, 0, 0, 2, 0]], unlit([1, 0, 0, alpha], { alphaMode })];

  test.each([
    ["through a label's hole", [label(0, "MASK"), wall], true, "blue"],
    ["a later label", [wall, label(0.99, "BLEND")], true, "red"],
    ["the label of a later node", [wall, label(0.99, "BLEND")], false, "red"],
  ])("show %s", async (_, groups, isOneMesh, hue) => {
    expect(await hueAt((await place({ "m.gltf": gltfOf(groups, isOneMesh) }, "0,0,2 9,9,9")).world)).toBe(hue);
  });
});

test("a texture beyond the limit is scaled down, in a file of its own or within a model", async () => {
  const wide = Buffer.concat([Buffer.from("P6 20000 1 255\n"), Buffer.alloc(60_000, 9)]);
  const material = { pbrMetallicRoughness: { baseColorTexture: { index: 0 } } };
  for (const uri of ["t.ppm", dataUri(wide)]) {
    const model = gltfOf([[box(), material]], true, { textures: [{ source: 0 }], images: [{ uri }] });
    const { mesh, said } = await inspectModel({ "m.gltf": model, "t.ppm": wide });
    expect([mesh.materials[0].texture.width, said]).toEqual([10_000, [warning("scaled down to 10000x1")]]);
  }
});

describe("the studio", () => {
  test.each([
    ["", false],
    ["illum 1", true],
  ])("shows the form of a black model with %j and gi %s", async (more, gi) => {
    const files = { "m.obj": `mtllib m.mtl\nusemtl m\n${objOf(box())}`, "m.mtl": `newmtl m\nKd 0 0 0\n${more}` };
    const { world, warnings } = await studio(files, { gi });
    const picture = await drawWorld(world, { width: 24, height: 24 });
    expect(Math.abs(pixel(picture, 8, 13)[0] - pixel(picture, 18, 13)[0])).toBeGreaterThanOrEqual(8);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining("all black")]);
  });

  test.each([
    ["a wire", box([0, 1, 3], [2, 1.001, 3.001]), 0],
    ["a facet that is a point", [Array(9).fill(1)], 16],
    ["a wire within the box", box([0.2, 1, 1], [1.8, 1.001, 1.001]), 16],
    ["a thin plate", box([0, 0, 3], [2, 2, 3.001]), 16],
  ])("takes all samples only where it must: %s", async (_, facets, noise) => {
    expect((await studio({ "m.stl": binaryStl([...box(), ...facets]) })).world.settings.noise).toBe(noise);
  });

  const TIPPED = [
    [0, 1, 5, 3, 2, 6, 1, 9, 7],
    [0, 1, 5, 1, 9, 7, -2, 3, 8],
  ];

  test.each([
    ["a model with no base", TIPPED, "", {}, 1],
    ["one whose way up is given", TIPPED, "", { up: "z" }, 0],
    ["one whose header tells", TIPPED, "OpenSCAD", {}, 0],
    ["one that stands on a base", box([0, 1, 1], [2, 3, 9]), "", {}, 0],
  ])("names --up, or not, for %s", async (_, facets, title, options, count) => {
    const { warnings } = await studio({ "m.stl": binaryStl(facets, title) }, options);
    expect(warnings.map(({ hints }) => hints.join())).toEqual(Array(count).fill(expect.stringContaining("--up y")));
  });
});
