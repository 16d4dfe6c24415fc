import type { Image } from "../image/image.js";
import type { Crop } from "../render/request.js";
import type { Resolution } from "../world/camera.js";

/** A part of an image at another size, each pixel the mean of those that it covers. */
export function resized({ data, width: stride }: Image, crop: Crop, { width, height }: Resolution): Image {
  const columns = coverage(crop.x, crop.width, width);
  const result = new Uint8Array(4 * width * height).fill(255);
  const line = new Float32Array(4 * stride);
  for (const [y, rows] of coverage(crop.y, crop.height, height).entries()) {
    line.fill(0);
    for (const { at, weight } of rows)
      for (let i = 4 * crop.x, row = 4 * at * stride; i < 4 * (crop.x + crop.width); i++)
        line[i] += weight * data[row + i];
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++) {
        let sum = 0.5;
        for (const { at, weight } of columns[x]) sum += weight * line[4 * at + channel];
        result[4 * (y * width + x) + channel] = sum;
      }
    }
  }
  return { width, height, data: result };
}

/** For each of `count` cells over a stretch of pixels: the pixels under it, and their shares of it. */
function coverage(start: number, length: number, count: number): { at: number; weight: number }[][] {
  return Array.from({ length: count }, (_, cell) => {
    const [from, to] = [(cell * length) / count, ((cell + 1) * length) / count];
    return Array.from({ length: Math.ceil(to) - Math.floor(from) }, (_, i) => {
      const at = Math.floor(from) + i;
      return { at: start + at, weight: (Math.min(to, at + 1) - Math.max(from, at)) / (to - from) };
    });
  });
}

/** The largest size of this shape with at most that many pixels, but never a larger one. */
export function shrunk({ width, height }: Resolution, pixels: number): Resolution {
  const factor = Math.min(1, Math.sqrt(pixels / (width * height)));
  const rows = Math.max(1, Math.round(height * factor));
  // Of a few heights, the one that keeps the shape best.
  const sizes = [0, 1, 2, 3]
    .map((more) => Math.min(height, rows + more))
    .map((each) => ({ width: (each * width) / height, height: each }));
  const error = (size: Resolution): number => Math.abs(size.width - Math.round(size.width));
  const best = sizes.reduce((a, b) => (error(b) < error(a) - 1e-9 ? b : a));
  return { width: Math.max(1, Math.round(best.width)), height: best.height };
}

export function mirrored({ width, height, data }: Image, isAcross: boolean, isDown: boolean): Image {
  const result = new Uint8Array(data.length);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = 4 * ((isDown ? height - 1 - y : y) * width + (isAcross ? width - 1 - x : x));
      result.set(data.subarray(from, from + 4), 4 * (y * width + x));
    }
  }
  return { width, height, data: result };
}

/** The middle pixel of each square of `step` by `step`, which is odd. */
export function subsampled({ data, width: stride }: Image, crop: Crop, step: number): Image {
  const [width, height] = [Math.floor(crop.width / step), Math.floor(crop.height / step)];
  const result = new Uint8Array(4 * width * height).fill(255);
  for (let y = 0, to = 0; y < height; y++) {
    const row = (crop.y + y * step + (step >> 1)) * stride + crop.x + (step >> 1);
    for (let from = 4 * row, x = 0; x < width; x++, from += 4 * step, to += 4)
      for (let channel = 0; channel < 3; channel++) result[to + channel] = data[from + channel];
  }
  return { width, height, data: result };
}

/** For each channel of a subsampled picture, its lowest and highest level within a pixel's distance. */
export interface Envelope {
  readonly low: Uint8Array;
  readonly high: Uint8Array;
}

export function envelope(image: Image, crop: Crop, step: number): Envelope {
  const { width, height, data: low } = subsampled(image, crop, step);
  const [high, { data }] = [low.slice(), image];
  for (let sample = 0; sample < width * height; sample++) {
    const x = (sample % width) * step + (step >> 1);
    const y = Math.floor(sample / width) * step + (step >> 1);
    for (let row = Math.max(0, y - 1); row <= Math.min(crop.height - 1, y + 1); row++) {
      for (let column = Math.max(0, x - 1); column <= Math.min(crop.width - 1, x + 1); column++) {
        const from = 4 * ((crop.y + row) * image.width + crop.x + column);
        for (let channel = 0, to = 4 * sample; channel < 3; channel++, to++) {
          if (data[from + channel] < low[to]) low[to] = data[from + channel];
          if (data[from + channel] > high[to]) high[to] = data[from + channel];
        }
      }
    }
  }
  return { low, high };
}

/** The levels by which the pixel at this offset lies outside an envelope. An edge that is a pixel off does not. */
export function levelsOutside({ low, high }: Envelope, data: Uint8Array, at: number): number {
  let levels = 0;
  for (let i = at; i < at + 3; i++) levels = Math.max(levels, low[i] - data[i], data[i] - high[i]);
  return levels;
}

/** The step that leaves about this many pixels. */
export function subsamplingStep({ width, height }: Resolution, pixels: number): number {
  const step = Math.min(Math.sqrt((width * height) / pixels), width - 1, height - 1);
  return Math.max(1, 1 + 2 * Math.floor(step / 2));
}
