import { cutShort, type Image, ImageError } from "./image.js";

const [PLAIN, RUNS_OF_8, RUNS_OF_4, MASKED, MASKED_WITH_ALPHA] = [0, 1, 2, 3, 6];
const FILE_HEADER = 14;
const OS2_HEADER = 12;

interface Header {
  readonly width: number;
  readonly height: number;
  readonly isTopDown: boolean;
  readonly size: number;
  readonly bits: number;
  readonly compression: number;
  readonly pixelsStart: number;
}

function readHeader(file: Buffer): Header {
  const size = file.length >= 26 ? file.readUInt32LE(FILE_HEADER) : Infinity;
  if (FILE_HEADER + size > file.length) throw cutShort("BMP");
  const common = { size, pixelsStart: file.readUInt32LE(10) };
  if (size === OS2_HEADER) {
    return {
      ...common,
      width: file.readUInt16LE(18),
      height: file.readUInt16LE(20),
      isTopDown: false,
      bits: file.readUInt16LE(24),
      compression: PLAIN,
    };
  }
  if (size < 40) throw new ImageError(`the BMP file has an unknown header of ${size} bytes`);
  const height = file.readInt32LE(22);
  return {
    ...common,
    width: file.readInt32LE(18),
    height: Math.abs(height),
    isTopDown: height < 0,
    bits: file.readUInt16LE(28),
    compression: file.readUInt32LE(30),
  };
}

export function bmpSize(head: Buffer): [number, number] {
  const { width, height } = readHeader(head);
  return [width, height];
}

export function decodeBmp(file: Buffer): Image {
  const header = readHeader(file);
  const { width, height, bits, compression } = header;
  const isRuns = (compression === RUNS_OF_8 && bits === 8) || (compression === RUNS_OF_4 && bits === 4);
  if (
    ![1, 2, 4, 8, 16, 24, 32].includes(bits) ||
    !(isRuns || [PLAIN, MASKED, MASKED_WITH_ALPHA].includes(compression))
  ) {
    throw new ImageError(`a BMP file of ${bits} bits a pixel with compression ${compression} cannot be read`);
  }
  const valueAt = isRuns ? expandRuns(file, header) : plainValues(file, header);
  const paint = bits <= 8 ? paletteColors(file, header) : maskedColors(file, header);
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) paint(data, 4 * (y * width + x), valueAt(x, header.isTopDown ? y : height - 1 - y));
  }
  return { width, height, data };
}

type ValueAt = (x: number, row: number) => number;
type Paint = (data: Uint8Array, at: number, value: number) => void;

function plainValues(file: Buffer, { width, height, bits, pixelsStart }: Header): ValueAt {
  const stride = 4 * Math.ceil((width * bits) / 32);
  if (pixelsStart + stride * (height - 1) + Math.ceil((width * bits) / 8) > file.length) throw cutShort("BMP");
  return (x, row) => {
    const at = pixelsStart + row * stride + ((x * bits) >> 3);
    return bits >= 8 ? file.readUIntLE(at, bits / 8) : (file[at] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1);
  };
}

function expandRuns(file: Buffer, { width, height, bits, pixelsStart }: Header): ValueAt {
  const values = new Uint8Array(width * height);
  let [x, row, at] = [0, 0, pixelsStart];
  const put = (byte: number, nth: number): void => {
    if (x < width) values[row * width + x++] = bits === 8 ? byte : (byte >> (nth % 2 === 0 ? 4 : 0)) & 15;
  };
  while (row < height) {
    if (at + 2 > file.length) throw cutShort("BMP");
    const [count, code] = [file[at++], file[at++]];
    if (count > 0) for (let i = 0; i < count; i++) put(code, i);
    else if (code === 0) [x, row] = [0, row + 1];
    else if (code === 1) break;
    else if (code === 2) [x, row] = [x + (file[at++] ?? 0), row + (file[at++] ?? 0)];
    else {
      for (let i = 0; i < code; i++) put(file[at + ((i * bits) >> 3)], i);
      at += 2 * Math.ceil((code * bits) / 16);
    }
  }
  return (column, line) => values[line * width + column];
}

function paletteColors(file: Buffer, { size }: Header): Paint {
  const entrySize = size === OS2_HEADER ? 3 : 4;
  return (data, at, value) => {
    for (let channel = 0; channel < 3; channel++)
      data[at + channel] = file[FILE_HEADER + size + value * entrySize + 2 - channel];
  };
}

function maskedColors(file: Buffer, { size, bits, compression }: Header): Paint {
  let masks = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  if (compression !== PLAIN) {
    const length = size >= 56 || compression === MASKED_WITH_ALPHA ? 4 : 3;
    if (54 + 4 * length > file.length) throw cutShort("BMP");
    masks = Array.from({ length }, (_, channel) => file.readUInt32LE(54 + 4 * channel));
  }
  return (data, at, value) => {
    for (let channel = 0; channel < masks.length; channel++) {
      const mask = masks[channel];
      if (mask !== 0) data[at + channel] = Math.round((255 * ((value & mask) >>> 0)) / mask);
    }
  };
}
