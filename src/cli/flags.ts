// The options of all commands, and how their values are read.
import { InvalidArgumentError, Option } from "commander";
import { sizeFault } from "../image/image.js";
import { point, type Tuple } from "../math/tuple.js";
import { CONVENTION_NAMES, type Convention } from "../parse/conventions.js";
import { LARGEST_NUMBER } from "../parse/limits.js";
import { parseNumber } from "../parse/number.js";
import { MOST_STOPS, WHOLE_RANGES } from "../render/options.js";
import type { Crop } from "../render/shot.js";
import type { Share } from "../render/slice.js";
import { didYouMean } from "../text/suggest.js";
import type { Resolution } from "../world/camera.js";

/** What the command line said; defaults are left to those who use a value. */
export interface Flags {
  readonly output?: string;
  readonly resolution?: Resolution;
  readonly antialiasing?: number;
  readonly maxBounces?: number;
  readonly file?: readonly string[];
  readonly values?: boolean;
  readonly threads?: number;
  readonly seed?: number;
  readonly gi?: boolean;
  readonly exposure?: number;
  readonly tonemap?: "none" | "aces";
  readonly denoise?: boolean;
  readonly camera?: number | "all";
  readonly lookAt?: Tuple;
  readonly crop?: Crop;
  readonly transparent?: boolean;
  readonly strict?: boolean;
  readonly lenient?: boolean;
  readonly convention?: readonly Convention[];
  readonly shard?: Share;
  readonly slice?: Share;
  readonly skipExisting?: boolean;
  readonly expect?: string;
  readonly tolerance?: number;
  readonly maxDiff?: number;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly port?: number;
  readonly open?: boolean;
}

const MOST_SHARES = 1_000_000;

function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

function whole(least: number, most: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most
      ? Number(text)
      : refuse(`a whole number from ${least} to ${most}`);
}

function decimal(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text.trim());
    return value !== undefined && value >= least && value <= most ? value : refuse(`a number from ${least} to ${most}`);
  };
}

function wholeNumbers(pattern: RegExp, text: string, expected: string): number[] {
  return pattern.exec(text)?.slice(1).map(Number) ?? refuse(expected);
}

function resolution(text: string): Resolution {
  const [width, height] = wholeNumbers(/^(\d+)[x× ](\d+)$/i, text, "a width and a height, like 800 600 or 800x600");
  const fault = sizeFault(width, height);
  if (fault) throw new InvalidArgumentError(`${fault}.`);
  return { width, height };
}

function crop(text: string): Crop {
  const [x, y, width, height] = wholeNumbers(
    /^(\d+),(\d+),(\d+),(\d+)$/,
    text,
    "x,y,w,h in whole pixels, like 0,0,200,100",
  );
  return width > 0 && height > 0 ? { x, y, width, height } : refuse("a width and a height above 0");
}

function share(text: string): Share {
  const [index, count] = wholeNumbers(/^(\d+)\/(\d+)$/, text, "i/n, like 2/4");
  if (count > MOST_SHARES) refuse(`at most ${MOST_SHARES} shares`);
  return index >= 1 && index <= count ? { index, count } : refuse("a share from 1/n to n/n");
}

function place(text: string): Tuple {
  const parts = text.split(",");
  if (parts.length !== 3) refuse("x,y,z, like 0,1,0");
  const [x, y, z] = parts.map(decimal(-LARGEST_NUMBER, LARGEST_NUMBER));
  return point(x, y, z);
}

function camera(text: string): number | "all" {
  if (text === "all") return text;
  return /^[1-9]\d{0,8}$/.test(text) ? Number(text) : refuse(`a camera's number, from 1, or "all"`);
}

function conventions(text: string, earlier: readonly Convention[] = []): Convention[] {
  const known = (name: string): Convention =>
    CONVENTION_NAMES.find((convention) => convention === name) ??
    refuse([`some of ${CONVENTION_NAMES.join(", ")}`, ...didYouMean(name, CONVENTION_NAMES)].join("; "));
  return [...earlier, ...text.split(",").map((name) => known(name.trim()))];
}

const path = (text: string): string => text || refuse("a path");

export const OPTIONS = {
  output: new Option(
    "-o, --output <path>",
    'a file, a folder, or "-" for standard output (default: <scene name>.png)',
  ).argParser((text) => (text === "/dev/stdout" ? "-" : path(text))),
  resolution: new Option("-r, --resolution <W H>", "also WxH (default: the scene's R, else 1920 1080)").argParser(
    resolution,
  ),
  antialiasing: new Option(
    "-a, --antialiasing <n>",
    "sample each pixel 1 + n times (default: 3; 63 with --gi)",
  ).argParser(whole(...WHOLE_RANGES.antialiasing)),
  maxBounces: new Option("-m, --max-bounces <n>", "0 turns reflection and refraction off (default: 8)").argParser(
    whole(...WHOLE_RANGES.maxBounces),
  ),
  file: new Option("-f, --file <scene>", "another way to name a scene").argParser((text, earlier: string[] = []) => [
    ...earlier,
    path(text),
  ]),
  values: new Option("-v, --values", "print the settings in force, then go on"),
  threads: new Option("-j, --threads <n>", "(default: the cores, within a container's CPU quota)").argParser(
    whole(...WHOLE_RANGES.threads),
  ),
  seed: new Option("--seed <n>", "for soft shadows, rough surfaces, lenses and --gi (default: 0)").argParser(
    whole(...WHOLE_RANGES.seed),
  ),
  gi: new Option("--gi", "path tracing: bounced light, and lamps made of shapes"),
  exposure: new Option("--exposure <stops>", "brighten or darken a --gi picture (default: 0)").argParser(
    decimal(-MOST_STOPS, MOST_STOPS),
  ),
  tonemap: new Option("--tonemap <curve>", "aces rolls the highlights of a --gi picture off").choices(["none", "aces"]),
  denoise: new Option("--denoise", "smooth the noise of a --gi picture").conflicts(["crop", "slice"]),
  camera: new Option("--camera <n|all>", "which camera; all writes name-1.png, ... (default: 1)").argParser(camera),
  lookAt: new Option("--look-at <x,y,z>", "aim the camera at a point").argParser(place),
  crop: new Option("--crop <x,y,w,h>", "just those pixels of the picture").argParser(crop).conflicts("slice"),
  transparent: new Option("--transparent", "alpha where nothing is hit"),
  strict: new Option("--strict", "the current subject, to the letter").conflicts("lenient"),
  lenient: new Option("--lenient", "skip other projects' extensions, with warnings"),
  convention: new Option("--convention <list>", CONVENTION_NAMES.join(", ")).argParser(conventions),
  shard: new Option("--shard <i/n>", "this machine's share of the scenes").argParser(share),
  slice: new Option("--slice <i/n>", "this machine's share of one picture, for merge")
    .argParser(share)
    .conflicts("expect"),
  skipExisting: new Option("--skip-existing", "leave pictures that are already there"),
  expect: new Option("--expect <path>", "compare with this picture, or its namesake in this folder").argParser(path),
  tolerance: new Option("--tolerance <levels>", "how far a channel may be off (default: 2)").argParser(whole(0, 255)),
  maxDiff: new Option("--max-diff <percent>", "in what share of the pixels (default: 0)").argParser((text) =>
    decimal(0, 100)(text.replace(/%$/, "")),
  ),
  json: new Option("--json", "one line of JSON for each result, on standard output"),
  quiet: new Option("-q, --quiet", "errors only"),
  port: new Option("--port <n>", "listen here (default: any free port)").argParser(whole(0, 65_535)),
  open: new Option("--no-open", "only print the address"),
} satisfies Record<keyof Flags, Option>;

/** Rewrites the two spellings that commander cannot be taught: `-r 800 600` and `--max_bounces`. */
export function respell(words: readonly string[]): string[] {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const respelled: string[] = [];
  for (const word of words.slice(0, end)) {
    const isHeight =
      /^\d+$/.test(word) && /(^|\0)(-[qv]*r\0?|--resolution[=\0])\d+$/.test(respelled.slice(-2).join("\0"));
    respelled.push(isHeight ? `${respelled.pop()}x${word}` : word.replace(/^--max_bounces(?==|$)/, "--max-bounces"));
  }
  return [...respelled, ...words.slice(end)];
}
