import jpeg from "jpeg-js";
import { cutShort, type Image, ImageError, MAX_PIXELS } from "./image.js";

const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);

/** Markers from 0xc0 to 0xcf start a frame, but for three that define tables. */
const isFrameMarker = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);

function frameOffset(file: Buffer): number | undefined {
  for (
    let at = 2;
    at + 9 <= file.length && file[at] === 0xff;
    at += file[at + 1] === 0xff ? 1 : 2 + file.readUInt16BE(at + 2)
  ) {
    if (isFrameMarker(file[at + 1])) return at;
  }
  return undefined;
}

export function jpegSize(head: Buffer): [number, number] | undefined {
  const at = frameOffset(head);
  return at === undefined ? undefined : [head.readUInt16BE(at + 7), head.readUInt16BE(at + 5)];
}

export function decodeJpeg(file: Buffer): Image {
  const frame = frameOffset(file);
  if (frame === undefined || !file.includes(END_OF_IMAGE, frame)) throw cutShort("JPEG");
  try {
    const { width, height, data } = jpeg.decode(file, {
      useTArray: true,
      maxResolutionInMP: MAX_PIXELS / 1e6,
      maxMemoryUsageInMB: 4096,
    });
    return { width, height, data };
  } catch (cause) {
    throw new ImageError(`the JPEG file is damaged or of an unusual kind (${(cause as Error).message})`, { cause });
  }
}
