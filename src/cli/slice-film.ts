// The denoiser needs a pixel's neighbours, which other slices hold. So a slice carries its film to `merge`.
import { constants, deflateSync, inflateSync } from "node:zlib";
import type { Chunk } from "../image/png-chunks.js";
import { Failure } from "./errors.js";

/** The cases of its letters say ancillary, private, and void once the pixels are edited. */
const TYPE = "miFM";

/** Like bytes of all numbers are put together, as they pack far better so. */
export function filmChunk(film: Uint8Array): Chunk {
  return { type: TYPE, data: deflateSync(transposed(film, 4), { strategy: constants.Z_RLE }) };
}

/** `size` is the bytes that the film must have, and `recordSize` that of the records whose like bytes are together. */
export function readFilm(path: string, chunks: readonly Chunk[], size: number, recordSize: number): Uint8Array {
  const chunk = chunks.find(({ type }) => type === TYPE);
  if (!chunk) throw new Failure(`${path} has lost the samples that --denoise needs: render that slice again`);
  const damaged = new Failure(`${path} has damaged samples for --denoise: render that slice again`);
  let bytes: Buffer;
  try {
    bytes = inflateSync(chunk.data, { maxOutputLength: size });
  } catch {
    throw damaged;
  }
  if (bytes.length !== size) throw damaged;
  return transposed(bytes, size / recordSize);
}

function transposed(bytes: Uint8Array, columns: number): Uint8Array {
  const rows = bytes.length / columns;
  const result = new Uint8Array(bytes.length);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) result[column * rows + row] = bytes[row * columns + column];
  return result;
}
