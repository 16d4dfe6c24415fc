// Fits the shading, once the layout is known: each family of conventions by Gauss-Newton, and the plainest that is as good.

import { brightestChannel, WHITE } from "../math/color.js";
import { Matrix } from "../math/matrix.js";
import { CONVENTIONS, type ConventionName, inForce } from "../world/conventions/table.js";
import { medianDistance } from "../world/world.js";
import { agreementOf } from "./agreement.js";
import { MIN_STRENGTH } from "./evidence.js";
import { shade } from "./replica/shade.js";
import { gather } from "./replica/trace.js";
import { type Habits, STYLES, type StyleName, stylesOf, without } from "./styles.js";
import { type Hypothesis, type Scale, type Trials, withConventions } from "./trials.js";

const SCALE: Scale = { pixels: 6000, isPicked: true };
/** Errors of up to about this many levels count by their square, and larger ones less and less: they may be a missing shape. */
const OUTLIER = 4;
/** Numbers are fitted as logarithms; the step for their derivatives, and the longest move. */
const [PROBE_STEP, MAX_MOVE] = [0.1, 1];
/** A pixel whose neighbours span this many levels lies on an edge, which tells nothing of the shading. */
const EDGE = 28;
const ROUNDS = 6;
/** Above this loss only what changes much of the picture can gain enough, and this many pixels show that. */
const [ROUGH, SPARSE_PIXELS] = [0.1, 600];
/** Where edges agree less than this under the best matte light, no highlight or style makes the layout fit. */
const MIN_AGREEMENT = 0.45;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** A convention must lower the loss by this share, and by this much, to be believed. */
const [GAIN, MIN_GAIN] = [0.08, 0.0005];
/** A loss that rounding alone leaves. */
const EXACT = 0.002;

/** A loss that is not worth a search for styles or a gamma. */
const CLOSE = 0.008;
/** A gamma is believed only if it leaves no more than this share of the loss. */
const GAMMA_LOSS = 0.8;
/** No program corrects by less; a fit that does has bent the gamma to something else. */
const MIN_GAMMA = 1.4;

type Name = ConventionName | StyleName;

const RULES = { ...CONVENTIONS, ...STYLES };
const NUMBERS: readonly Name[] = [
  "light-scale",
  "falloff",
  "ambient-scale",
  "gamma",
  "highlight",
  "shininess",
  "lamp-ambient",
  "shadow-light",
  "fading",
];
export const NO_SHADING = without([
  ...NUMBERS,
  "mandatory-shading",
  "white-lights",
  ...(Object.keys(STYLES) as StyleName[]),
]);

const HIGHLIGHT_STYLES: readonly Habits[] = [
  {},
  { "tinted-highlights": 1 },
  { "tinted-highlights": 1, "clamped-light": 1 },
  { "blinn-highlights": 1 },
  { "blinn-highlights": 1, "tinted-highlights": 1 },
];
const OTHER_STYLES: readonly Habits[] = [
  { "clamped-light": 1 },
  { "scaled-overflow": 1 },
  { "untinted-ambient": 1 },
  { "untinted-diffuse": 1 },
  { "lamp-ambient": 0.1, "ambient-scale": 1 },
  { "shadow-light": 0.3 },
  { fading: 0.7, falloff: undefined, "light-scale": 1 },
];

interface Fit {
  readonly values: Habits;
  readonly residuals: Float32Array;
  readonly loss: number;
}

/** Their levels minus ours, for the three channels of some pixels. */
type Residuals = (values: Habits) => Promise<Float32Array>;

/** The pixels that are not ignored; all, if that leaves too few. */
function countedPixels(count: number, ignored: Uint8Array | undefined): Int32Array {
  const all = new Int32Array(count).map((_, pixel) => pixel);
  const counted = all.filter((pixel) => !ignored?.[pixel]);
  return counted.length > all.length / 10 ? counted : all;
}

/** At most about this many, by a low-discrepancy sequence, as every nth pixel could fall in a few columns. */
function thinned(pixels: Int32Array, count: number): Int32Array {
  return pixels.filter((_, i) => (i * GOLDEN_RATIO) % 1 < count / pixels.length);
}

function differences(theirs: Uint8Array, ours: Uint8Array): Float32Array {
  const result = new Float32Array((3 * theirs.length) / 4);
  for (let at = 0, i = 0; at < theirs.length; at += 4, i += 3) {
    result[i] = theirs[at] - ours[at];
    result[i + 1] = theirs[at + 1] - ours[at + 1];
    result[i + 2] = theirs[at + 2] - ours[at + 2];
  }
  return result;
}

function residualsAt(trials: Trials, layout: Hypothesis, pixels: Int32Array): Residuals {
  const picked = (data: Uint8Array): Uint8Array => {
    const rgba = new Int32Array(data.buffer, data.byteOffset, data.length / 4);
    return new Uint8Array(pixels.map((pixel) => rgba[pixel]).buffer);
  };
  const theirs = picked(trials.theirs(layout.frame, SCALE).data);
  const traced = trials.replica?.traced(layout, trials.grid(layout.frame, SCALE));
  if (!traced)
    return async (values) =>
      differences(theirs, picked((await trials.ours(withConventions(layout, values), SCALE)).data));
  const buffer = gather(traced.buffer, pixels);
  const own = Object.fromEntries(Object.entries(layout.conventions).filter(([, value]) => value !== undefined));
  return async (values) => differences(theirs, shade(traced.program, { ...own, ...values }, buffer));
}

/** Cauchy's, for each number of levels. One is free, as many programs round down. */
const LOSSES = Float32Array.from({ length: 256 }, (_, levels) =>
  Math.log(1 + (Math.max(0, levels - 1) / OUTLIER) ** 2),
);

function lossOf(residuals: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) sum += LOSSES[Math.abs(residuals[i] | 0)];
  return sum / (residuals.length || 1);
}

/** The loss that a fit with these many conventions is worth, for comparing it with a plainer one. */
function handicapped({ values, loss }: Fit): number {
  // Where a number can make up for it, the subject's own shading is likelier than ours.
  const mandatory = values["light-scale"] || values.falloff ? -0.1 : 0.05;
  const count = inForce(values).reduce(
    (sum, [name]) => sum + (name === "mandatory-shading" ? mandatory : 1),
    stylesOf(values).length,
  );
  return loss * (1 + GAIN) ** count + MIN_GAIN * count;
}

const better = (a: Fit, b: Fit): Fit => (handicapped(b) < handicapped(a) ? b : a);

/** The shading that suits a layout best. What is `known` from other pictures is tried first. */
export async function fitShading(trials: Trials, layout: Hypothesis, known: Habits = {}): Promise<Habits> {
  const decorated = await trials.decoratedPixels(layout, SCALE);
  const hint = Object.fromEntries(Object.entries(known).filter(([name]) => name in NO_SHADING));
  if (!layout.conventions.background) return new ShadingSearch(trials, layout, decorated).run(hint);
  // A sky that fades is off wherever it is seen, and would drown what the shapes tell.
  const { numbers } = await trials.shapesSeen(layout, SCALE);
  const ignored = Uint8Array.from(numbers, (number, pixel) => Number(number === 0 || decorated?.[pixel] === 1));
  return new ShadingSearch(trials, layout, ignored).run(hint);
}

class ShadingSearch {
  private readonly dense: Residuals;
  /** Only a replica can draw a few pixels for less. */
  private readonly sparse: Residuals | undefined;

  constructor(
    private readonly trials: Trials,
    private readonly layout: Hypothesis,
    ignored: Uint8Array | undefined,
  ) {
    const { low, high } = trials.envelope(layout.frame, SCALE);
    const counted = countedPixels(low.length / 4, ignored);
    const span = (at: number): number => high[at] - low[at];
    const isSmooth = (pixel: number): boolean =>
      Math.max(span(4 * pixel), span(4 * pixel + 1), span(4 * pixel + 2)) < EDGE;
    const pixels = trials.replica ? thinned(counted.filter(isSmooth), SCALE.pixels) : counted;
    this.dense = residualsAt(trials, layout, pixels);
    this.sparse = trials.replica && residualsAt(trials, layout, thinned(pixels, SPARSE_PIXELS));
  }

  async run(hint: Habits): Promise<Habits> {
    const hinted = await this.measure(hint);
    if (hinted.loss < (Object.keys(hint).length > 0 ? CLOSE : EXACT)) return hint;
    const isColored = this.trials.written.lights.some(
      ({ color = WHITE }) => Math.min(color.red, color.green, color.blue) < 1,
    );
    const colorings = isColored ? [{}, { "white-lights": 1 }] : [{}];
    const named: Fit[] = [];
    for (const gamma of [undefined, 2.2]) {
      const fits: Fit[] = [];
      for (const coloring of colorings)
        for (const model of [{}, { "mandatory-shading": 1 }])
          fits.push(await this.measure({ ...coloring, ...model, gamma }));
      named.push(fits.reduce(better));
      if (named[named.length - 1].loss < EXACT) return named[named.length - 1].values;
    }
    const matte = await this.matte(colorings, undefined);
    const isHopeless = await this.isHopeless(matte);
    const finished = async (start: Fit): Promise<Fit> =>
      this.rounded(isHopeless ? start : await this.simplified(await this.styled(start)));
    const linear = [hinted, named[0], await finished(matte)].reduce(better);
    if (linear.loss < CLOSE) return linear.values;
    const corrected = better(named[1], await finished(await this.matte(colorings, 2.2)));
    const isReal = (corrected.values.gamma ?? 1) >= MIN_GAMMA && corrected.loss < GAMMA_LOSS * linear.loss;
    return (isReal ? corrected : linear).values;
  }

  private async isHopeless({ values, loss }: Fit): Promise<boolean> {
    const { trials, layout } = this;
    if (!trials.replica || loss < ROUGH) return false;
    for (const shading of [values, {}])
      if ((await agreementOf(trials, withConventions(layout, shading))) >= MIN_AGREEMENT) return false;
    return true;
  }

  private async matte(colorings: readonly Habits[], gamma: number | undefined): Promise<Fit> {
    const { written } = this.trials;
    const { lights, ambient } = written;
    const hasAmbient = ambient !== undefined && ambient.ratio * brightestChannel(ambient.color) > 0;
    const lamp = lights.find((light) => light.kind !== "sun");
    const distance = lamp ? medianDistance(written, lamp.position) : 1;
    const fits: Fit[] = [];
    for (const coloring of colorings) {
      for (const strength of [{ "light-scale": 1 }, { falloff: distance }]) {
        const start = { ...coloring, ...strength, "mandatory-shading": 1, gamma };
        fits.push(await this.fit({ ...start, "ambient-scale": hasAmbient ? 1 : undefined }));
      }
    }
    return fits.reduce((a, b) => (b.loss < a.loss ? b : a));
  }

  /** Highlights, and then the styles that only a replica draws. */
  private async styled(matte: Fit): Promise<Fit> {
    const { replica } = this.trials;
    let best = better(matte, await this.fit({ ...matte.values, "mandatory-shading": undefined }));
    for (const style of replica ? HIGHLIGHT_STYLES : [{}]) {
      if (best.loss < EXACT) break;
      const glossy: Fit[] = [];
      for (const shininess of [10, 40, 200])
        glossy.push(await this.measure({ ...matte.values, ...style, highlight: 0.5, shininess }));
      best = better(best, await this.fit(glossy.reduce(better).values));
    }
    for (const style of replica ? OTHER_STYLES : [])
      if (best.loss > EXACT) best = better(best, await this.fit({ ...best.values, ...style }));
    return best;
  }

  private async measure(values: Habits, residualsOf: Residuals = this.dense): Promise<Fit> {
    const residuals = await residualsOf(values);
    return { values, residuals, loss: lossOf(residuals) };
  }

  /** Moves each number that `start` has: on a few pixels, and on all where that comes close. */
  private async fit(start: Habits, rounds: number = ROUNDS): Promise<Fit> {
    const rough = this.sparse && (await this.gaussNewton(start, rounds, this.sparse, ROUGH));
    if (rough && rough.loss > ROUGH) return this.measure(rough.values);
    return this.gaussNewton(rough?.values ?? start, rounds, this.dense, EXACT / 4);
  }

  private async gaussNewton(start: Habits, rounds: number, residualsOf: Residuals, tolerance: number): Promise<Fit> {
    const free = NUMBERS.filter((name) => start[name] !== undefined);
    let best = await this.measure(start, residualsOf);
    for (let round = 0; round < rounds && free.length > 0 && best.loss >= tolerance; round++) {
      const base = best.residuals;
      const slopes: Float32Array[] = [];
      for (const name of free) {
        const moved = await residualsOf(scaled(best.values, [name], [PROBE_STEP]));
        for (let i = 0; i < moved.length; i++) moved[i] = (base[i] - moved[i]) / PROBE_STEP;
        slopes.push(moved);
      }
      const move = weightedLeastSquares(slopes, base);
      const before = best;
      for (const share of [2, 1, 0.4]) {
        const tried = await this.measure(
          scaled(
            before.values,
            free,
            move.map((step) => step * share),
            this.trials.replica ? MIN_STRENGTH : 0,
          ),
          residualsOf,
        );
        if (tried.loss < best.loss) best = tried;
      }
      if (best.loss > 0.95 * before.loss) break;
    }
    return best;
  }

  /** Drops each convention that the others can make up for. */
  private async simplified(full: Fit): Promise<Fit> {
    let best = full;
    const groups: Name[][] = [["ambient-scale"], ["light-scale"], ["white-lights"], ["highlight", "shininess"]];
    for (const names of [...groups, ...stylesOf(full.values).map(([name]) => [name])]) {
      if (best.values[names[0]] === undefined) continue;
      best = better(best, await this.fit({ ...best.values, ...without(names) }, 2));
    }
    return best;
  }

  /** To the fewest digits that fit as well. */
  private async rounded(exact: Fit): Promise<Fit> {
    let best = exact;
    for (const name of NUMBERS.filter((each) => exact.values[each] !== undefined)) {
      const before = best;
      for (const digits of [1, 2, 3]) {
        best = await this.measure({ ...before.values, [name]: Number(before.values[name]?.toPrecision(digits)) });
        if (best.loss <= 1.03 * before.loss + MIN_GAIN) break;
      }
    }
    const isKept = ([name, value]: [string, number | undefined]): boolean =>
      value !== undefined && !(value === 1 && /scale$|gamma/.test(name));
    return { ...best, values: Object.fromEntries(Object.entries(best.values).filter(isKept)) };
  }
}

/** Each of these numbers times e to the power of its step. */
function scaled(values: Habits, names: readonly Name[], steps: readonly number[], minStrength: number = 0): Habits {
  const shrink = Math.max(1, ...steps.map((step) => Math.abs(step) / MAX_MOVE));
  const moved = names.map((name, i) => {
    const [min, max] = RULES[name].range ?? [1, 1];
    const floor = name.endsWith("-scale") ? minStrength : min;
    return [name, Math.min(max, Math.max(floor, (values[name] ?? 1) * Math.exp(steps[i] / shrink)))];
  });
  return { ...values, ...Object.fromEntries(moved) };
}

function weightsOf(residuals: Float32Array): Float32Array {
  const weights = new Float32Array(residuals.length);
  for (let i = 0; i < weights.length; i++) weights[i] = 1 / (OUTLIER + Math.abs(residuals[i]));
  return weights;
}

function weightedDotProduct(a: Float32Array, b: Float32Array, weights: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i] * weights[i];
  return sum;
}

/** The multiples of the slopes that best make up the residuals, with large residuals weighted down. */
function weightedLeastSquares(slopes: readonly Float32Array[], residuals: Float32Array): number[] {
  const weights = weightsOf(residuals);
  const product = (a: Float32Array, b: Float32Array): number => weightedDotProduct(a, b, weights);
  // The damping keeps a number that changes nothing where it is.
  const rows = slopes.map((a, i) => slopes.slice(0, i + 1).map((b) => product(a, b)));
  const normal = Matrix.fromRows(
    rows.map((row, i) => rows.map((other, j) => (i === j ? 1.001 * row[i] + 1 : (row[j] ?? other[i])))),
  );
  const solution = normal.inverse().multiply(Matrix.fromRows(slopes.map((slope) => [product(slope, residuals)])));
  return slopes.map((_, i) => solution.at(i, 0));
}
