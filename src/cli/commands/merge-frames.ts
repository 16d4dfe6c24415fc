import { hasTransparency } from "../../image/image.js";
import { escapeControls } from "../../text/diagnostic.js";
import { DEFAULT_FPS } from "../../world/settings.js";
import { EXIT, Failure } from "../errors.js";
import { inFrameOrder } from "../movies/frame-order.js";
import { openMovie } from "../movies/movie.js";
import type { Flags } from "../options/flags.js";
import { readPicture } from "../outputs/expect.js";
import { sayFormatWarnings } from "../outputs/formats.js";
import { printJson, say } from "../reporting/terminal.js";

export async function mergeFrames(paths: readonly string[], output: string, flags: Flags): Promise<number> {
  const frames = inFrameOrder(paths);
  const fps = flags.fps ?? DEFAULT_FPS;
  const { width, height, transparent } = await survey(frames);
  const movie = await openMovie(output, { width, height, frames: frames.length, fps, transparent });
  try {
    for (const path of frames) await movie.add(await readPicture(path));
    await movie.finish();
  } catch (error) {
    await movie.abandon();
    throw error;
  }
  sayFormatWarnings(output, transparent, flags);
  const count = frames.length === 1 ? "1 frame" : `${frames.length} frames`;
  if (!flags.quiet) say(escapeControls(`${count} -> ${output} (${width}x${height}, ${fps} fps)`));
  if (flags.json) await printJson({ ok: true, inputs: frames, frames: frames.length, output, width, height, fps });
  return EXIT.done;
}

/** Reads every frame once beforehand, so that a bad one is found before anything is written. */
async function survey(frames: readonly string[]): Promise<{ width: number; height: number; transparent: boolean }> {
  let [width, height, transparent] = [0, 0, false];
  for (const [i, path] of frames.entries()) {
    const frame = await readPicture(path);
    if (frame.isRadiance) throw new Failure(`${path} holds linear light, which a movie cannot show: use PNG frames`);
    if (i === 0) ({ width, height } = frame);
    if (frame.width !== width || frame.height !== height)
      throw new Failure(`${path} is ${frame.width}x${frame.height}, but ${frames[0]} is ${width}x${height}`);
    transparent ||= hasTransparency(frame);
  }
  return { width, height, transparent };
}
