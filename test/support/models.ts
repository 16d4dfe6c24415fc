import { folderWith } from "./folder.js";
import { CAMERA, inspect } from "./scenes.js";

/** Each facet is nine numbers. */
export function binaryStl(facets, title = "") {
  const file = Buffer.alloc(84 + 50 * facets.length);
  file.write(title);
  file.writeUInt32LE(facets.length, 80);
  for (const [i, facet] of facets.entries())
    for (const [j, value] of facet.entries()) file.writeFloatLE(value, 96 + 50 * i + 4 * j);
  return file;
}

export function textStl(facets) {
  const loop = (facet) => [0, 3, 6].map((at) => `vertex ${facet.slice(at, at + 3).join(" ")}\n`).join("");
  return `solid a\n${facets.map((facet) => `facet normal 0 0 0\nouter loop\n${loop(facet)}endloop\nendfacet\n`).join("")}endsolid a\n`;
}

const WRITERS = {
  uchar: ["Uint8", 1],
  short: ["Int16", 2],
  int: ["Int32", 4],
  float: ["Float32", 4],
  double: ["Float64", 8],
};

/** Each record is the types of its numbers, and the numbers. */
export function ply(format, header, records) {
  const opening = `ply\nformat ${format} 1.0\n${header}\nend_header\n`;
  if (format === "ascii") return Buffer.from(`${opening}${records.map(([, values]) => values.join(" ")).join("\n")}\n`);
  const numbers = records.flatMap(([types, values]) =>
    values.map((value, i) => {
      const [name, length] = WRITERS[types[Math.min(i, types.length - 1)]];
      const bytes = new Uint8Array(length);
      new DataView(bytes.buffer)[`set${name}`](0, value, format === "binary_little_endian");
      return bytes;
    }),
  );
  return Buffer.concat([Buffer.from(opening), ...numbers]);
}

/** Places the first of these files in a scene. */
export async function inspectModel(files, options = {}) {
  const scene = `${CAMERA}obj ${Object.keys(files)[0]} 0,0,0 200,200,200`;
  const { world, said } = await inspect(scene, { folder: folderWith(files).root, ...options });
  return { mesh: world?.shapes[0].mesh, said };
}

/** The three numbers at each corner, rounded. */
export const atCorners = ({ values, indices }) =>
  [...indices].map((index) =>
    [...values.subarray(3 * index, 3 * index + 3)].map((value) => Math.round(value * 1e4) / 1e4 + 0),
  );
