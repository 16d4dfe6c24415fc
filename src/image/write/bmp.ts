import type { Image } from "../image.js";

const [FILE_HEADER, INFO_HEADER] = [14, 40];

/** 24 bits a pixel, from the bottom row up: the kind that every program reads. */
export function encodeBmp({ width, height, data }: Image): Uint8Array {
  const [start, stride] = [FILE_HEADER + INFO_HEADER, 4 * Math.ceil((3 * width) / 4)];
  const file = Buffer.alloc(start + stride * height);
  file.write("BM");
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(start, 10);
  file.writeUInt32LE(INFO_HEADER, 14);
  file.writeInt32LE(width, 18);
  file.writeInt32LE(height, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  file.writeUInt32LE(stride * height, 34);
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = start + stride * (height - 1 - y); x < width; x++, from += 4)
      for (let channel = 2; channel >= 0; channel--) file[to++] = data[from + channel];
  }
  return file;
}
