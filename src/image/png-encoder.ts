// pngjs would start only after the render, on one core, and take as long as the render itself.
import { constants, deflateRaw } from "node:zlib";
import type { Canvas } from "./canvas.js";
import { hasTransparency } from "./image.js";
import { type Chunk, PNG_SIGNATURE, writeChunk } from "./png-chunks.js";

/** Bands of about this many bytes are compressed each by itself, as pigz does, on Node's pool of threads. */
const BAND_BYTES = 2 ** 18;
const LEVEL = 2;
const FILTER_UP = 2;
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

  /** Each byte less the one above it. */
  private filter(fromRow: number, toRow: number): Uint8Array {
    const { width, data } = this.canvas;
    const { hasAlpha } = this;
    const band = new Uint8Array((toRow - fromRow) * this.rowBytes);
    const stride = 4 * width;
    for (let row = fromRow, to = 0; row < toRow; row++) {
      const above = row === 0 ? new Uint8Array(stride) : data.subarray((row - 1) * stride, row * stride);
      const here = data.subarray(row * stride, (row + 1) * stride);
      band[to++] = FILTER_UP;
      for (let at = 0; at < stride; at += 4) {
        band[to++] = here[at] - above[at];
        band[to++] = here[at + 1] - above[at + 1];
        band[to++] = here[at + 2] - above[at + 2];
        if (hasAlpha) band[to++] = here[at + 3] - above[at + 3];
      }
    }
    return band;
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
    level: LEVEL,
    chunkSize: BAND_BYTES,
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
