/** One of `count` shares, numbered from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

/** A picture's rows are dealt to its slices two at a time, so that each gets about the same work. */
export function sliceRows(height: number, { index, count }: Share): number[] {
  const rows: number[] = [];
  for (let row = 2 * (index - 1); row < height; row += 2 * count)
    rows.push(...(row + 1 < height ? [row, row + 1] : [row]));
  return rows;
}

/** A PNG has at least one row, so a slice that is dealt none carries a spare. */
export function sliceHeight(height: number, slice: Share): number {
  return Math.max(1, sliceRows(height, slice).length);
}
