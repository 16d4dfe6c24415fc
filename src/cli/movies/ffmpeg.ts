// MP4 and WebM: raw frames go down a pipe to ffmpeg.
import { spawn, spawnSync } from "node:child_process";
import { flatten } from "../../image/write/flatten.js";
import type { MovieShape } from "../../image/write/movie-shape.js";
import { systemCode } from "../../text/files.js";
import { Failure } from "../errors.js";
import { tidyOnExit } from "../signals.js";
import type { Movie, Recorder } from "./recorder.js";

interface Codec {
  readonly encoder: string;
  readonly options: string;
  readonly hasAlpha: boolean;
  readonly needsEvenSides: boolean;
}

const H264: Codec = {
  encoder: "libx264",
  options: "-crf 17 -movflags +faststart -f mp4",
  hasAlpha: false,
  needsEvenSides: true,
};
const VP9: Codec = {
  encoder: "libvpx-vp9",
  options: "-crf 24 -b:v 0 -cpu-used 4 -row-mt 1 -f webm",
  hasAlpha: true,
  needsEvenSides: false,
};

/** Untagged, a player guesses the colours from the size. */
const COLOR_TAGS = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
const KEPT_CHARACTERS = 2000;

const lastWords = (said: string): string =>
  said
    .trim()
    .split(/\s*\n\s*/)
    .slice(-3)
    .join("; ");

/** Throws unless ffmpeg can write this file. */
export function ffmpegRecorder(path: string): Recorder {
  const codec = /\.mp4$/i.test(path) ? H264 : VP9;
  const refusal = (reason: string): Failure =>
    new Failure(`cannot write ${path}: ${reason} (a .gif or an .apng needs no ffmpeg)`, true);
  const { error, status, stdout, stderr } = spawnSync("ffmpeg", ["-hide_banner", "-encoders"], { encoding: "utf8" });
  if (systemCode(error) === "ENOENT") throw refusal("it needs ffmpeg, which is not on the PATH");
  if (status !== 0) throw refusal(`ffmpeg does not run: ${error?.message ?? lastWords(stderr)}`);
  if (!stdout.split(/\s+/).includes(codec.encoder)) throw refusal(`this ffmpeg has no ${codec.encoder} encoder`);
  return (file, shape) => record(file, shape, codec);
}

function argumentsFor(file: string, { width, height, fps, transparent }: MovieShape, codec: Codec): string[] {
  const [right, bottom] = codec.needsEvenSides ? [width % 2, height % 2] : [0, 0];
  // Repeating the last column or row keeps the others sharp, as scaling would not.
  const padding = `format=gbrp,pad=iw+${right}:ih+${bottom},fillborders=right=${right}:bottom=${bottom}:mode=smear`;
  const filters = [
    ...(right + bottom > 0 ? [padding] : []),
    // Without full_chroma_inp, the last pixel of an odd row is mixed with what lies beyond it.
    "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_inp",
    `format=${transparent && codec.hasAlpha ? "yuva420p" : "yuv420p"}`,
    "setparams=color_primaries=bt709:color_trc=iec61966-2-1",
  ];
  const input = `-f rawvideo -pixel_format rgba -video_size ${width}x${height} -framerate ${fps} -i pipe:0`;
  const output = `-vf ${filters.join(",")} ${COLOR_TAGS} -c:v ${codec.encoder} ${codec.options}`;
  return [...`-loglevel error -y ${input} ${output}`.split(" "), `file:${file}`];
}

function record(file: string, shape: MovieShape, codec: Codec): Movie {
  const child = spawn("ffmpeg", argumentsFor(file, shape, codec), { stdio: ["pipe", "ignore", "pipe"] });
  const release = tidyOnExit(() => child.kill("SIGKILL"));
  let said = "";
  const hear = (text: string): void => {
    said = (said + text).slice(-KEPT_CHARACTERS);
  };
  child.stderr.setEncoding("utf8").on("data", hear);
  child.on("error", ({ message }) => hear(message));
  // A broken pipe is reported by the write that meets it.
  child.stdin.on("error", () => undefined);
  const ended = new Promise<number | string | null>((resolve) =>
    child.on("close", (status, signal) => resolve(signal ?? status)),
  ).finally(release);
  const failure = async (): Promise<Failure> => {
    const status = await ended;
    return new Failure(`ffmpeg failed: ${lastWords(said) || `it ended with ${status}`}`);
  };
  return {
    async add(frame) {
      const { data } = codec.hasAlpha ? frame : flatten(frame);
      if (await new Promise((resolve) => child.stdin.write(data, resolve))) throw await failure();
    },
    async finish() {
      child.stdin.end();
      if ((await ended) !== 0) throw await failure();
    },
    async abandon() {
      child.kill("SIGKILL");
      child.stdin.destroy();
      await ended;
    },
  };
}
