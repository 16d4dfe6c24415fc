// Fits the shading, once the layout is known: each family of conventions by Gauss-Newton, and the plainest that is as good.

import type { Image } from "../image/image.js";
import { brightestChannel, WHITE } from "../math/color.js";
import { Matrix } from "../math/matrix.js";
import { CONVENTIONS, type ConventionName, type ConventionValues, inForce } from "../world/conventions/table.js";
import { medianDistance } from "../world/world.js";
import { type Hypothesis, type Scale, type Trials, withConventions } from "./trials.js";

const SCALE: Scale = { pixels: 9000, isPicked: true };
/** Errors of up to about this many levels count by their square, and larger ones less and less: they may be a missing shape. */
const OUTLIER = 4;
/** Numbers are fitted as logarithms; the step for their derivatives, and the longest move. */
const [PROBE_STEP, LONGEST_MOVE] = [0.1, 1];
const ROUNDS = 6;
/** A convention must lower the loss by this share, and by this much, to be believed. */
const [GAIN, LEAST_GAIN] = [0.08, 0.002];
/** A loss that rounding alone leaves. */
const EXACT = 0.004;

const NUMBERS: readonly ConventionName[] = [
  "light-scale",
  "falloff",
  "ambient-scale",
  "gamma",
  "highlight",
  "shininess",
];

interface Fit {
  readonly values: ConventionValues;
  readonly residuals: Float32Array;
  readonly loss: number;
}

/** The offsets of the channels of the pixels that are not ignored; of all, if that leaves too few. */
function countedChannels({ data }: Image, ignored: Uint8Array | undefined): Int32Array {
  const all = Int32Array.from({ length: (3 * data.length) / 4 }, (_, i) => i + Math.floor(i / 3));
  const counted = all.filter((at) => !ignored?.[at >> 2]);
  return counted.length > all.length / 10 ? counted : all;
}

/** Cauchy's, for each number of levels. One is free, as many programs round down. */
const LOSSES = Float32Array.from({ length: 256 }, (_, levels) =>
  Math.log(1 + (Math.max(0, levels - 1) / OUTLIER) ** 2),
);

function lossOf(residuals: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < residuals.length; i++) sum += LOSSES[Math.abs(residuals[i])];
  return sum / residuals.length;
}

/** The loss that a fit with these many conventions is worth, for comparing it with a plainer one. */
function handicapped({ values, loss }: Fit): number {
  // Where a number can make up for it, the subject's own shading is likelier than ours.
  const mandatory = values["light-scale"] || values.falloff ? -0.1 : 0.05;
  const count = inForce(values).reduce((sum, [name]) => sum + (name === "mandatory-shading" ? mandatory : 1), 0);
  return loss * (1 + GAIN) ** count + LEAST_GAIN * count;
}

const better = (a: Fit, b: Fit): Fit => (handicapped(b) < handicapped(a) ? b : a);

/** The shading conventions that suit a layout best. */
export async function fitShading(trials: Trials, layout: Hypothesis): Promise<ConventionValues> {
  const decorated = await trials.decoratedPixels(layout, SCALE);
  if (!layout.conventions.background) return new ShadingSearch(trials, layout, decorated).run();
  // A sky that fades is off wherever it is seen, and would drown what the shapes tell.
  const { numbers } = await trials.shapesSeen(layout, SCALE);
  const ignored = Uint8Array.from(numbers, (number, pixel) => Number(number === 0 || decorated?.[pixel] === 1));
  return new ShadingSearch(trials, layout, ignored).run();
}

class ShadingSearch {
  private readonly theirs: Image;
  private readonly channels: Int32Array;

  constructor(
    private readonly trials: Trials,
    private readonly layout: Hypothesis,
    ignored: Uint8Array | undefined,
  ) {
    this.theirs = trials.theirs(layout.frame, SCALE);
    this.channels = countedChannels(this.theirs, ignored);
  }

  async run(): Promise<ConventionValues> {
    const { lights, ambient } = this.trials.written;
    const isColored = lights.some(({ color = WHITE }) => Math.min(color.red, color.green, color.blue) < 1);
    const colorings = isColored ? [{}, { "white-lights": 1 }] : [{}];
    let best = await this.measure({});
    for (const coloring of colorings) {
      for (const model of [{}, { "mandatory-shading": 1 }])
        for (const gamma of [undefined, 2.2]) best = better(best, await this.measure({ ...coloring, ...model, gamma }));
    }
    if (best.loss < EXACT) return best.values;

    const hasAmbient = ambient !== undefined && ambient.ratio * brightestChannel(ambient.color) > 0;
    const lamp = lights.find((light) => light.kind !== "sun");
    const distance = lamp ? medianDistance(this.trials.written, lamp.position) : 1;
    const fits: Fit[] = [];
    for (const coloring of colorings) {
      for (const strength of [{ "light-scale": 1 }, { falloff: distance }]) {
        const start = { ...coloring, ...strength, "mandatory-shading": 1, gamma: best.values.gamma ?? 1 };
        fits.push(await this.fit({ ...start, "ambient-scale": hasAmbient ? 1 : undefined }));
      }
    }
    const matte = fits.reduce((a, b) => (b.loss < a.loss ? b : a));
    const glossy: Fit[] = [];
    for (const shininess of [10, 40, 200])
      glossy.push(await this.measure({ ...matte.values, highlight: 0.4, shininess }));
    const shiny = await this.fit(glossy.reduce(better).values);
    const usual = await this.fit({ ...matte.values, "mandatory-shading": undefined });
    const simplest = await this.simplified([matte, shiny, usual].reduce(better));
    return better(best, await this.rounded(simplest)).values;
  }

  private async residuals(values: ConventionValues): Promise<Float32Array> {
    const { data } = await this.trials.ours(withConventions(this.layout, values), SCALE);
    const { channels, theirs } = this;
    const residuals = new Float32Array(channels.length);
    for (let i = 0; i < channels.length; i++) residuals[i] = theirs.data[channels[i]] - data[channels[i]];
    return residuals;
  }

  private async measure(values: ConventionValues): Promise<Fit> {
    const residuals = await this.residuals(values);
    return { values, residuals, loss: lossOf(residuals) };
  }

  /** Moves each number that `start` has. */
  private async fit(start: ConventionValues, rounds: number = ROUNDS): Promise<Fit> {
    const free = NUMBERS.filter((name) => start[name] !== undefined);
    let best = await this.measure(start);
    for (let round = 0; round < rounds && free.length > 0; round++) {
      const base = best.residuals;
      const slopes: Float32Array[] = [];
      for (const name of free) {
        const moved = await this.residuals(scaled(best.values, [name], [PROBE_STEP]));
        slopes.push(moved.map((residual, i) => (base[i] - residual) / PROBE_STEP));
      }
      const move = weightedLeastSquares(slopes, base);
      const before = best;
      for (const share of [2, 1, 0.4]) {
        const tried = await this.measure(
          scaled(
            before.values,
            free,
            move.map((step) => step * share),
          ),
        );
        if (tried.loss < best.loss) best = tried;
      }
      if (best.loss > 0.98 * before.loss) break;
    }
    return best;
  }

  /** Drops each convention that the others can make up for. */
  private async simplified(full: Fit): Promise<Fit> {
    let best = full;
    for (const names of [["ambient-scale"], ["gamma"], ["light-scale"], ["white-lights"], ["highlight", "shininess"]]) {
      if (!inForce(best.values).some(([name]) => name === names[0])) continue;
      best = better(
        best,
        await this.fit({ ...best.values, ...Object.fromEntries(names.map((name) => [name, undefined])) }, 2),
      );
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
        if (best.loss <= 1.03 * before.loss + LEAST_GAIN) break;
      }
    }
    const isNeutral = ([name, value]: [ConventionName, number]): boolean => value === 1 && /scale|gamma/.test(name);
    return { ...best, values: Object.fromEntries(inForce(best.values).filter((entry) => !isNeutral(entry))) };
  }
}

/** Each of these numbers times e to the power of its step. */
function scaled(
  values: ConventionValues,
  names: readonly ConventionName[],
  steps: readonly number[],
): ConventionValues {
  const shrink = Math.max(1, ...steps.map((step) => Math.abs(step) / LONGEST_MOVE));
  const moved = names.map((name, i) => {
    const [least, most] = CONVENTIONS[name].range ?? [1, 1];
    return [name, Math.min(most, Math.max(least, (values[name] ?? 1) * Math.exp(steps[i] / shrink)))];
  });
  return { ...values, ...Object.fromEntries(moved) };
}

/** The multiples of the slopes that best make up the residuals, with large residuals weighted down. */
function weightedLeastSquares(slopes: readonly Float32Array[], residuals: Float32Array): number[] {
  const weights = residuals.map((residual) => 1 / (OUTLIER + Math.abs(residual)));
  const product = (a: Float32Array, b: Float32Array): number => {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i] * weights[i];
    return sum;
  };
  // The damping keeps a number that changes nothing where it is.
  const normal = Matrix.fromRows(
    slopes.map((a) => slopes.map((b) => (a === b ? 1.001 * product(a, b) + 1 : product(a, b)))),
  );
  const solution = normal.inverse().multiply(Matrix.fromRows(slopes.map((slope) => [product(slope, residuals)])));
  return slopes.map((_, i) => solution.at(i, 0));
}
