import { cutShort, type Image, ImageError, UnknownFormatError } from "./image.js";

const HEADER_BYTES = 18;
/** Where the header has each of its fields. */
const AT = {
  idLength: 0,
  hasPalette: 1,
  type: 2,
  firstEntry: 3,
  entries: 5,
  entryBits: 7,
  width: 12,
  height: 14,
  bits: 16,
};
const [INDEXED, TRUE_COLOR, GREY, RUN_LENGTH_FLAG] = [1, 2, 3, 8];
const DEPTHS = new Map([
  [INDEXED, [8]],
  [TRUE_COLOR, [16, 24, 32]],
  [GREY, [8, 16]],
]);

const typeOf = (file: Buffer): number => file[AT.type] & ~RUN_LENGTH_FLAG;

/** TGA has no signature, but few other files have a header that makes sense. */
export function isTga(head: Buffer): boolean {
  if (head.length < HEADER_BYTES || head[AT.hasPalette] !== Number(typeOf(head) === INDEXED)) return false;
  return DEPTHS.get(typeOf(head))?.includes(head[AT.bits]) ?? false;
}

export const tgaSize = (head: Buffer): [number, number] => [head.readUInt16LE(AT.width), head.readUInt16LE(AT.height)];

/** The package makes up the pixels that a file lacks. */
function checkLength(file: Buffer, pixels: number): void {
  const pixelBytes = file[AT.bits] / 8;
  let at = HEADER_BYTES + file[AT.idLength] + (file[AT.hasPalette] ? 3 * file.readUInt16LE(AT.entries) : 0);
  if (file[AT.type] & RUN_LENGTH_FLAG) {
    let left = pixels;
    while (left > 0) {
      if (at >= file.length) throw cutShort("TGA");
      const count = 1 + (file[at] & 0x7f);
      at += 1 + pixelBytes * (file[at] & 0x80 ? 1 : count);
      left -= count;
    }
    if (left < 0) throw new ImageError("the TGA file is damaged: a run goes past its last pixel");
  } else at += pixels * pixelBytes;
  if (at > file.length) throw cutShort("TGA");
}

function checkPalette(file: Buffer): void {
  if (file[AT.entryBits] !== 24 || file.readUInt16LE(AT.firstEntry) !== 0 || file.readUInt16LE(AT.entries) > 256)
    throw new UnknownFormatError("a TGA palette must be up to 256 colours of 24 bits, counted from 0");
}

/** The package loses the blue of 16-bit colours. Read as grey with alpha, both bytes of each pixel come through. */
function asGrey(file: Buffer): Buffer {
  const copy = Buffer.from(file);
  copy[AT.type] += GREY - TRUE_COLOR;
  return copy;
}

/** Writers disagree on the sixteenth bit, so all is opaque. */
function unpackFiveBits(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    const bits = data[at] | (data[at + 3] << 8);
    for (let channel = 0; channel < 3; channel++)
      data[at + channel] = Math.round((((bits >> (10 - 5 * channel)) & 31) * 255) / 31);
    data[at + 3] = 255;
  }
}

export async function decodeTga(file: Buffer): Promise<Image> {
  const [width, height] = tgaSize(file);
  if (typeOf(file) === INDEXED) checkPalette(file);
  checkLength(file, width * height);
  const loader = new (await import("tga-js")).default();
  const data = new Uint8Array(4 * width * height);
  const hasFiveBits = typeOf(file) === TRUE_COLOR && file[AT.bits] === 16;
  loader.load(hasFiveBits ? asGrey(file) : file);
  loader.getImageData({ data });
  if (hasFiveBits) unpackFiveBits(data);
  // Writers leave an alpha that they do not use at 0.
  let hasAlpha = false;
  for (let at = 3; at < data.length && !hasAlpha; at += 4) hasAlpha = data[at] > 0;
  if (!hasAlpha) for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return { width, height, data };
}
