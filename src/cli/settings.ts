// From flags to the library's options.
import {
  type Camera,
  parseScene,
  type ReadOptions,
  type RenderOptions,
  readScene,
  type Scene,
  type World,
} from "../index.js";
import { cropFault } from "../render/options.js";
import type { Shot } from "../render/shot.js";
import { escapeControls } from "../text/diagnostic.js";
import { aimedAt } from "../world/camera.js";
import { Failure, UsageError } from "./errors.js";
import type { Flags } from "./flags.js";

export function readOptions({ strict, lenient, convention, resolution }: Flags): ReadOptions {
  return {
    reading: strict ? "strict" : lenient ? "lenient" : "default",
    conventions: convention,
    overridesSize: resolution !== undefined,
  };
}

export function loadScene(path: string, flags: Flags): Promise<Scene> {
  return path === "-" ? parseScene(process.stdin, readOptions(flags)) : readScene(path, readOptions(flags));
}

export function renderOptions(flags: Flags): RenderOptions {
  const { resolution, antialiasing, maxBounces, seed, gi, exposure, tonemap, denoise, transparent, crop, slice } =
    flags;
  const needingGi = Object.entries({ exposure, tonemap: tonemap === "aces", denoise }).find(([, value]) => value);
  if (needingGi && !gi) throw new UsageError(`--${needingGi[0]} works on path-traced light: add --gi`);
  const misfit = crop && resolution && cropFault(crop, resolution);
  if (misfit) throw new UsageError(misfit);
  return { ...resolution, antialiasing, maxBounces, seed, gi, exposure, tonemap, denoise, transparent, crop, slice };
}

export function chosenCameras({ cameras }: World, { camera = 1, lookAt }: Flags): Camera[] {
  if (camera !== "all" && camera > cameras.length)
    throw new Failure(`there is no camera ${camera}: the scene has ${cameras.length}`);
  const chosen = camera === "all" ? [...cameras] : [cameras[camera - 1]];
  return lookAt ? chosen.map((each) => refusing(() => aimedAt(each, lookAt))) : chosen;
}

/** The library's RangeError for options that do not suit a scene is that scene's failure. */
export function refusing<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    throw error instanceof RangeError ? new Failure(error.message) : error;
  }
}

/** What `--values` prints. */
export function listSettings(flags: Flags, shot: Omit<Shot, "camera">, more: Record<string, string | number>): string {
  const { crop, slice } = shot;
  const { lookAt, shard, convention = [] } = flags;
  const settings = {
    ...more,
    resolution: `${shot.width}x${shot.height}`,
    antialiasing: shot.samples - 1,
    "max-bounces": shot.maxBounces,
    seed: shot.seed,
    camera: flags.camera ?? 1,
    "look-at": lookAt && [lookAt.x, lookAt.y, lookAt.z].join(),
    reading: readOptions(flags).reading,
    convention: convention.join() || undefined,
    gi: shot.gi,
    ...(shot.gi && { exposure: shot.exposure, tonemap: shot.tonemap, denoise: shot.denoise }),
    transparent: shot.transparent,
    crop: crop && [crop.x, crop.y, crop.width, crop.height].join(),
    slice: slice && `${slice.index}/${slice.count}`,
    shard: shard && `${shard.index}/${shard.count}`,
    expect: flags.expect,
  };
  const spell = (value: unknown): string =>
    typeof value === "boolean" ? (value ? "on" : "off") : escapeControls(String(value));
  return Object.entries(settings)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name.padEnd(14)}${spell(value)}`))
    .join("\n");
}
