import { closeSync, openSync, readSync } from "node:fs";

/** Fills `bytes`, and gives fewer where the file ends sooner. */
export function readBytes(file: string, start: number, bytes: Buffer): Buffer {
  const { length } = bytes;
  const fd = openSync(file, "r");
  try {
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got)
      got = readSync(fd, bytes, filled, length - filled, start + filled);
    return bytes.subarray(0, filled);
  } finally {
    closeSync(fd);
  }
}

export const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
