import { promisify } from "node:util";
import { constants, inflate } from "node:zlib";
import { type Image, ImageError } from "./image.js";
import { type Chunk, readChunks } from "./png-chunks.js";
import { unfilterRows } from "./png-filters.js";

export function pngSize(head: Buffer): [number, number] | undefined {
  return head.length >= 24 && head.toString("latin1", 12, 16) === "IHDR"
    ? [head.readUInt32BE(16), head.readUInt32BE(20)]
    : undefined;
}

/** A small first letter marks an ancillary chunk. Of those, only transparency bears on the pixels. */
const affectsPixels = (type: string): boolean => !/^[a-z]/.test(type) || type === "tRNS";

/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
const PALETTE_TYPE = 3;

interface Header {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly channels: number;
  readonly hasPalette: boolean;
  /** Its methods of compression, filtering and interlacing are all number 0. */
  readonly isSequential: boolean;
}

export async function decodePng(file: Buffer): Promise<Image> {
  const { chunks } = readChunks(file, affectsPixels);
  try {
    const header = readHeader(chunks[0]);
    // pngjs would make missing rows up from whatever lies in memory, so its files are checked by this too.
    const rows = await inflateRows(header, chunks);
    return isUsual(header, chunks)
      ? decodeUsual(header, chunks, rows)
      : (await import("./pngjs.js")).decodeWithPngjs(chunks);
  } catch (cause) {
    throw new ImageError(`the PNG file is damaged (${(cause as Error).message})`, { cause });
  }
}

function readHeader({ type, data }: Chunk): Header {
  if (type !== "IHDR" || data.length !== 13) throw new Error("it has no header");
  return {
    width: data.readUInt32BE(0),
    height: data.readUInt32BE(4),
    depth: data[8],
    channels: CHANNELS[data[9]] ?? 0,
    hasPalette: data[9] === PALETTE_TYPE,
    isSequential: data.readUIntBE(10, 3) === 0,
  };
}

/** Runs on one of Node's own threads, so that several images inflate at once. */
async function inflateRows({ width, height, depth, channels }: Header, chunks: readonly Chunk[]): Promise<Buffer> {
  const size = height * (1 + Math.ceil((width * depth * channels) / 8));
  const packed = Buffer.concat(chunks.filter(({ type }) => type === "IDAT").map(({ data }) => data));
  const rows = await promisify(inflate)(packed, {
    // With room to spare it needs no second turn of the event loop, and no copy.
    chunkSize: size + constants.Z_MIN_CHUNK,
    // Interlacing adds a few bytes a row.
    maxOutputLength: 3 * size + 1024,
  });
  if (rows.length < size) throw new Error("rows are missing");
  return rows;
}

/** Nearly all textures are: of 8 bits, not interlaced, and with no colour key. */
function isUsual({ depth, channels, hasPalette, isSequential }: Header, chunks: readonly Chunk[]): boolean {
  const isKnown = ({ type }: Chunk): boolean => /^(PLTE|IDAT|IEND)$/.test(type) || (hasPalette && type === "tRNS");
  return depth === 8 && channels > 0 && isSequential && chunks.slice(1).every(isKnown);
}

function decodeUsual({ width, height, channels, hasPalette }: Header, chunks: readonly Chunk[], rows: Buffer): Image {
  const pixels = unfilterRows(rows, width, height, channels);
  if (hasPalette) applyPalette(pixels, chunks);
  else if (channels < 3) spreadGrey(pixels);
  return { width, height, data: new Uint8Array(pixels.buffer) };
}

function applyPalette(pixels: Int32Array, chunks: readonly Chunk[]): void {
  const [colors, alphas] = ["PLTE", "tRNS"].map((name) => chunks.findLast(({ type }) => type === name)?.data);
  if (!colors) throw new Error("it has no palette");
  const palette = Int32Array.from(
    { length: Math.floor(colors.length / 3) },
    (_, index) => colors.readUIntLE(3 * index, 3) | ((alphas?.[index] ?? 255) << 24),
  );
  for (let at = 0; at < pixels.length; at++) {
    const index = pixels[at] & 255;
    if (index >= palette.length) throw new Error(`its palette has no colour ${index}`);
    pixels[at] = palette[index];
  }
}

/** From grey and alpha in the two lowest bytes. */
function spreadGrey(pixels: Int32Array): void {
  for (let at = 0; at < pixels.length; at++) pixels[at] = ((pixels[at] & 255) * 0x10101) | ((pixels[at] >> 8) << 24);
}
