import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { type Image, ImageError } from "./image.js";
import { type Chunk, frameChunk, PNG_SIGNATURE, readChunks } from "./png-chunks.js";

export function pngSize(head: Buffer): [number, number] | undefined {
  return head.length >= 24 && head.toString("latin1", 12, 16) === "IHDR"
    ? [head.readUInt32BE(16), head.readUInt32BE(20)]
    : undefined;
}

/** A small first letter marks an ancillary chunk. Of those, only transparency bears on the pixels. */
const affectsPixels = (type: string): boolean => !/^[a-z]/.test(type) || type === "tRNS";

export function decodePng(file: Buffer): Image {
  // pngjs refuses a damaged chunk that it does not need, and bytes after the last one, which some editors leave there.
  const { chunks } = readChunks(file, affectsPixels);
  const whole = Buffer.concat([PNG_SIGNATURE, ...chunks.flatMap(({ type, data }) => frameChunk(type, [data]))]);
  const isDeep = whole[24] === 16;
  const { width, height, data } = read(whole, chunks, isDeep);
  restoreKeyColor(data, chunks);
  if (!isDeep) return { width, height, data };
  const fineLevels = new Uint16Array(width * height);
  for (let pixel = 0; pixel < fineLevels.length; pixel++) {
    fineLevels[pixel] = (data[4 * pixel] + data[4 * pixel + 1] + data[4 * pixel + 2]) / 3;
  }
  const bytes = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) bytes[at] = Math.round(data[at] / 257);
  return { width, height, data: bytes, fineLevels };
}

/** By colour type: where a colour key has its red, green and blue. */
const KEY_OFFSETS: Readonly<Record<number, readonly number[]>> = { 0: [0, 0, 0], 2: [0, 2, 4] };

/** pngjs blackens the pixels that a colour key makes transparent, but a material that ignores alpha shows them. */
function restoreKeyColor(pixels: Image["data"], chunks: readonly Chunk[]): void {
  const [depth, colorType] = chunks[0].data.subarray(8);
  const key = chunks.findLast(({ type }) => type === "tRNS")?.data;
  if (!key || !KEY_OFFSETS[colorType]) return;
  const gain = depth < 8 ? 255 / (2 ** depth - 1) : 1;
  const color = KEY_OFFSETS[colorType].map((offset) => gain * (256 * key[offset] + key[offset + 1]));
  for (let at = 0; at < pixels.length; at += 4) if (pixels[at + 3] === 0) pixels.set(color, at);
}

function read(file: Buffer, chunks: readonly Chunk[], skipRescale: boolean): Image {
  try {
    checkRows(chunks);
    return PNG.sync.read(file, { skipRescale, checkCRC: false });
  } catch (cause) {
    throw new ImageError(`the PNG file is damaged (${(cause as Error).message})`, { cause });
  }
}

/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];

/** pngjs would make missing rows up from whatever lies in memory, and unpack far more than the header states. */
function checkRows(chunks: readonly Chunk[]): void {
  const { type, data: header } = chunks[0];
  if (type !== "IHDR" || header.length !== 13) throw new Error("it has no header");
  const size =
    header.readUInt32BE(4) * (1 + Math.ceil((header.readUInt32BE(0) * header[8] * (CHANNELS[header[9]] ?? 0)) / 8));
  const packed = Buffer.concat(chunks.filter((chunk) => chunk.type === "IDAT").map((chunk) => chunk.data));
  // Interlacing adds a few bytes a row.
  if (inflateSync(packed, { maxOutputLength: 3 * size + 1024 }).length < size) throw new Error("rows are missing");
}
