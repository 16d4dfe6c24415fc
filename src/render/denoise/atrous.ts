// An edge-avoiding à-trous filter, steered by each pixel's variance (Dammertz et al. 2010, Schied et al. 2017).

import { when } from "../../lanes/control.js";
import { type Float, float, toFloat } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { storeLanes } from "../../lanes/memory.js";
import { falloff, guideDistance, guidesAt, isNoisy, lightDistance, type Strictness } from "./likeness.js";
import { job, load, type Offset, ring, runsOf, square, store, type Texel, tapAt, tapsAt } from "./planes.js";

interface Tolerance {
  readonly guides?: Strictness;
  /** How many standard deviations two pixels' light may differ by, and still be the same. */
  readonly deviations: number;
  /** How much it counts that the light bends from a tap to the one opposite. An even slope loses nothing by blurring. */
  readonly bend?: number;
}

/** Makes the first estimate, which steers the regression. */
export const PILOT: Tolerance = { deviations: 3, guides: { normal: 1.5, albedo: 1, distance: 5 } };
/** Evens out the blotches that are wider than the regression's window, and far fainter than the noise was. */
export const POLISH: Tolerance = { deviations: 2, bend: 20, guides: { normal: 12, albedo: 1, distance: 200 } };

/** Smooths the noise that edges and a lens leave in the guides, once those are put back. */
export const FINISH: Tolerance = { deviations: 2, bend: 4 };

function bell({ across, down }: Offset): number {
  return (2 - across ** 2) * (2 - down ** 2);
}

/** One pixel's own estimate of its variance is too noisy to steer by. */
export function varianceAround(x: Int, y: Int): Float {
  let [sum, weights] = [float(0), float(0)];
  for (const tap of tapsAt(x, y, square(1))) {
    sum = sum.add(load(job.from, tap.x, tap.y)[1].mul(bell(tap)).where(tap.isInside));
    weights = weights.add(float(bell(tap)).where(tap.isInside));
  }
  return sum.div(weights);
}

/** Goes before each pass of `filter`. */
export function smoothVariance(x: Int, y: Int): void {
  storeLanes(runsOf(job.albedo, x, y)[3], 0, varianceAround(x, y));
}

export function filter(tolerance: Tolerance, x: Int, y: Int): void {
  const own = load(job.from, x, y);
  when(
    isNoisy(own[0], load(job.albedo, x, y)[1]),
    () => store(job.to, x, y, filtered(tolerance, x, y)),
    () => store(job.to, x, y, own),
  );
}

function filtered(tolerance: Tolerance, x: Int, y: Int): Texel {
  const [[light, variance], [, smoothed], guides] = [load(job.from, x, y), load(job.albedo, x, y), guidesAt(x, y)];
  const strictness = tolerance.guides && {
    ...tolerance.guides,
    distance: float(tolerance.guides.distance).div(toFloat(job.step)),
  };
  const own = bell({ across: 0, down: 0 });
  let [lights, variances, weights] = [light.mul(own), variance.mul(own ** 2), float(own)];
  for (const tap of tapsAt(x, y, ring(1), job.step)) {
    const [tapLight, tapVariance] = load(job.from, tap.x, tap.y);
    let squared = tapLight.sub(light).lengthSquared();
    if (tolerance.bend) {
      const opposite = tapAt(x, y, { across: -tap.across, down: -tap.down }, job.step);
      const beyond = opposite.isInside.select(load(job.from, opposite.x, opposite.y)[0], light);
      squared = squared.add(tapLight.mix(beyond, 0.5).sub(light).lengthSquared().mul(tolerance.bend));
    }
    const unlikeness = lightDistance(squared, smoothed, load(job.albedo, tap.x, tap.y)[1])
      .sqrt()
      .mul(1 / tolerance.deviations)
      .add(strictness ? guideDistance(guides, guidesAt(tap.x, tap.y), strictness) : 0);
    const weight = falloff(unlikeness).mul(bell(tap)).where(tap.isInside);
    lights = lights.add(tapLight.where(tap.isInside).mul(weight));
    variances = variances.add(tapVariance.where(tap.isInside).mul(weight.squared()));
    weights = weights.add(weight);
  }
  return [lights.div(weights), variances.div(weights.squared())];
}
