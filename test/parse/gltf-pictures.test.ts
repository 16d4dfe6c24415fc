import { deflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { decodePng } from "../../src/image/png.js";
import { frameChunk, PNG_SIGNATURE } from "../../src/image/png-chunks.js";
import { encodePng, parseScene, readScene } from "../../src/index.js";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { dataUri, gltfWith } from "../support/gltf.js";
import { draw, drawWorld, imageOf, paint, pixel, pixels, pixelsOff } from "../support/pictures.js";

const FRONT = "C 0,0,-10 0,0,1 11.42\n";
const UNLIT = { KHR_materials_unlit: {} };
const RED = { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1] }, extensions: UNLIT };
const MATTE = {
  pbrMetallicRoughness: { metallicFactor: 0 },
  extensions: { KHR_materials_specular: { specularFactor: 0 } },
};
const GI = { gi: true, antialiasing: 63 };

const each = (...numbers) => [...numbers, ...numbers, ...numbers, ...numbers];
const within = (levels, tolerance = 2) =>
  levels.map((level) => expect.toSatisfy((found) => Math.abs(found - level) <= tolerance, `about ${level}`));
const gray = (level, tolerance) => within([level, level, level], tolerance);
const texturedBy = (png) => ({ images: [{ uri: dataUri(png) }], textures: [{ source: 0 }] });
const filesOf = (model) => ({ "m.gltf": JSON.stringify(model) });

const SQUARE = {
  POSITION: [-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0],
  NORMAL: each(0, 0, 1),
  TEXCOORD_0: [0, 1, 1, 1, 0, 0, 1, 0],
};
const SKINNED = { JOINTS_0: new Uint8Array(16), WEIGHTS_0: each(1, 0, 0, 0) };
const skinnedBy = (joint) => ({ nodes: [{ mesh: 0, skin: 0 }, joint], skins: [{ joints: [1] }] });

/** A square of side 2 that faces the camera. `target` is a morph target in full force. */
function square(material, { attributes, target = {}, primitive, ...fields } = {}) {
  const arrays = [];
  const accessorsOf = (set) =>
    Object.fromEntries(
      Object.entries(set).flatMap(([name, numbers]) =>
        numbers ? [[name, arrays.push([`VEC${numbers.length / 4}`, numbers])]] : [],
      ),
    );
  const own = { attributes: accessorsOf({ ...SQUARE, ...attributes }), targets: [accessorsOf(target)] };
  const meshes = [{ primitives: [{ ...own, mode: 5, material: 0, ...primitive }], weights: [1] }];
  return gltfWith({ meshes, materials: [material], ...fields }, arrays);
}

/** `rest` ends the model's line, and may add others. */
const picture = (model, rest = "", options = {}, camera = FRONT) =>
  draw(`${camera}obj m.gltf 0,0,0 200,200,200 ${rest}`, { files: filesOf(model), width: 9, height: 9, ...options });
const middle = async (...given) => pixel(await picture(...given), 4, 4);

describe("geometry that still shows", () => {
  const turned = [0, Math.sin(0.3), 0, Math.cos(0.3)];

  test.each([
    ["a node scaled flat", { nodes: [{ mesh: 0, scale: [1, 1, 0] }] }],
    [
      "a turned node under a flat parent",
      {
        nodes: [
          { scale: [1, 1, 0], children: [1] },
          { mesh: 0, rotation: turned },
        ],
      },
    ],
    ["a flat joint", { attributes: SKINNED, ...skinnedBy({ scale: [1, 1, 0] }) }],
    ["a mirrored node", { nodes: [{ mesh: 0, scale: [-1, 1, 1] }] }],
    ["a mirrored joint", { attributes: SKINNED, ...skinnedBy({ scale: [-1, 1, 1] }) }],
  ])("%s is lit from the front, and not seen from behind", async (_, fields) => {
    const model = square(MATTE, fields);
    // The cosine is 0.8.
    expect(new Set(pixels(await picture(model, "scale=2\nsun 0.6,0,0.8 1")).map(String))).toEqual(
      new Set(["204,204,204"]),
    );
    expect(await middle(model, "rotate=0,180,0\nA 1 255,255,255")).toEqual([0, 0, 0]);
  });

  test("a joint that stretches a surface keeps its normals upright on it", async () => {
    const attributes = { ...SKINNED, NORMAL: each(0.6, 0, 0.8) };
    // 0.6 / 2 across and 0.8 ahead.
    expect(await middle(square(MATTE, { attributes, ...skinnedBy({ scale: [2, 1, 1] }) }), "\nsun 0,0,1 1")).toEqual(
      gray(239),
    );
  });
});

test.each([
  [16, 16, 8 * 8],
  [32, 16, 16 * 16],
  [64, 16, 16 * 16],
])("a camera of 2:1 keeps its frame in a picture of %i by %i", async (width, height, covered) => {
  const cameras = [{ perspective: { yfov: Math.PI / 2, aspectRatio: 2 } }];
  const model = square(RED, { cameras, nodes: [{ mesh: 0 }, { camera: 0, translation: [0, 0, 1] }] });
  const { world } = await readScene("m.gltf", { files: filesOf(model) });
  const canvas = await drawWorld({ ...world, cameras: [world.cameras[1]] }, { width, height });
  expect(pixels(canvas).filter(([red, green]) => red > 250 && green < 5)).toHaveLength(covered);
});

describe("the frame of a normal map", async () => {
  const leaning = async (...texel) => texturedBy(await encodePng(imageOf([[texel]])));
  const [towardsU, towardsV] = [await leaning(218, 128, 218), await leaning(128, 218, 218)];
  const SUNS = { right: "-1,0,1", left: "1,0,1", top: "0,-1,1", bottom: "0,1,1" };
  const quarterTurn = { extensions: { KHR_texture_transform: { rotation: Math.PI / 2 } } };
  const TANGENT = each(0, 1, 0, 1);
  const mirror = { scale: [-1, 1, 1] };

  test.each([
    ["no tangents", {}, "right", "top"],
    ["no normals, which voids the tangents", { attributes: { NORMAL: undefined, TANGENT } }, "right", "top"],
    ["sheared coordinates", { attributes: { TEXCOORD_0: [0, 1, 1, 1, 1, 0, 2, 0] } }, "right", "top"],
    ["mirrored coordinates", { attributes: { TEXCOORD_0: [1, 1, 0, 1, 1, 0, 0, 0] } }, "left", "top"],
    ["the second set", { attributes: { TEXCOORD_1: [0, 0, 0, 1, 1, 0, 1, 1] }, info: { texCoord: 1 } }, "top", "left"],
    ["a turned image", { info: quarterTurn }, "bottom", "right"],
    ["tangents", { attributes: { TANGENT } }, "top", "left"],
    ["tangents and a turned image", { attributes: { TANGENT }, info: quarterTurn }, "top", "left"],
    ["a w of -1", { attributes: { TANGENT: each(0, 1, 0, -1) } }, "top", "right"],
    ["a morph", { attributes: { TANGENT }, target: { TANGENT: each(1, -1, 0) } }, "right", "top"],
    ["a mirrored node", { attributes: { TANGENT }, nodes: [{ mesh: 0, ...mirror }] }, "top", "right"],
    ["a mirrored joint", { attributes: { TANGENT, ...SKINNED }, ...skinnedBy(mirror) }, "top", "right"],
    ["a mirrored joint and no tangents", { attributes: SKINNED, ...skinnedBy(mirror) }, "left", "top"],
    ["smooth=0", { attributes: { TANGENT }, line: "smooth=0" }, "top", "left"],
    // The whole normal is reversed there.
    ["its back to the camera", { line: "rotate=0,180,0" }, "right", "bottom"],
  ])("with %s", async (_, { info, line = "", ...fields }, ...sides) => {
    const material = { ...MATTE, doubleSided: true, normalTexture: { index: 0, ...info } };
    for (const [i, image] of [towardsU, towardsV].entries())
      expect(await middle(square(material, { ...fields, ...image }), `${line}\nsun ${SUNS[sides[i]]} 1`)).toEqual(
        gray(255),
      );
  });

  test("only a material that needs tangents gets them", async () => {
    const tangentsOf = async (...given) =>
      (await readScene("m.gltf", { files: filesOf(square(...given)) })).world.shapes[0].mesh.tangents;
    const brushed = { extensions: { KHR_materials_anisotropy: { anisotropyStrength: 1 } } };
    expect(await tangentsOf(MATTE, { attributes: { TANGENT } })).toBeUndefined();
    expect((await tangentsOf(brushed, { attributes: { TANGENT } })).values[1]).toBe(1);
    expect((await tangentsOf(brushed)).values[0]).toBe(1);
  });
});

describe.each([{}, GI])("colour and alpha, with %j", (options) => {
  test.each([
    [{ alphaMode: "OPAQUE" }, 255],
    [{ alphaMode: "BLEND" }, 64],
    [{ alphaMode: "BLEND", pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5] } }, 32],
    [{ alphaMode: "MASK" }, 0],
    [{ alphaMode: "MASK", alphaCutoff: 0.2 }, 255],
    [{ alphaMode: "MASK", alphaCutoff: 0.2, pbrMetallicRoughness: { baseColorFactor: [1, 1, 1, 0.5] } }, 0],
    [{ alphaMode: "MASK", alphaCutoff: 0 }, 255],
  ])("a vertex alpha of 0.25 under %j", async (material, alpha) => {
    const model = square({ ...RED, ...material }, { attributes: { COLOR_0: each(1, 1, 1, 0.25) } });
    const { data } = await picture(model, "", { ...options, transparent: true });
    expect([data[4 * 40 + 3]]).toEqual(within([alpha], 6));
  });

  test("vertex colours are blended in linear light", async () => {
    const attributes = { COLOR_0: [1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0] };
    expect(await middle(square({ extensions: UNLIT }, { attributes }), "", options)).toEqual(within([188, 188, 0]));
  });

  test("OPAQUE ignores alpha in mipmaps", async () => {
    const png = await encodePng(paint(64, 64, (x, y) => ((x + y) % 2 ? [255, 0, 0, 0] : [0, 0, 255, 255])));
    const material = { pbrMetallicRoughness: { baseColorTexture: { index: 0 } }, extensions: UNLIT };
    expect(await middle(square(material, texturedBy(png)), "", options)).toEqual(within([188, 0, 188], 6));
  });

  test("an image makes one half metal and the other glass", async () => {
    const png = await encodePng(paint(8, 1, (x) => [0, 0, x < 4 ? 255 : 0]));
    const material = {
      pbrMetallicRoughness: { roughnessFactor: 0, metallicRoughnessTexture: { index: 0 } },
      extensions: { KHR_materials_transmission: { transmissionFactor: 1 } },
    };
    const canvas = await picture(square(material, texturedBy(png)), "\nsq 0,0,1 0,0,1 3 255,0,0 emit=1", options);
    expect([pixel(canvas, 2, 4), pixel(canvas, 6, 4)]).toEqual([[0, 0, 0], within([245, 0, 0], 10)]);
  });
});

test.each([
  [8, 2, [10, 20, 30], [0, 10, 0, 20, 0, 30], [10, 20, 30, 0]],
  [16, 2, [10, 10, 20, 20, 30, 30], [10, 10, 20, 20, 30, 30], [10, 20, 30, 0]],
  [2, 0, [0b10_000000], [0, 2], [170, 170, 170, 0]],
])("a PNG's colour key keeps its colour at a depth of %i", async (depth, colorType, row, key, expected) => {
  const chunks = {
    IHDR: [0, 0, 0, 1, 0, 0, 0, 1, depth, colorType, 0, 0, 0],
    tRNS: key,
    IDAT: deflateSync(Buffer.from([0, ...row])),
    IEND: [],
  };
  const framed = Object.entries(chunks).flatMap(([type, data]) => frameChunk(type, [Buffer.from(data)]));
  expect([...(await decodePng(Buffer.concat([PNG_SIGNATURE, ...framed]))).data]).toEqual(expected);
});

describe("what is not metal", () => {
  const black = (roughnessFactor, extensions) => ({
    pbrMetallicRoughness: { baseColorFactor: [0, 0, 0, 1], metallicFactor: 0, roughnessFactor },
    extensions,
  });

  // The BRDF of the specification's appendix B, integrated over a white sky.
  test.each([
    [0, 1.5, 56],
    [0.5, 1.5, 54],
    [1, 1.5, 29],
    [0, 2.42, 115],
  ])("reflects the sky at a roughness of %f and an ior of %f", async (rough, ior, level) => {
    const model = square(black(rough, { KHR_materials_ior: { ior } }));
    expect(await middle(model, "\nbg 255,255,255", { gi: true, antialiasing: 1023 })).toEqual(gray(level, 3));
  });

  test("has as wide a highlight as a metal of the same reflectance", async () => {
    const metal = { pbrMetallicRoughness: { baseColorFactor: [0.04, 0.04, 0.04, 1], roughnessFactor: 0.4 } };
    const row = (material) =>
      picture(square(material), "\nsun 0,0,1 1", { gi: true, width: 41, height: 1 }, "C 0,0,-1 0,0,1 60\n");
    const plastic = await row(black(0.4));
    expect(pixel(plastic, 20, 0)[0]).toBeGreaterThan(150);
    expect(pixelsOff(plastic, await row(metal), 4)).toBe(0);
  });
});

test.each([0.01, 1, 100])("glass of size %f absorbs alike when it is fitted", async (size) => {
  const volume = { thicknessFactor: 1, attenuationDistance: size, attenuationColor: [0.2, 0.6, 0.9] };
  const material = {
    pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0 },
    extensions: {
      KHR_materials_transmission: { transmissionFactor: 1 },
      KHR_materials_ior: { ior: 1 },
      KHR_materials_volume: volume,
    },
  };
  // A strip that runs across the front of a cube, along its side and across its back.
  const strip = [
    [-1, 1],
    [1, 1],
    [1, -1],
    [-1, -1],
  ].flatMap(([x, z]) => [x, 1, z, x, -1, z]);
  const meshes = [{ primitives: [{ attributes: { POSITION: 1 }, mode: 5, material: 0 }] }];
  const model = gltfWith({ meshes, materials: [material] }, [["VEC3", strip.map((value) => (value * size) / 2)]]);
  expect(await middle(model, "fit=2 move=0,-1,0\nbg 255,255,255", GI)).toEqual(within([124, 203, 243], 3));
});

describe("lights", () => {
  const lit = (light, node = {}) =>
    square(MATTE, {
      nodes: [{ mesh: 0 }, { translation: [0, 0, 2], ...node, extensions: { KHR_lights_punctual: { light: 0 } } }],
      extensions: { KHR_lights_punctual: { lights: [light] } },
    });
  // Each gives π/2 lux at 2 m, and so half of white.
  const lamp = { type: "point", intensity: 2 * Math.PI };
  const spot = { ...lamp, type: "spot", spot: { innerConeAngle: 0.2, outerConeAngle: 0.3 } };

  test.each([
    ["a point", lit(lamp), "lights=1", gray(188)],
    ["a point twice as far", lit(lamp, { translation: [0, 0, 4] }), "lights=1", gray(99)],
    ["a point on a scaled node", lit(lamp, { scale: [3, 3, 3] }), "lights=1", gray(188)],
    ["a coloured spot", lit({ ...spot, color: [1, 0.25, 0] }), "lights=1", within([188, 99, 0])],
    ["a sun", lit({ type: "directional", intensity: Math.PI / 2 }), "lights=1", gray(188)],
    ["a dimmed point", lit(lamp), "lights=0.25", gray(99)],
    ["a point that is not turned on", lit(lamp), "", gray(0)],
    ["a fitted model", lit(lamp), "lights=1 fit=8 move=0,-4,0", gray(188)],
    ["a scaled and turned model", lit(spot), "lights=1 scale=3 rotate=0,40,0", gray(188)],
    ["a right-handed world", lit(spot), "lights=1 rotate=0,180,0\nset convention=right-handed", gray(188)],
  ])("%s", async (_, model, line, expected) => {
    expect(await middle(model, line, GI)).toEqual(expected);
  });

  test("a spot ends at its outer angle", async () => {
    const canvas = await picture(lit(spot), "lights=1");
    // At 0, 0.11 and 0.32 radians.
    expect([4, 5, 7].map((x) => pixel(canvas, x, 4))).toEqual([gray(128), gray(125), gray(0)]);
  });

  test("each use brings its own, up to the limit", async () => {
    const scene = (uses) =>
      parseScene(`${FRONT}define a\nobj m.gltf 1,0,0 9,9,9 lights=1\nend\n${"use a 0,5,0\n".repeat(uses)}`, {
        files: filesOf(lit(lamp)),
      });
    expect((await scene(2)).world.lights).toMatchObject(Array(2).fill({ position: { x: 1, y: 5, z: -2 } }));
    await expect(scene(4097)).rejects.toThrow("more lights than the limit");
  });

  test("a model without any gets a warning", async () => {
    const { warnings } = await parseScene(`${FRONT}obj m.gltf 0,0,0 9,9,9 lights=1`, { files: filesOf(square(RED)) });
    expect(warnings).toMatchObject([{ message: 'mesh "m.gltf" has no lights to turn on' }]);
  });
});

describe("variants", () => {
  const names = ["Pale #2 Blue", "plain", `it's "odd"`];
  const files = filesOf(
    square(RED, {
      materials: [RED, { ...RED, pbrMetallicRoughness: { baseColorFactor: [0, 0, 1, 1] } }],
      primitive: { extensions: { KHR_materials_variants: { mappings: [{ material: 1, variants: [0, 2] }] } } },
      extensions: { KHR_materials_variants: { variants: names.map((name) => ({ name })) } },
    }),
  );
  const blues = ({ world }) => world.shapes.flatMap(({ mesh }) => mesh?.materials[0].color.blue ?? []);

  test("each line picks its own, and what a variant does not name keeps its material", async () => {
    const lines = ["", 'variant="Pale #2 Blue"', "variant=plain"].map((end) => `obj m.gltf 0,0,0 9,9,9 ${end}\n`);
    expect(blues(await parseScene(FRONT + lines.join(""), { files }))).toEqual([0, 1, 0]);
  });

  test("the option takes any name, and an unknown one is an error that lists them", async () => {
    expect(blues(await readScene("m.gltf", { files, variant: names[2] }))).toEqual([1]);
    await expect(readScene("m.gltf", { files, variant: "x" })).rejects.toThrow(
      'no variant "x"; its variants are "Pale #2 Blue", "plain"',
    );
    expect((await parseScene(FRONT, { variant: "x" })).warnings[0].message).toContain("variant= on an obj line");
  });

  test("check lists them, and init writes one", async () => {
    const folder = folderWith(files);
    expect(JSON.parse(minirt(folder, "check m.gltf --json").stdout).variants).toEqual(names);
    const { stdout, stderr } = minirt(folder, "check m.gltf");
    expect(stdout + stderr).toContain('; variants "Pale #2 Blue", "plain"');
    expect(minirt(folder, ["init", "m.gltf", "--variant", names[0]]).status).toBe(0);
    expect(blues(await readScene(folder.path("m.rt")))).toEqual([1]);
  });
});
