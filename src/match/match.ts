// Finds the reading of a scene that reproduces a screenshot of it.

import type { Canvas } from "../image/canvas.js";
import { type Comparison, compare } from "../image/compare.js";
import type { Image } from "../image/image.js";
import { Stage } from "../render/stage.js";
import { type ConventionValues, inForce } from "../world/conventions/table.js";
import type { World } from "../world/world.js";
import { agreementOf } from "./agreement.js";
import { fitBackground } from "./backdrop.js";
import { findFrames } from "./frames.js";
import { LayoutSearch, shapeSwitches } from "./layout.js";
import { findRemainders, type Remainder } from "./remainder.js";
import { fitShading } from "./shading.js";
import { lacksShadows } from "./shadows.js";
import { FULL_SIZE, type Hypothesis, type Scale, Trials, withConventions } from "./trials.js";

/** The agreement of edges from which a reading fits. One with a freely chosen zoom has to do better. */
const [FITS, FITS_WITH_ZOOM] = [0.58, 0.7];
/** Between these, a second look may change the answer. */
const [HOPELESS, CLEAR] = [0.3, 0.85];
/** The levels by which a pixel may be off and count as the same, and as much alike. */
export const [SAME_LEVELS, ALIKE_LEVELS] = [2, 16];
const DETAIL: Scale = { pixels: 100_000, isPicked: true };
/** The share of its differing pixels that a further detail must remove to be believed. */
const DETAIL_GAIN = 0.15;

export interface Match extends Hypothesis {
  readonly fits: boolean;
  /** The correlation of the two pictures' edges, up to 1. */
  readonly agreement: number;
  /** 0 where their edges are jagged. */
  readonly antialiasing: number;
  /** Both at the size of the screenshot's picture area. */
  readonly theirs: Image;
  readonly ours: Canvas;
  readonly same: Comparison;
  readonly alike: Comparison;
  readonly remainders: readonly Remainder[];
}

interface Shaded {
  readonly layout: Hypothesis;
  readonly background: ConventionValues;
  readonly shading: ConventionValues;
  readonly agreement: number;
}

export interface MatchOptions {
  readonly threads: number;
  /** Those to try, from 0. */
  readonly cameras: readonly number[];
}

/** `written` is the scene before any convention. */
export async function matchScreenshot(
  written: World,
  screenshot: Image,
  { threads, cameras }: MatchOptions,
): Promise<Match> {
  const stage = new Stage(threads, true);
  try {
    const trials = new Trials(stage, written, screenshot);
    const frames = findFrames(screenshot);
    const layouts = new LayoutSearch(trials, frames);
    let best = await shade(trials, await layouts.run(cameras));
    if (best.agreement > HOPELESS && best.agreement < CLEAR) {
      // Where light draws the picture, as a pool on a floor does, the layout depends on the shading in turn.
      const layout = await new LayoutSearch(trials, frames, best.shading).refine(best.layout);
      const again = geometryOf(layout) === geometryOf(best.layout) ? best : await shade(trials, layout);
      if (again.agreement > best.agreement) best = again;
    }
    const { layout, background, shading, agreement } = best;
    const { zoom = 1 } = layout.conventions;
    const fits = agreement >= ([0.5, 1, 2].includes(zoom) ? FITS : FITS_WITH_ZOOM);
    const plain = {
      ...layout,
      conventions: {},
      camera: cameras[0],
      frame: { ...layout.frame, fullHeight: layout.frame.crop.height },
    };
    const drawn = await withSampling(
      trials,
      fits ? await withDetails(trials, withConventions(layout, { ...background, ...shading })) : plain,
    );
    const alike = compare(drawn.ours, drawn.theirs, ALIKE_LEVELS);
    return { ...drawn, fits, agreement, alike, remainders: fits ? await findRemainders(trials, drawn, alike) : [] };
  } finally {
    await stage.close();
  }
}

/** The same for layouts that differ only in their shadows. */
function geometryOf({ conventions, camera, frame }: Hypothesis): string {
  return JSON.stringify([inForce({ ...conventions, "no-shadows": undefined }), camera, frame]);
}

/** Edges only suggest whether there are shadows. The shading settles it, and is fitted again if they misled. */
async function shade(trials: Trials, found: Hypothesis): Promise<Shaded> {
  const background = await fitBackground(trials, found);
  const guess = await fitShading(trials, withConventions(found, background));
  const isShadowless = await lacksShadows(trials, withConventions(found, { ...background, ...guess }));
  const isAsFound = isShadowless === (found.conventions["no-shadows"] !== undefined);
  const layout = isAsFound ? found : withConventions(found, { "no-shadows": isShadowless ? 1 : undefined });
  const unshaded = withConventions(layout, background);
  const shading = isAsFound ? guess : await fitShading(trials, unshaded);
  const agreement = Math.max(
    await agreementOf(trials, withConventions(unshaded, shading)),
    await agreementOf(trials, unshaded),
  );
  return { layout, background, shading, agreement };
}

/** With the shading known, pixels tell of what edges could not: a cap, or a small shape's size. */
async function withDetails(trials: Trials, start: Hypothesis): Promise<Hypothesis> {
  const differing = async (hypothesis: Hypothesis): Promise<number> => {
    const ours = await trials.ours(hypothesis, DETAIL);
    return compare(ours, trials.theirs(hypothesis.frame, DETAIL), ALIKE_LEVELS).differing;
  };
  let best = { hypothesis: start, differing: await differing(start) };
  for (const name of shapeSwitches(trials.written)) {
    const isOn = inForce(best.hypothesis.conventions).some(([each]) => each === name);
    const hypothesis = withConventions(best.hypothesis, { [name]: isOn ? undefined : 1 });
    const tried = { hypothesis, differing: await differing(hypothesis) };
    const isBetter = isOn ? tried.differing <= best.differing : tried.differing < (1 - DETAIL_GAIN) * best.differing;
    if (isBetter) best = tried;
  }
  return best.hypothesis;
}

type Drawn = Hypothesis & Pick<Match, "antialiasing" | "theirs" | "ours" | "same">;

/** At the screenshot's own size, with smooth edges unless theirs are jagged. */
async function withSampling(trials: Trials, hypothesis: Hypothesis): Promise<Drawn> {
  const theirs = trials.theirs(hypothesis.frame, FULL_SIZE);
  const draw = async (antialiasing: number): Promise<Drawn> => {
    const ours = await trials.ours(hypothesis, { ...FULL_SIZE, antialiasing });
    return { ...hypothesis, antialiasing, theirs, ours, same: compare(ours, theirs, SAME_LEVELS) };
  };
  const [jagged, smooth] = [await draw(0), await draw(3)];
  return jagged.same.differing < (1 - DETAIL_GAIN) * smooth.same.differing ? jagged : smooth;
}
