import { Canvas } from "../image/canvas.js";
import { warning } from "../text/diagnostic.js";
import { needingGi, settingChecks } from "../world/settings.js";
import { abortSignal, callback, checkArgument } from "../world/validate/arguments.js";
import { type Check, numberThat, omittable, optional, record } from "../world/validate/check.js";
import { validateWorld } from "../world/validate/world.js";
import type { World } from "../world/world.js";
import { diagnose, isUseless } from "./diagnose/diagnose.js";
import { withoutEmptyMeshes } from "./empty-meshes.js";
import { shootBlurred } from "./motion-blur.js";
import { type CommandOptions, type RenderOptions, shotFor, THREAD_COUNT } from "./options.js";
import { Stage } from "./stage.js";
import { defaultThreads } from "./threads/cores.js";

export interface RendererOptions {
  /** By default the cores, within a container's CPU quota. */
  readonly threads?: number;
  /** Makes the calling thread one of them. A short render ends sooner, but the event loop runs only between tiles. */
  readonly usesCallingThread?: boolean;
}

const number = numberThat("a number", () => true);

/** `shotFor` knows which sizes, crops and slices make a picture. */
const renderOptions: Check = record({
  width: optional(number),
  height: optional(number),
  ...settingChecks("render"),
  crop: optional(record({ x: number, y: number, width: number, height: number })),
  slice: optional(record({ index: number, count: number })),
  signal: optional(abortSignal),
  onProgress: optional(callback),
  onRows: optional(callback),
  onWarning: optional(callback),
});

const rendererOptions: Check = record({ threads: omittable(THREAD_COUNT.check) });

/** Keeps its threads and memory from one picture to the next. Pictures are rendered in the order they are asked for. */
export class Renderer {
  readonly threads: number;
  readonly #stage: Stage;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: RendererOptions = {}) {
    checkArgument("options", options, rendererOptions);
    const { threads = defaultThreads(), usesCallingThread } = options;
    this.threads = threads;
    this.#stage = new Stage(threads, usesCallingThread);
  }

  render(world: World, options: RenderOptions = {}): Promise<Canvas> {
    return this.#inTurn(async () => {
      checkArgument("options", options, renderOptions);
      const { motion, provenance, reusesAssets, rgbe, signal }: CommandOptions = options;
      if (!provenance) validateWorld(world, options.camera);
      world = withoutEmptyMeshes(world, options.onWarning);
      const shot = shotFor(world, options);
      if (shot.denoise && shot.slice && !("onFilm" in options))
        throw new RangeError("a slice is denoised only by minirt merge: take a crop, or set denoise to false");
      options.signal?.throwIfAborted();
      const lapsed = !shot.gi && options.gi === undefined && needingGi(world.settings ?? {});
      if (lapsed) options.onWarning?.(warning(`${lapsed} is set, but works only with gi`, ["add gi to the set line"]));
      if (shot.transparent && options.background)
        options.onWarning?.(warning("--background has no effect: the picture is transparent"));
      if (!reusesAssets) this.#stage.dropAssets();
      if (shot.views?.length) {
        const { shootSheet } = await import("./views/sheet.js");
        return shootSheet(this.#stage, world, { ...shot, rgbe }, shot.views, options);
      }
      if (!motion) await this.#stage.reload(world, shot, signal);
      const picture = await (motion
        ? shootBlurred(this.#stage, motion, { ...shot, rgbe }, options)
        : this.#stage.shoot({ ...shot, rgbe }, options));
      if (!options.onWarning || !isUseless(world, shot, picture)) return picture.canvas;
      // The diagnosis takes pictures of its own, which would overwrite lent pixels.
      const { width, height, data } = picture.canvas;
      const canvas = new Canvas(width, height, data.slice());
      options.onWarning(await diagnose(this.#stage, world, shot, picture, provenance));
      return canvas;
    });
  }

  /** Ends the threads, after the pictures that were already asked for. */
  close(): Promise<void> {
    return this.#inTurn(() => this.#stage.close());
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}

/** Renders one picture on every core. The event loop stays free, and no thread is left behind. */
export async function render(world: World, options: RenderOptions & RendererOptions = {}): Promise<Canvas> {
  const renderer = new Renderer(options);
  try {
    return await renderer.render(world, options);
  } finally {
    await renderer.close();
  }
}
