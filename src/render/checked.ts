// Rendering as the library offers it, to callers whose arguments no compiler may have seen.
import type { Canvas } from "../image/canvas.js";
import * as png from "../image/write/png.js";
import { callback, checkArgument, signal } from "../world/validate/arguments.js";
import { type Check, numberThat, omittable, optional, record } from "../world/validate/check.js";
import { image } from "../world/validate/image.js";
import type { World } from "../world/world.js";
import type { RenderOptions } from "./options.js";
import * as trusting from "./renderer.js";

const number = numberThat("a number", () => true);

/** Only types: `shotFor` knows the ranges. */
const renderOptions: Check = record({
  width: optional(number),
  height: optional(number),
  antialiasing: optional(number),
  noise: optional(number),
  maxBounces: optional(number),
  seed: optional(number),
  exposure: optional(number),
  crop: optional(record({ x: number, y: number, width: number, height: number })),
  slice: optional(record({ index: number, count: number })),
  signal: optional(signal),
  onProgress: optional(callback),
  onRows: optional(callback),
  onWarning: optional(callback),
});

const rendererOptions: Check = record({ threads: omittable(number) });

/** Keeps its threads and memory from one picture to the next. Pictures are rendered in the order they are asked for. */
export class Renderer extends trusting.Renderer {
  constructor(options: trusting.RendererOptions = {}) {
    checkArgument("options", options, rendererOptions);
    super(options);
  }

  override async render(world: World, options: RenderOptions = {}): Promise<Canvas> {
    checkArgument("options", options, renderOptions);
    return super.render(world, options);
  }
}

/** Renders one picture on every core. The event loop stays free, and no thread is left behind. */
export async function render(world: World, options: RenderOptions & trusting.RendererOptions = {}): Promise<Canvas> {
  for (const check of [rendererOptions, renderOptions]) checkArgument("options", options, check);
  return trusting.render(world, options);
}

/** A PNG file, with an alpha channel only if some pixel needs one. */
export async function encodePng(canvas: Canvas): Promise<Uint8Array> {
  checkArgument("canvas", canvas, image);
  return png.encodePng(canvas);
}
