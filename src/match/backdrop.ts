// The subject does not say what a ray sees that hits nothing, so that colour is read off the screenshot.
import type { Image } from "../image/image.js";
import type { ConventionValues } from "../world/conventions/table.js";
import type { Hypothesis, Scale, Trials } from "./trials.js";

const SCALE: Scale = { pixels: 9000, isPicked: true };
/** A smaller share of the picture may be a mere gap between misplaced shapes. */
const MIN_SHARE = 0.01;
/** Levels up to this are black, also after JPEG. */
const BLACK_LEVEL = 2;

/** As 0xRRGGBB, the median colour of their picture where ours is clear; 0 if it is clear next to nowhere. */
export function backdropOf({ data: ours }: Image, { data: theirs }: Image): number {
  const counts = new Int32Array(3 * 256);
  let clear = 0;
  for (let at = 0; at < ours.length; at += 4) {
    if (ours[at + 3] > 0) continue;
    clear++;
    for (let channel = 0; channel < 3; channel++) counts[256 * channel + theirs[at + channel]]++;
  }
  if (clear < (MIN_SHARE * ours.length) / 4) return 0;
  const [red, green, blue] = [0, 256, 512].map((start) => {
    let level = 0;
    for (let below = counts[start]; 2 * below < clear; below += counts[start + level]) level++;
    return level;
  });
  return Math.max(red, green, blue) > BLACK_LEVEL ? (red << 16) | (green << 8) | blue : 0;
}

/** The convention that gives a layout their background, unless that is black or the scene has its own. */
export async function fitBackground(trials: Trials, layout: Hypothesis): Promise<ConventionValues> {
  if (trials.written.background) return {};
  const theirs = trials.theirs(layout.frame, SCALE);
  const { numbers } = await trials.shapesSeen(layout, SCALE);
  const cutOut = { ...theirs, data: theirs.data.map((_, at) => Math.sign(numbers[at >> 2])) };
  return { background: backdropOf(cutOut, theirs) || undefined };
}
