// Finds the reading of a scene that reproduces a screenshot of it, and the faults that explain the rest.
//
// `matchScreenshot(written, screenshot, { threads, cameras, isBare, known })` gives a Match:
// - `fits`: whether the picture is understood as one of this scene. If not, nothing is claimed: there are no faults.
// - `conventions`: how the program reads scenes. `habitsOf` in account.ts words them, as departures and free choices.
// - `faults`: every bug that is seen, each with a stable kind, its shape if any, what is seen, the usual cause, and its
//   severity. A convention that departs from the subject is among them, under its own name, unless it was `known`.
// - `isExplained`: whether conventions and faults account for the whole picture. `remainders` has the shapes on which
//   they do not; no cause is guessed for those. A picture is cleared only if it is explained and has no fault.
// - `theirs`, `ours`, `same` and `alike`: the two pictures and their differences.
//
// To judge many pictures of one program, match a plain scene first, and pass its `conventions` as `known` for the
// others. They are then held to those, and only what one scene cannot settle for another is sought anew: the camera's
// roll, the shading's numbers, and how shapes are read. The result's `conventions` may be passed on in turn.

import type { Canvas } from "../image/canvas.js";
import { type Comparison, compare } from "../image/compare.js";
import type { Image } from "../image/image.js";
import { Stage } from "../render/stage.js";
import { CONVENTIONS, type ConventionValues, inForce } from "../world/conventions/table.js";
import type { World } from "../world/world.js";
import { agreementOf } from "./agreement.js";
import { fitBackground } from "./backdrop.js";
import type { Fault } from "./fault.js";
import { findFrames } from "./frames.js";
import { LayoutSearch, shapeSwitches } from "./layout.js";
import { findRemainders, percentInPatches, type Remainder } from "./remainder.js";
import { fitShading } from "./shading.js";
import { lacksShadows } from "./shadows.js";
import { FULL_SIZE, type Hypothesis, type Scale, Trials, withConventions } from "./trials.js";

/** The agreement of edges from which a reading fits. One with a freely chosen zoom has to do better. */
const [FITS, FITS_WITH_ZOOM] = [0.58, 0.7];
/** Between these, a second look may change the answer. */
const [HOPELESS, CLEAR] = [0.3, 0.85];
/** The levels by which a pixel may be off and count as the same, and as much alike. */
export const [SAME_LEVELS, ALIKE_LEVELS] = [2, 16];
/** The percentages of a picture that may lie in patches that differ a little, and a lot, for it to count as explained. */
const [FAINT_PATCHES, STRONG_PATCHES] = [20, 0.1];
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
  readonly faults: readonly Fault[];
  readonly isExplained: boolean;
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
  /** The screenshot is the picture alone, with no title bar or border. */
  readonly isBare?: boolean;
  /** The conventions that other pictures of the same program have shown. */
  readonly known?: ConventionValues;
}

/** `written` is the scene before any convention. */
export async function matchScreenshot(
  written: World,
  screenshot: Image,
  { threads, cameras, isBare, known }: MatchOptions,
): Promise<Match> {
  const stage = new Stage(threads, true);
  try {
    const trials = new Trials(stage, written, screenshot);
    const { width, height } = screenshot;
    const frames = isBare ? [{ crop: { x: 0, y: 0, width, height }, fullHeight: height }] : findFrames(screenshot);
    const layouts = new LayoutSearch(trials, frames);
    let best = await shade(
      trials,
      known
        ? await layouts.refine({ conventions: known, camera: cameras[0], frame: frames[0] })
        : await layouts.run(cameras),
    );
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
    const remainders = fits ? await findRemainders(trials, drawn, alike) : [];
    const isExplained =
      fits &&
      remainders.length === 0 &&
      percentInPatches(alike) < STRONG_PATCHES &&
      percentInPatches(drawn.same) < FAINT_PATCHES;
    const faults = inForce(drawn.conventions).flatMap(([kind, value]): Fault[] => {
      const { habit, subject } = CONVENTIONS[kind];
      return subject && known?.[kind] === undefined
        ? [{ kind, seen: habit(value), cause: `the subject says ${subject}`, severity: "departs" }]
        : [];
    });
    return { ...drawn, fits, agreement, alike, faults, isExplained, remainders };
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
