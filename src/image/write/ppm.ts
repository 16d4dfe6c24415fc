import type { Image } from "../image.js";

export function encodePpm({ width, height, data }: Image): Uint8Array {
  const header = `P6\n${width} ${height}\n255\n`;
  const file = Buffer.alloc(header.length + 3 * width * height);
  for (let from = 0, to = file.write(header); from < data.length; from += 4)
    for (let channel = 0; channel < 3; channel++) file[to++] = data[from + channel];
  return file;
}
