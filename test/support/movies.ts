import { spawnSync } from "node:child_process";
import { openMovie } from "../../src/cli/movies/movie.js";

export const HAS_FFMPEG = ["ffmpeg", "ffprobe"].every((tool) => spawnSync(tool, ["-version"]).status === 0);

export const colorOfFrame = (frame) => [200, (40 * frame) % 256, 60, 255];

/** Flat frames in lent memory. With `transparent`, the top and the bottom half are clear in turn. */
export async function writeMovie(path, given = {}) {
  const shape = { width: 32, height: 16, frames: 6, fps: 30, transparent: false, ...given };
  const movie = await openMovie(path, shape);
  const data = new Uint8Array(new SharedArrayBuffer(4 * shape.width * shape.height));
  for (let frame = 0; frame < shape.frames; frame++) {
    for (let at = 0; at < data.length; at += 4) {
      const isClear = shape.transparent && at < data.length / 2 === (frame % 2 === 0);
      data.set(isClear ? [0, 0, 0, 0] : colorOfFrame(frame), at);
    }
    await movie.add({ ...shape, data });
    data.fill(0);
  }
  await movie.finish();
}

export function probe(path) {
  const words = "-v error -count_frames -show_streams -show_packets -of json".split(" ");
  const { streams, packets } = JSON.parse(spawnSync("ffprobe", [...words, `file:${path}`]).stdout.toString());
  return { ...streams[0], delays: packets.map((packet) => Number(packet.duration_time)) };
}

/** The RGBA bytes of all frames. Only libvpx reads the alpha of a WebM. */
export function pixelsOf(path) {
  const decoder = path.endsWith(".webm") ? ["-c:v", "libvpx-vp9"] : [];
  const output = "-vsync passthrough -sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgba -".split(" ");
  return spawnSync("ffmpeg", [...decoder, "-i", `file:${path}`, ...output]).stdout;
}
