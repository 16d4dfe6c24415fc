// The name of an output decides its format.
import { Canvas } from "../../image/canvas.js";
import { hasTransparency, type Image } from "../../image/image.js";
import { PngEncoder } from "../../image/write/png.js";
import { type Diagnostic, escapeControls, warning } from "../../text/diagnostic.js";
import { Failure } from "../errors.js";
import { isMovieName, MOVIE_NAMES } from "../movies/movie.js";
import type { Flags } from "../options/flags.js";
import { say } from "../reporting/terminal.js";

/** None has alpha. Each is loaded on demand, so that it costs a PNG no time. */
const ENCODERS = {
  jpeg: async () => (await import("../../image/write/jpeg.js")).encodeJpeg,
  bmp: async () => (await import("../../image/write/bmp.js")).encodeBmp,
  ppm: async () => (await import("../../image/write/ppm.js")).encodePpm,
  hdr: async () => (await import("../../image/write/hdr.js")).encodeHdr,
};

const OTHER_PICTURES = /\.(xpm|tiff?|webp|tga|exr|avif|heic|jxl|p[bgnf]m|svg|pdf|psd|ico|dds|ktx2)$/i;
const OTHER_MOVIES = /\.(mov|avi|mkv|m4v|mpe?g|wmv|flv|ogv)$/i;

export type StillFormat = keyof typeof ENCODERS;

/** Undefined for a PNG, which any other name gives. */
export function stillFormatOf(path: string): StillFormat | undefined {
  const name = path.toLowerCase().replace(/\.jpg$/, ".jpeg");
  return (Object.keys(ENCODERS) as StillFormat[]).find((format) => name.endsWith(`.${format}`));
}

export async function encodePicture(
  path: string,
  image: Image,
  hasAlpha: boolean = hasTransparency(image),
): Promise<Uint8Array> {
  const format = stillFormatOf(path);
  if (isMovieName(path) || (format === "hdr" && !image.isRadiance))
    throw new Failure(`cannot write ${path}: this picture can be a .png, .jpg, .bmp or .ppm`);
  if (!format) return new PngEncoder(new Canvas(image.width, image.height, image.data), hasAlpha).finish();
  const { flatten } = await import("../../image/write/flatten.js");
  return (await ENCODERS[format]())(flatten(image));
}

/** Where a picture or a movie is not quite what was asked for. */
export function formatWarnings(path: string, transparent: boolean): Diagnostic[] {
  if (OTHER_PICTURES.test(path)) return [warning(`${path} is a PNG, whatever its name`)];
  if (OTHER_MOVIES.test(path)) return [warning(`${path} is a PNG, whatever its name`, [MOVIE_NAMES])];
  const format = stillFormatOf(path);
  if (!transparent || !(format || /\.mp4$/i.test(path))) return [];
  return [warning(`${path} cannot be transparent, so its background is ${format === "hdr" ? "black" : "white"}`)];
}

export function sayFormatWarnings(path: string, transparent: boolean, { quiet }: Flags): void {
  if (quiet) return;
  for (const { message } of formatWarnings(path, transparent)) say(escapeControls(`warning: ${message}`));
}
