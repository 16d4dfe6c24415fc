import { PNG } from "pngjs";
import { type Image, ImageError } from "./image.js";
import { readChunks } from "./png-chunks.js";

export function pngSize(head: Buffer): [number, number] | undefined {
  return head.length >= 24 && head.toString("latin1", 12, 16) === "IHDR"
    ? [head.readUInt32BE(16), head.readUInt32BE(20)]
    : undefined;
}

export function decodePng(file: Buffer): Image {
  // pngjs refuses bytes after the last chunk, which some editors leave there.
  const whole = file.subarray(0, readChunks(file).end);
  const isDeep = whole[24] === 16;
  const { width, height, data } = read(whole, isDeep);
  if (!isDeep) return { width, height, data };
  const fineLevels = new Uint16Array(width * height);
  for (let pixel = 0; pixel < fineLevels.length; pixel++) {
    fineLevels[pixel] = (data[4 * pixel] + data[4 * pixel + 1] + data[4 * pixel + 2]) / 3;
  }
  const bytes = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at++) bytes[at] = Math.round(data[at] / 257);
  return { width, height, data: bytes, fineLevels };
}

function read(file: Buffer, skipRescale: boolean): Image {
  try {
    return PNG.sync.read(file, { skipRescale });
  } catch (cause) {
    throw new ImageError(`the PNG file is damaged (${(cause as Error).message})`, { cause });
  }
}
