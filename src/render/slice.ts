/** In pixels. Cells are laid over the whole picture, so a crop or a slice makes just the same choices. */
export const CELL_SIDE = 16;

/** One of `count` shares, numbered from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

/** The rows that are dealt to a slice at a time: few, so that each gets about the same work, but a denoised picture is sampled by cells. */
export const bandHeight = (isDenoised: boolean): number => (isDenoised ? CELL_SIDE : 2);

export function sliceRows(height: number, { index, count }: Share, band: number): number[] {
  const rows: number[] = [];
  for (let top = band * (index - 1); top < height; top += band * count)
    for (let row = top; row < Math.min(height, top + band); row++) rows.push(row);
  return rows;
}

/** A PNG has at least one row, so a slice that is dealt none carries a spare. */
export function sliceHeight(height: number, slice: Share, band: number): number {
  return Math.max(1, sliceRows(height, slice, band).length);
}
