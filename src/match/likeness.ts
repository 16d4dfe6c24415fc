// How alike two pictures are in their edges and hues, whatever their brightness.
import type { Image } from "../image/image.js";

/** A step of this size, on levels from 0 to 1, is half an edge; a far larger one is still only one. */
const HALF_EDGE = 0.06;
/** Levels are raised by this before their root is taken, so that the noise of dark pixels makes no edges. */
const BLACK_FLOOR = 0.01;
const DIMMEST_WHITE = 40;
const HUE_WEIGHT = 0.3;

/** Of a picture: each pixel's gradients and its hue, both scaled so that a dot product compares them. */
export interface Features {
  readonly edges: Float32Array;
  readonly hues: Float32Array;
}

/** The level that only a hundredth of the pixels exceed. */
function whiteOf({ data }: Image): number {
  const counts = new Int32Array(256);
  for (let at = 0; at < data.length; at += 4) counts[Math.max(data[at], data[at + 1], data[at + 2])]++;
  let white = 255;
  for (let above = counts[white]; white > DIMMEST_WHITE && above < data.length / 400; above += counts[white]) white--;
  return white;
}

function normalized(values: Float32Array, least: number): Float32Array {
  const factor = 1 / Math.sqrt(dot(values, values) + least);
  for (let at = 0; at < values.length; at++) values[at] *= factor;
  return values;
}

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** Pixels that are 1 in `ignored` count for nothing. */
export function featuresOf(image: Image, ignored?: Uint8Array): Features {
  const { width, height, data } = image;
  const white = whiteOf(image);
  const tone = Float32Array.from({ length: 256 }, (_, level) => Math.sqrt(level / white + BLACK_FLOOR));
  const [edges, hues] = [new Float32Array(6 * width * height), new Float32Array(2 * width * height)];
  const row = 4 * width;
  for (let y = 1; y < height - 1; y++) {
    for (let pixel = y * width + 1; pixel < (y + 1) * width - 1; pixel++) {
      if (ignored?.[pixel]) continue;
      let squares = 0;
      for (let channel = 0; channel < 3; channel++) {
        const at = 4 * pixel + channel;
        const across = tone[data[at + 4]] - tone[data[at - 4]];
        const down = tone[data[at + row]] - tone[data[at - row]];
        edges[6 * pixel + channel] = across;
        edges[6 * pixel + 3 + channel] = down;
        squares += across * across + down * down;
      }
      const gain = 1 / (Math.sqrt(squares / 3) + HALF_EDGE);
      for (let at = 6 * pixel; at < 6 * pixel + 6; at++) edges[at] *= gain;
      const red = data[4 * pixel];
      const green = data[4 * pixel + 1];
      const blue = data[4 * pixel + 2];
      const perLevel = 1 / (Math.max(red, green, blue) + white / 16);
      hues[2 * pixel] = (red - (green + blue) / 2) * perLevel;
      hues[2 * pixel + 1] = (green - blue) * perLevel * (Math.sqrt(3) / 2);
    }
  }
  // A grey picture has no hues to speak of, and its rounding must not count as such.
  return { edges: normalized(edges, 1e-6), hues: normalized(hues, 1e-4 * width * height) };
}

/** The correlation of the edges: 1 for the same picture, and about 0 for unrelated ones. */
export function edgeLikeness(a: Features, b: Features): number {
  return dot(a.edges, b.edges);
}

/** Hues agree over whole areas, so they lead the way where the edges are still apart. */
export function likeness(a: Features, b: Features): number {
  return edgeLikeness(a, b) + HUE_WEIGHT * dot(a.hues, b.hues);
}
