import type { Canvas } from "../../image/canvas.js";
import { Heap } from "../../lanes/heap.js";
import { isInBox } from "../../math/box.js";
import { add, asVector, normalize, scale, subtract, type Tuple, vector } from "../../math/tuple.js";
import { place } from "../../shapes/placement.js";
import type { Plane } from "../../shapes/plane.js";
import { isCatcher, type Shape } from "../../shapes/shape.js";
import { withStudioLamps } from "../../world/studio-lamps.js";
import type { World } from "../../world/world.js";
import { type BakedShadow, bakeShadow, packShadows } from "../catcher/bake.js";
import { catchShadow } from "../catcher/square.js";
import { denoise, denoiserOf, withMargin } from "../denoise/denoise.js";
import { Film } from "../denoise/film.js";
import { paintEdges } from "../edges/paint.js";
import { displayFeatures, type FeatureSet } from "../features.js";
import { CELL_SUMS_SIZE } from "../film/cell-sums.js";
import { PLAIN_SUMS_SIZE } from "../film/film.js";
import { kernelFor } from "../kernel/kernel.js";
import { ADDRESSES, PROBE, SHAPE } from "../memory-map.js";
import { Assets } from "../pack/assets.js";
import { Frame } from "../pack/frame.js";
import { type PackedShapes, packScene } from "../pack/scene.js";
import type { PackTarget } from "../pack/target.js";
import { packView } from "../pack/view.js";
import { type Casters, packCasters } from "../photons/pack-casters.js";
import { buildPhotonMap } from "../photons/photon-map.js";
import { firstSamples, type RenderRequest, regionOf } from "../request.js";
import { CELL_SIDE } from "../slice.js";
import { mayHaveLongTiles } from "../threads/long-tiles.js";
import { Pool } from "../threads/pool.js";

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

/** What one ray meets first. */
export interface ProbeHit {
  readonly shape: Shape;
  readonly distance: number;
  /** The ray came from outside. */
  readonly isEntering: boolean;
}

/** What a world is packed for. */
type Method = Pick<RenderRequest, "camera" | "gi" | "caustics">;

interface Loaded {
  readonly world: World;
  readonly target: PackTarget;
  readonly shapes: PackedShapes;
  readonly casters?: Casters;
  /** Further shapes stand for the shadows on catchers. */
  readonly shapeCount: number;
  /** The heap above this address is free for each request. */
  readonly end: number;
}

/** A probe that goes on from a surface starts this share of its way beyond or before it. */
export const PROBE_STEP = 1e-4;
const MAX_CROSSINGS = 32;
/** Along no axis, where it might run in a face. */
const ASKEW = normalize(vector(0.31, 0.83, 0.47));

/** One thread traces this many before a second could start. */
const FEW_SAMPLES = 50_000;

/** The bytes of the sums that outlast a pass. A crop's may start as far left as its first cell. */
function sumsSize(request: RenderRequest): number {
  const { x, y, width, height } = regionOf(request);
  if (request.denoise) return Math.ceil(width / CELL_SIDE) * Math.ceil(height / CELL_SIDE) * CELL_SUMS_SIZE;
  return Math.ceil(((x % CELL_SIDE) + width) / 2) * Math.ceil(((y % 2) + height) / 2) * 4 * PLAIN_SUMS_SIZE;
}

/** Shared memory and threads, holding one world at a time. Load a world, then take any number of requests, in turn. */
export class RenderContext {
  private readonly heap: Heap = new Heap();
  private readonly pool: Pool;
  private readonly start: number;
  /** Without path tracing: what stands for the shadow catchers among these shapes. */
  private readonly shadows = new WeakMap<readonly Shape[], Shape[]>();
  /** With it: their shadows, which depend on the light too. */
  private readonly baked = new WeakMap<readonly Shape[], { light: unknown; shadows: BakedShadow[] }>();
  private assets: Assets;
  private loaded: Loaded | undefined;
  /** Those of the last request, for its further passes. */
  private edges: Uint8Array | undefined;
  private film = { start: 0, end: 0 };

  constructor(threads: number, usesCallingThread: boolean = false) {
    this.heap.allocate(ADDRESSES.end);
    this.pool = new Pool(this.heap, threads, usesCallingThread);
    this.start = this.heap.top;
    this.assets = new Assets(this.heap, this.pool);
  }

  /** Packs a world for requests like this one: by the same method, and from near its camera. */
  load(world: World, request: Method, signal?: AbortSignal): Promise<void> {
    this.dropAssets();
    return this.reload(world, request, signal);
  }

  dropAssets(): void {
    this.heap.top = this.start;
    this.assets = new Assets(this.heap, this.pool);
  }

  /** Like `load`, but keeps the images and meshes that are already packed. */
  async reload(given: World, request: Method, signal?: AbortSignal): Promise<void> {
    const world = request.gi ? given : withStudioLamps(given);
    const catchers = world.shapes.filter(isCatcher);
    if (catchers.length === 0) {
      await this.pack(world, request, signal);
      return;
    }
    const rest = { ...world, shapes: world.shapes.filter((shape) => !isCatcher(shape)) };
    if (request.gi) {
      await this.addShadows(await this.pack(rest, request, signal), world.shapes, catchers, signal);
      return;
    }
    const shadows = this.shadows.get(world.shapes) ?? [];
    if (!this.shadows.has(world.shapes)) {
      const { target, shapes } = await this.pack(rest, request, signal);
      for (const plane of catchers)
        shadows.push(...(await catchShadow({ ...target, signal }, shapes.bvh, rest, plane)));
      this.shadows.set(world.shapes, shadows);
    }
    const loaded = await this.pack({ ...rest, shapes: [...rest.shapes, ...shadows] }, request, signal);
    this.loaded = { ...loaded, shapeCount: rest.shapes.length };
  }

  /** `all` are the loaded shapes together with the catchers. */
  private async addShadows(
    loaded: Loaded,
    all: readonly Shape[],
    catchers: readonly Plane[],
    signal?: AbortSignal,
  ): Promise<void> {
    const { world, target, shapes } = loaded;
    this.loaded = undefined;
    const light = world.lights.length === 0 && world.background;
    let baked = this.baked.get(all);
    if (!baked || baked.light !== light) {
      baked = { light, shadows: [] };
      for (const plane of catchers) {
        const shadow = await bakeShadow({ ...target, signal }, shapes.bvh, world, plane);
        if (shadow) baked.shadows.push(shadow);
      }
      this.baked.set(all, baked);
    }
    this.heap.top = loaded.end;
    packShadows(target, baked.shadows);
    this.loaded = { ...loaded, end: this.heap.top };
  }

  private async pack(world: World, { camera, gi, caustics }: Method, signal?: AbortSignal): Promise<Loaded> {
    const { heap, pool, assets } = this;
    this.loaded = undefined;
    heap.top = assets.end;
    const features: FeatureSet = new Set(gi ? ["pathTracing"] : []);
    if (caustics) features.add("caustics");
    const target = { heap, pool, assets, features, anchor: camera.position };
    const shapes = await packScene({ ...target, signal }, world);
    const survey = gi && world.background?.daylight && (await import("../daylight/survey.js"));
    const adapted = survey ? await survey.adaptToRoom({ ...target, signal }, world, camera) : world;
    const casters = packCasters(target, adapted, shapes.emitters);
    this.loaded = { world: adapted, target, shapes, casters, shapeCount: world.shapes.length, end: heap.top };
    return this.loaded;
  }

  async render(asked: RenderRequest, options: PassOptions = {}): Promise<Picture> {
    const { signal, onProgress, onRows, onFilm, lendsPixels = false } = options;
    const { heap, pool, loaded } = this;
    const hasLongItems = loaded && mayHaveLongTiles(asked, loaded.world.lights.length, loaded.shapes.planes.length);
    const isFiltered = asked.denoise && !asked.slice && !options.isUnfinished;
    const request = asked.denoise && asked.crop ? { ...asked, crop: withMargin(asked.crop, asked) } : asked;
    if (request.width * request.height * request.samples > FEW_SAMPLES) this.pool.warmUp(hasLongItems);
    if (!asked.edges) this.edges = undefined;
    else if (options.edgeCoverage || !asked.earlierSamples)
      this.edges = options.edgeCoverage ?? (await this.edgesOf(asked, signal));
    const { edges } = this;
    let paintedRows = 0;
    const finishRows = (canvas: Canvas, rows: number): void => {
      if (edges) paintEdges(canvas, edges, { isRadiance: asked.rgbe, top: paintedRows, bottom: rows });
      paintedRows = rows;
      onRows?.(canvas, rows);
    };
    const casters = loaded?.casters;
    const focusDistance = casters && (await this.medianDistance(request));
    const { kernel, film } = this.prepare(await this.focused(request), await this.mediaAround(request));
    if (casters && focusDistance)
      await buildPhotonMap({ ...loaded.target, signal }, kernel, casters, request, focusDistance);
    const frame = new Frame(heap, request, film.start, lendsPixels);
    if (!request.earlierSamples) heap.bytes.fill(0, film.start, film.end);
    else if (options.earlierFilm) heap.bytes.set(options.earlierFilm, film.start);
    this.film = film;
    const guided = request.denoise ? new Film(heap, frame.canvas.width, frame.canvas.height) : undefined;
    heap.words[ADDRESSES.sawShape / 4] = 0;
    const output = { ...asked, gamma: loaded?.world.gamma };
    const tracing = this.pool.run(kernel, "tile", frame.tileCount, {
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

  /** How much of each pixel of a request its edges cover. It may overwrite the film of earlier passes. */
  async edgesOf(request: RenderRequest, signal?: AbortSignal): Promise<Uint8Array> {
    const { traceEdges } = await import("../edges/edges.js");
    const { features, loaded } = this.prepare(request);
    return traceEdges({ ...loaded.target, features, signal }, request, loaded.shapeCount);
  }

  /** Of the last request. */
  copyOfFilm(): Uint8Array {
    return this.heap.bytes.slice(this.film.start, this.film.end);
  }

  /** What a request sees at a place in its picture, in pixels from the top left corner. */
  async probe(request: RenderRequest, x: number, y: number): Promise<ProbeHit | undefined> {
    const { heap } = this;
    const { kernel, loaded } = this.prepare(request);
    PROBE.write(heap, ADDRESSES.probe, { x, y, shape: 0, distance: 0, isEntering: 0 });
    await this.pool.run(kernel, "probe", 1);
    const address = heap.words[(ADDRESSES.probe + PROBE.offsets.shape) / 4];
    if (address === 0) return undefined;
    const shape = loaded.world.shapes[heap.words[(address + SHAPE.offsets.index) / 4]];
    const isEntering = heap.words[(ADDRESSES.probe + PROBE.offsets.isEntering) / 4] !== 0;
    return { shape, distance: heap.floats[(ADDRESSES.probe + PROBE.offsets.distance) / 4], isEntering };
  }

  /** What one ray meets first. `request` only says which kernel to use. */
  cast(request: RenderRequest, position: Tuple, direction: Tuple): Promise<ProbeHit | undefined> {
    const { aperture, ortho } = request.camera;
    const camera = { position, direction, fov: 1, aperture, ortho };
    return this.probe({ ...request, camera }, request.width / 2, request.height / 2);
  }

  /** The shapes that a ray from this point leaves before it has entered them. */
  async enclosing(request: RenderRequest, point: Tuple): Promise<Shape[]> {
    const isInside = new Map<Shape, boolean>();
    for (let crossing = 0, passed = 0; crossing < MAX_CROSSINGS; crossing++) {
      const hit = await this.cast(request, add(point, scale(ASKEW, passed)), ASKEW);
      if (!hit) break;
      if (!isInside.has(hit.shape)) isInside.set(hit.shape, !hit.isEntering);
      passed = (passed + hit.distance) * (1 + PROBE_STEP);
    }
    return [...isInside.keys()].filter((shape) => isInside.get(shape));
  }

  close(): Promise<void> {
    return this.pool.close();
  }

  private async focused(request: RenderRequest): Promise<RenderRequest> {
    const { camera } = request;
    if (!camera.aperture || camera.focus !== undefined) return request;
    const middle = await this.probe(request, request.width / 2, request.height / 2);
    return { ...request, camera: { ...camera, focus: middle?.distance } };
  }

  /** Of what the camera sees at nine places. */
  private async medianDistance(request: RenderRequest): Promise<number> {
    const distances: number[] = [];
    for (const x of [0.25, 0.5, 0.75])
      for (const y of [0.25, 0.5, 0.75]) {
        const hit = await this.probe(request, x * request.width, y * request.height);
        if (hit) distances.push(hit.distance);
      }
    return distances.sort((a, b) => a - b)[distances.length >> 1] ?? 1;
  }

  /** The addresses of the media that the camera is in. */
  private async mediaAround(request: RenderRequest): Promise<number[]> {
    if (!this.loaded) return [];
    const { position } = request.camera;
    const eye = subtract(position, this.loaded.target.anchor);
    const near = this.loaded.shapes.media.filter(({ bounds }) => !bounds || isInBox(bounds, eye));
    const solids = near.some(({ shape }) => shape.kind !== "plane") ? await this.enclosing(request, position) : [];
    const isAround = (shape: Shape): boolean =>
      shape.kind === "plane"
        ? place(shape, position, false).toLocal.multiplyTuple(asVector(subtract(position, shape.position))).y < 0
        : solids.includes(shape);
    return near.filter(({ shape }) => isAround(shape)).map(({ address }) => address);
  }

  private prepare(
    request: RenderRequest,
    media: readonly number[] = [],
  ): { kernel: WebAssembly.Module; features: FeatureSet; loaded: Loaded; film: { start: number; end: number } } {
    if (!this.loaded) throw new Error("no world is loaded");
    const { world, target, shapes, end } = this.loaded;
    const features = new Set([...target.features, ...displayFeatures(request)]);
    if (request.noise && firstSamples(request) < request.samples) features.add("adaptive");
    if (request.denoise) features.add("denoise");
    if (request.earlierSamples !== undefined) features.add("film");
    this.heap.top = end;
    // Taken first, the film is in the same place for every pass.
    const film = { start: this.heap.allocate(features.has("film") ? sumsSize(request) : 0), end: this.heap.top };
    packView({ ...target, features }, world.lights, shapes, request, media);
    return { kernel: kernelFor(features), features, loaded: this.loaded, film };
  }
}
