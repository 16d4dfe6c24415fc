import type { Canvas } from "../../image/canvas.js";
import { Heap } from "../../lanes/heap.js";
import { PIXEL_SUMS_SIZE } from "../film/film.js";
import { ADDRESSES } from "../memory-map.js";
import { type Share, sliceHeight, sliceRows } from "../slice.js";
import { Pool } from "../threads/pool.js";
import { type Development, denoise } from "./denoise.js";

export interface FilmSlice extends Share {
  /** Gives its film, which must have this many bytes. Only one is held at a time. */
  readonly readFilm: (size: number) => Uint8Array;
}

/** Joins the films of all slices of a picture, and denoises the whole. */
export async function denoiseSlices(
  whole: Development,
  slices: readonly FilmSlice[],
  threads: number,
): Promise<Canvas> {
  const { width, height } = whole;
  const heap = new Heap();
  heap.allocate(ADDRESSES.end);
  const stripSize = 4 * Math.ceil(width / 2) * PIXEL_SUMS_SIZE;
  const film = heap.allocate(stripSize * Math.ceil(height / 2));
  for (const slice of slices) {
    const part = slice.readFilm(stripSize * Math.ceil(sliceHeight(height, slice) / 2));
    const tops = sliceRows(height, slice).filter((row) => row % 2 === 0);
    for (const [strip, top] of tops.entries())
      heap.bytes.set(part.subarray(strip * stripSize, (strip + 1) * stripSize), film + (top / 2) * stripSize);
  }
  const pool = new Pool(heap, threads);
  try {
    return await denoise({ heap, pool }, film, whole);
  } finally {
    await pool.close();
  }
}
