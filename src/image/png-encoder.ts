// pngjs would start only after the render, on one core, and take as long as the render itself.
import { constants, deflateRaw } from "node:zlib";
import type { Canvas } from "./canvas.js";
import { hasTransparency } from "./image.js";
import { type Chunk, PNG_SIGNATURE, writeChunk } from "./png-chunks.js";

/** Bands of about this many bytes are compressed each by itself, as pigz does, on Node's pool of threads. */
const BAND_BYTES = 2 ** 18;
const FILTER_UP = 2;
/** Setting these before a subtraction keeps each byte from borrowing from the next. */
const HIGH_BITS = 0x80808080 | 0;
const ZLIB_HEADER = Buffer.from([0x78, 0x5e]);
const ADLER_MODULUS = 65521;

/** Encodes a canvas while its lower rows are still being rendered. The bytes do not depend on when rows arrive. */
export class PngEncoder {
  private readonly bands: Promise<Buffer>[] = [];
  private readonly rowBytes: number;
  private encodedRows: number = 0;
  private adler = { low: 1, high: 0 };

  constructor(
    private readonly canvas: Canvas,
    private readonly hasAlpha: boolean,
  ) {
    this.rowBytes = 1 + canvas.width * (hasAlpha ? 4 : 3);
  }

  /** The first `rows` rows have their final pixels. */
  advance(rows: number): void {
    const { height } = this.canvas;
    while (this.encodedRows < height) {
      const end = Math.min(height, this.encodedRows + Math.ceil(BAND_BYTES / this.rowBytes));
      if (end > rows) return;
      const band = this.filter(this.encodedRows, end);
      this.addToChecksum(band);
      this.bands.push(compress(band, end === height));
      this.encodedRows = end;
    }
  }

  /** The file, with any `extras` before its pixels. */
  async finish(extras: readonly Chunk[] = []): Promise<Buffer> {
    const { width, height } = this.canvas;
    this.advance(height);
    const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, this.hasAlpha ? 6 : 2, 0, 0, 0]);
    header.writeUInt32BE(width, 0);
    header.writeUInt32BE(height, 4);
    const checksum = Buffer.alloc(4);
    checksum.writeUInt32BE(this.adler.high * 65536 + this.adler.low);
    const pixels = Buffer.concat([ZLIB_HEADER, ...(await Promise.all(this.bands)), checksum]);
    const chunks = [
      { type: "IHDR", data: header },
      ...extras,
      { type: "IDAT", data: pixels },
      { type: "IEND", data: Buffer.alloc(0) },
    ];
    return Buffer.concat([PNG_SIGNATURE, ...chunks.map(writeChunk)]);
  }

  /** Each byte less the one above it, a whole pixel at a time. */
  private filter(fromRow: number, toRow: number): Uint8Array {
    const { width, data } = this.canvas;
    const pixels = new DataView(data.buffer, data.byteOffset, data.length);
    const size = (toRow - fromRow) * this.rowBytes;
    // Without alpha, each pixel's fourth byte is overwritten by the next; the last needs a spare.
    const band = new DataView(new ArrayBuffer(size + 1));
    const step = this.hasAlpha ? 4 : 3;
    for (let row = fromRow, to = 0; row < toRow; row++) {
      band.setUint8(to++, FILTER_UP);
      for (let at = 4 * width * row, end = at + 4 * width; at < end; at += 4, to += step) {
        const here = pixels.getInt32(at, true);
        const above = row === 0 ? 0 : pixels.getInt32(at - 4 * width, true);
        band.setInt32(to, ((here | HIGH_BITS) - (above & ~HIGH_BITS)) ^ ((here ^ ~above) & HIGH_BITS), true);
      }
    }
    return new Uint8Array(band.buffer, 0, size);
  }

  private addToChecksum(band: Uint8Array): void {
    let { low, high } = this.adler;
    // After this many bytes the sums still fit into 31 bits.
    for (let start = 0; start < band.length; start += 2048) {
      for (let at = start, end = Math.min(band.length, start + 2048); at < end; at++) {
        low = (low + band[at]) | 0;
        high = (high + low) | 0;
      }
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
    this.adler = { low, high };
  }
}

function compress(band: Uint8Array, isLast: boolean): Promise<Buffer> {
  const options = {
    // On filtered rows, runs pack as well as a search for matches does, in half the time.
    strategy: constants.Z_RLE,
    chunkSize: BAND_BYTES / 2,
    finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH,
  };
  return new Promise((resolve, reject) =>
    deflateRaw(band, options, (error, packed) => (error ? reject(error) : resolve(Buffer.from(packed)))),
  );
}

/** A PNG file, with an alpha channel only if some pixel needs one. */
export function encodePng(canvas: Canvas): Promise<Uint8Array> {
  return new PngEncoder(canvas, hasTransparency(canvas)).finish();
}
