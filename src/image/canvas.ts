import { type Color, color } from "../math/color.js";

/** A picture: red, green, blue and alpha bytes, row by row from the top left. */
export class Canvas {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly data: Uint8Array = new Uint8Array(width * height * 4),
  ) {
    if (data.length !== width * height * 4) {
      throw new RangeError(`a ${width}x${height} canvas takes ${width * height * 4} bytes, not ${data.length}`);
    }
  }

  pixelAt(x: number, y: number): Color {
    const at = this.offsetOf(x, y);
    return color(this.data[at] / 255, this.data[at + 1] / 255, this.data[at + 2] / 255);
  }

  /** Makes the pixel opaque, and clamps its channels to 0-1. */
  setPixel(x: number, y: number, { red, green, blue }: Color): void {
    const level = (channel: number): number => Math.round(255 * Math.min(1, Math.max(0, channel)));
    this.data.set([level(red), level(green), level(blue), 255], this.offsetOf(x, y));
  }

  private offsetOf(x: number, y: number): number {
    if (!(Number.isInteger(x) && Number.isInteger(y) && x >= 0 && x < this.width && y >= 0 && y < this.height)) {
      throw new RangeError(`a ${this.width}x${this.height} canvas has no pixel ${x},${y}`);
    }
    return 4 * (y * this.width + x);
  }
}
