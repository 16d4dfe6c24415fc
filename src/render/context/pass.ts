import type { Canvas } from "../../image/canvas.js";
import type { Heap } from "../../lanes/heap.js";
import { denoise, denoiserOf, withMargin } from "../denoise/denoise.js";
import { Film } from "../denoise/film.js";
import { paintEdges } from "../edges/paint.js";
import { ADDRESSES } from "../memory-map.js";
import { Frame } from "../pack/frame.js";
import { buildPhotonMap } from "../photons/photon-map.js";
import type { RenderRequest } from "../request.js";
import { mayHaveLongTiles } from "../threads/long-tiles.js";
import { focused, medianDistance } from "./focus.js";
import type { LoadedWorld } from "./loaded-world.js";
import { prepare } from "./prepare.js";
import { mediaAround } from "./probe.js";

export interface PassOptions {
  readonly signal?: AbortSignal;
  /** Hears what share of the work is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
  /** Hears how many of the canvas's rows, from the top, have their final pixels. */
  readonly onRows?: (canvas: Canvas, rows: number) => void;
  /** Spares a copy: the canvas may then be the renderer's own memory, good only until its next picture. */
  readonly lendsPixels?: boolean;
  /** A slice cannot be denoised alone. This hears its film, which is good only until the next picture. */
  readonly onFilm?: (film: Uint8Array, edges?: Uint8Array) => void;
  /** The coverage of the edges, where that is not this world's alone. */
  readonly edgeCoverage?: Uint8Array;
  /** The sums of the earlier samples, where those were of another world. */
  readonly earlierFilm?: Uint8Array;
  /** More samples are to come, so it is not denoised yet. */
  readonly isUnfinished?: boolean;
}

export interface Picture {
  readonly canvas: Canvas;
  /** Whether any camera ray hit a shape. */
  readonly sawShape: boolean;
}

/** One thread traces this many before a second could start. */
const FEW_SAMPLES = 50_000;

/** Renders a picture in one pass or several, and keeps what one pass leaves for the next. */
export class PassRenderer {
  private edges: Uint8Array | undefined;
  private film = { start: 0, end: 0 };

  async render(loaded: LoadedWorld, asked: RenderRequest, options: PassOptions = {}): Promise<Picture> {
    const { signal, onProgress, onRows, onFilm, lendsPixels = false } = options;
    const { heap, pool } = loaded.target;
    const hasLongItems = mayHaveLongTiles(asked, loaded.world.lights.length, loaded.shapes.planes.length);
    const isFiltered = asked.denoise && !asked.slice && !options.isUnfinished;
    const request = asked.denoise && asked.crop ? { ...asked, crop: withMargin(asked.crop, asked) } : asked;
    if (request.width * request.height * request.samples > FEW_SAMPLES) pool.warmUp(hasLongItems);
    if (!asked.edges) this.edges = undefined;
    else if (options.edgeCoverage || !asked.earlierSamples)
      this.edges = options.edgeCoverage ?? (await edgesOf(loaded, asked, signal));
    const { edges } = this;
    let paintedRows = 0;
    const finishRows = (canvas: Canvas, rows: number): void => {
      if (edges) paintEdges(canvas, edges, { isRadiance: asked.rgbe, top: paintedRows, bottom: rows });
      paintedRows = rows;
      onRows?.(canvas, rows);
    };
    const { casters } = loaded;
    const focusDistance = casters && (await medianDistance(loaded, request));
    const { kernel, film } = prepare(loaded, await focused(loaded, request), await mediaAround(loaded, request));
    if (casters && focusDistance)
      await buildPhotonMap({ ...loaded.target, signal }, kernel, casters, request, focusDistance);
    const frame = new Frame(heap, request, film.start, lendsPixels);
    if (!request.earlierSamples) heap.bytes.fill(0, film.start, film.end);
    else if (options.earlierFilm) heap.bytes.set(options.earlierFilm, film.start);
    this.film = film;
    const guided = request.denoise ? new Film(heap, frame.canvas.width, frame.canvas.height) : undefined;
    heap.words[ADDRESSES.sawShape / 4] = 0;
    const output = { ...asked, gamma: loaded.world.gamma };
    const tracing = pool.run(kernel, "tile", frame.tileCount, {
      signal,
      hasLongItems,
      onProgress(tiles) {
        if (!isFiltered) finishRows(frame.canvas, frame.collect(tiles));
        onProgress?.(tiles / frame.tileCount);
      },
    });
    // Its kernel is written while the other threads trace.
    await Promise.all([tracing, isFiltered && Promise.resolve(output).then(denoiserOf)]);
    const sawShape = heap.words[ADDRESSES.sawShape / 4] === 1;
    if (guided && request.slice) onFilm?.(heap.bytes.subarray(guided.start, guided.end), edges);
    if (!guided || !isFiltered) return { canvas: frame.canvas, sawShape };
    const canvas = await denoise({ heap, pool, signal }, guided, output);
    finishRows(canvas, canvas.height);
    return { canvas, sawShape };
  }

  /** Of the last pass. */
  copyOfFilm(heap: Heap): Uint8Array {
    return heap.bytes.slice(this.film.start, this.film.end);
  }
}

/** How much of each pixel of a request its edges cover. It may overwrite the film of earlier passes. */
export async function edgesOf(loaded: LoadedWorld, request: RenderRequest, signal?: AbortSignal): Promise<Uint8Array> {
  const { traceEdges } = await import("../edges/edges.js");
  const { features } = prepare(loaded, request);
  return traceEdges({ ...loaded.target, features, signal }, request, loaded.shapeCount);
}
