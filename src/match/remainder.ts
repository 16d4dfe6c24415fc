// What still differs after a match, shape by shape.
import type { Comparison } from "../image/compare.js";
import type { Shape } from "../shapes/shape.js";
import { FULL_SIZE, type Hypothesis, type Trials } from "./trials.js";

/** A shape is named if this share of its pixels differs, and this share of the picture's. */
const [OF_SHAPE, OF_PICTURE] = [0.15, 0.0005];

/** A band of this share of the picture's width, along an edge, may differ just because the screenshot was scaled. */
const EDGE_WIDTH = 1 / 400;

export interface Remainder {
  /** Absent for the background. */
  readonly shape?: Shape;
  /** Of its own pixels. */
  readonly percent: number;
}

/** The percentage of the pixels that lie inside a patch that differs, such as a misplaced shadow. */
export function percentInPatches({ differs, width }: Comparison): number {
  const reach = Math.ceil(EDGE_WIDTH * width);
  const steps = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => reach * (down * width + across)));
  let inside = 0;
  for (let pixel = 0; pixel < differs.length; pixel++)
    if (differs[pixel] && steps.every((step) => differs[pixel + step])) inside++;
  return (100 * inside) / differs.length;
}

/** The largest first. `comparison` is at the screenshot's own size. */
export async function findRemainders(
  trials: Trials,
  hypothesis: Hypothesis,
  { differs }: Comparison,
): Promise<Remainder[]> {
  const { shapes, numbers } = await trials.shapesSeen(hypothesis, FULL_SIZE);
  const [seen, off] = [new Int32Array(shapes.length + 1), new Int32Array(shapes.length + 1)];
  for (let pixel = 0; pixel < differs.length; pixel++) {
    seen[numbers[pixel]]++;
    off[numbers[pixel]] += differs[pixel];
  }
  return [...off.keys()]
    .filter((number) => off[number] > OF_SHAPE * seen[number] && off[number] > OF_PICTURE * differs.length)
    .sort((a, b) => off[b] - off[a])
    .map((number) => ({ shape: shapes[number - 1], percent: (100 * off[number]) / seen[number] }));
}
