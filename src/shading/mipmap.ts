// Mipmaps (Williams 1983): a texture at every half of its size, down to one texel.

import type { Heap } from "../lanes/heap.js";
import { Layout } from "../lanes/layout.js";
import { decodeChannel, encodeChannel } from "./srgb.js";

/** A grid of 32-bit texels, row by row from the top. The records of its `halvings` smaller copies follow it. */
export const TEXTURE = new Layout({ width: "int", height: "int", texels: "int", halvings: "int" });

/** The mean of four texels. */
export type Average = (a: number, b: number, c: number, d: number) => number;

const channelOf = (texel: number, channel: number): number => (texel >>> (8 * channel)) & 255;

/** Of four bytes, two at a time. */
export const averageBytes: Average = (a, b, c, d) => {
  const even = (a & 0xff00ff) + (b & 0xff00ff) + (c & 0xff00ff) + (d & 0xff00ff);
  const odd = ((a >>> 8) & 0xff00ff) + ((b >>> 8) & 0xff00ff) + ((c >>> 8) & 0xff00ff) + ((d >>> 8) & 0xff00ff);
  // Halves go up and down in turn, or each level would be brighter than the last.
  const bias = 0x10001 << (a & 1);
  return (((even + bias) >>> 2) & 0xff00ff) | (((odd + bias) << 6) & 0xff00ff00);
};

/** Of two signed 16-bit slopes. */
export const averageSlopes: Average = (a, b, c, d) =>
  (((((a << 16) >> 16) + ((b << 16) >> 16) + ((c << 16) >> 16) + ((d << 16) >> 16) + 2) >> 2) & 0xffff) |
  ((((a >> 16) + (b >> 16) + (c >> 16) + (d >> 16) + 2) >> 2) << 16);

const FINE_STEPS = 4095;

/** Of colours: in linear light where `isLinear`, and weighted by their alpha where `hasAlpha`. */
export function averageColors(isLinear: boolean, hasAlpha: boolean): Average {
  const opaque = hasAlpha ? 0 : 255;
  const light = Float32Array.from({ length: 256 }, (_, level) => (isLinear ? decodeChannel(level / 255) : level / 255));
  const levels = Uint8Array.from({ length: FINE_STEPS + 1 }, (_, step) =>
    Math.round(255 * (isLinear ? encodeChannel(step / FINE_STEPS) : step / FINE_STEPS)),
  );
  return (a, b, c, d) => {
    const wa = ((a >>> 24) | opaque) + 0.01;
    const wb = ((b >>> 24) | opaque) + 0.01;
    const wc = ((c >>> 24) | opaque) + 0.01;
    const wd = ((d >>> 24) | opaque) + 0.01;
    const weight = wa + wb + wc + wd;
    let mean = Math.round(weight / 4) << 24;
    for (let i = 0; i < 3; i++) {
      const sum =
        wa * light[channelOf(a, i)] +
        wb * light[channelOf(b, i)] +
        wc * light[channelOf(c, i)] +
        wd * light[channelOf(d, i)];
      mean |= levels[Math.round((FINE_STEPS * sum) / weight)] << (8 * i);
    }
    return mean;
  };
}

/** Gives the address of the TEXTURE for these stored texels. Without `average` it gets no smaller copies. */
export function packMipmap(
  heap: Heap,
  full: { width: number; height: number; texels: number },
  average?: Average,
): number {
  const halvings = average ? Math.ceil(Math.log2(Math.max(full.width, full.height))) : 0;
  const first = heap.allocate((1 + halvings) * TEXTURE.size);
  let level = full;
  for (let i = 0; i <= halvings; i++) {
    if (i > 0 && average) level = halved(heap, level, average);
    TEXTURE.write(heap, first + i * TEXTURE.size, { ...level, halvings });
  }
  return first;
}

function halved(heap: Heap, from: { width: number; height: number; texels: number }, average: Average): typeof from {
  const [width, height] = [Math.ceil(from.width / 2), Math.ceil(from.height / 2)];
  const texels = heap.allocate(4 * width * height);
  const source = new Int32Array(heap.bytes.buffer, from.texels, from.width * from.height);
  const target = new Int32Array(heap.bytes.buffer, texels, width * height);
  // Of an odd number, the middle one is used twice.
  const firstOf = (i: number, whole: number): number =>
    Math.max(0, 2 * i - (whole % 2 === 1 && 4 * i >= whole - 1 ? 1 : 0));
  const lefts = Int32Array.from({ length: width }, (_, x) => firstOf(x, from.width));
  const [right, down] = [Math.min(1, from.width - 1), Math.min(1, from.height - 1) * from.width];
  for (let y = 0, to = 0; y < height; y++) {
    const row = firstOf(y, from.height) * from.width;
    for (let x = 0; x < width; x++) {
      const at = row + lefts[x];
      target[to++] = average(source[at], source[at + right], source[at + down], source[at + down + right]);
    }
  }
  return { width, height, texels };
}
