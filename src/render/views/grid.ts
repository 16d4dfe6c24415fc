// Shares a sheet out among panels, so that what they show is as large as it can be at one scale.
import type { Resolution } from "../../world/camera.js";
import type { Crop } from "../request.js";

/** What a panel must hold: a view of this size in the world, over a label of this many letters. */
export interface Content extends Resolution {
  readonly letters: number;
}

export interface Grid {
  readonly areas: readonly Crop[];
  /** The side of a pixel in the world; Infinity where the sheet has no room even for the labels. */
  readonly pixel: number;
  readonly labelHeight: number;
}

/** In heights of a label, as is the width of a letter: the band that it takes below a view. */
export const LABEL_BAND = 2.2;
const LETTER_WIDTH = 1.2;
const MIN_LABEL = 7;
/** Of the sheet's mean side. */
const LABEL_SHARE = 1 / 60;
/** The share of a sheet's side that the views and labels may take. */
const FILL = 0.84;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** The edges between parts of these lengths, which get even shares of what is left of `whole`. */
function edgesOf(lengths: readonly number[], whole: number): number[] {
  const spare = (whole - sum(lengths)) / lengths.length;
  return [0, ...lengths.map((_, i) => Math.round(sum(lengths.slice(0, i + 1)) + (i + 1) * spare))];
}

/** Views in one row or column line up, but a last row that is not full is spread out. */
function gridOf(contents: readonly Content[], columns: number, size: Resolution, labelHeight: number): Grid {
  const rows = Array.from({ length: Math.ceil(contents.length / columns) }, (_, row) =>
    contents.slice(row * columns, (row + 1) * columns),
  );
  const heightsAt = (pixel: number): number[] =>
    rows.map((row) => Math.max(...row.map(({ height }) => height)) / pixel + LABEL_BAND * labelHeight);
  const widthsAt = (pixel: number, { length }: readonly Content[]): number[] =>
    Array.from({ length }, (_, column) => {
      const stacked = rows.flatMap((row) => (row.length === length ? row[column] : []));
      return Math.max(
        ...stacked.flatMap(({ width, letters }) => [width / pixel, letters * LETTER_WIDTH * labelHeight]),
      );
    });
  const fits = (pixel: number): boolean =>
    sum(heightsAt(pixel)) <= FILL * size.height && rows.every((row) => sum(widthsAt(pixel, row)) <= FILL * size.width);

  const largest = Math.max(...contents.flatMap(({ width, height }) => [width, height])) || 1;
  let [tooFine, pixel] = [0, largest];
  if (!fits(pixel)) return { areas: [], pixel: Infinity, labelHeight };
  for (let halving = 0; halving < 40; halving++) {
    const middle = (tooFine + pixel) / 2;
    [tooFine, pixel] = fits(middle) ? [tooFine, middle] : [middle, pixel];
  }
  const ys = edgesOf(heightsAt(pixel), size.height);
  const areas = rows.flatMap((row, i) => {
    const xs = edgesOf(widthsAt(pixel, row), size.width);
    return row.map((_, j) => ({ x: xs[j], y: ys[i], width: xs[j + 1] - xs[j], height: ys[i + 1] - ys[i] }));
  });
  return { areas, pixel, labelHeight };
}

/** The grid with the largest scale, of those whose last row lacks no more than one panel. */
export function bestGrid(contents: readonly Content[], size: Resolution): Grid {
  const labelHeight = Math.max(MIN_LABEL, Math.round(LABEL_SHARE * Math.sqrt(size.width * size.height)));
  return contents
    .map((_, i) => i + 1)
    .filter((columns) => columns * Math.ceil(contents.length / columns) - contents.length <= 1)
    .map((columns) => gridOf(contents, columns, size, labelHeight))
    .reduce((best, next) => (next.pixel < best.pixel ? next : best));
}
