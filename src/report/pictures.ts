// Pictures inside a page.
import { Canvas } from "../image/canvas.js";
import { type Comparison, drawDifference } from "../image/compare.js";
import type { Image } from "../image/image.js";
import { encodePng } from "../image/write/png.js";
import { resized, shrunk } from "../match/raster.js";
import { type Html, html } from "./html.js";

const MAX_PIXELS = 640 * 360;

/** A picture as a page holds it, which is small enough to keep while a long job goes on. */
export interface Figure {
  readonly caption: string;
  readonly png: Uint8Array;
}

export async function figureOf(caption: string, image: Image): Promise<Figure> {
  const crop = { x: 0, y: 0, width: image.width, height: image.height };
  const { width, height, data } =
    image.width * image.height > MAX_PIXELS ? resized(image, crop, shrunk(crop, MAX_PIXELS)) : image;
  return { caption, png: await encodePng(new Canvas(width, height, data)) };
}

/** The two pictures under their captions, and where they differ. */
export function comparisonFigures(
  expected: readonly [caption: string, image: Image],
  actual: readonly [caption: string, image: Image],
  comparison: Comparison,
): Promise<Figure[]> {
  const difference = drawDifference(comparison, actual[1]);
  return Promise.all([figureOf(...expected), figureOf(...actual), figureOf("The difference, in red", difference)]);
}

export function pictureRow(figures: readonly Figure[]): Html {
  const shown = figures.map(
    ({ caption, png }) =>
      html`<figure><img alt="${caption}" src="data:image/png;base64,${Buffer.from(png).toString("base64")}"><figcaption>${caption}</figcaption></figure>`,
  );
  return html`<div class="pictures">${shown}</div>`;
}
