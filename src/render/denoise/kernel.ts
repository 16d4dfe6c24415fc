// The denoiser works only on the light that falls on surfaces: their colours, and whatever glows, are put back afterwards.
import { forRange } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import type { Int } from "../../lanes/int.js";
import { intLanes, ints } from "../../lanes/ints.js";
import { gatherFour, storeLanes } from "../../lanes/memory.js";
import type { Task } from "../../lanes/module.js";
import { cachedModule } from "../../lanes/module-cache.js";
import { vec3 } from "../../lanes/vec3.js";
import { type FeatureSet, moduleName } from "../features.js";
import { brightness, LEAST_ALBEDO, PIXEL_SUMS_SIZE, ROWS, squareOfLight } from "../film/film.js";
import { toPixels } from "../film/tone-mapping.js";
import { filter, PILOT, POLISH, smoothVariance } from "./atrous.js";
import { job, load, ring, store, type Texel, tapsAt } from "./planes.js";
import { CELL, fit, predict, surround } from "./regression.js";

/** How many times brighter than all its neighbours a pixel may be by chance. */
const FIREFLY = 2;
export const FIREFLY_RADIUS = 2;

/** The means of four pixels' samples, and 1 over their number. Beyond the picture, the last pixel comes again. */
function meansAt(x: Int, y: Int): { mean: (row: number) => Texel; sampleWeight: Float } {
  const [columns, last] = [intLanes(0, 1, 2, 3).add(x), job.width.sub(1)];
  const column = columns.gt(last).select(ints(last), columns);
  const sums = column
    .shiftRight(1)
    .shiftLeft(2)
    .add(column.and(1))
    .add(y.shiftRight(1).mul(job.width.add(1).and(-2)).add(y.and(1)).mul(2))
    .mul(PIXEL_SUMS_SIZE)
    .add(job.film);
  const sampleWeight = gatherFour(sums, ROWS.normalAndCount)[3].reciprocal();
  const mean = (row: number): Texel => {
    const [a, b, c, d] = gatherFour(sums, row).map((sum) => sum.mul(sampleWeight));
    return [vec3(a, b, c), d];
  };
  return { mean, sampleWeight };
}

function separate(x: Int, y: Int): void {
  const { mean, sampleWeight } = meansAt(x, y);
  const [color, coverage] = mean(ROWS.colorAndCoverage);
  const [glow, squares] = mean(ROWS.glowAndSquares);
  const [albedo, distance] = mean(ROWS.albedoAndDistance);
  const [normal] = mean(ROWS.normalAndCount);
  const [reflected, divisor] = [color.sub(glow).map((channel) => channel.max(0)), albedo.add(LEAST_ALBEDO)];
  const light = reflected.div(divisor);
  // A lone sample says nothing of its spread, so that is taken to be as large as itself.
  const spread = squares.sub(squareOfLight(reflected, albedo).mul(sampleWeight.squared().oneMinus()));
  const variance = spread.div(brightness(divisor)).mul(sampleWeight);
  const perCoverage = coverage.max(1e-9).reciprocal();
  store(job.geometry, x, y, [normal.mul(perCoverage), distance.mul(perCoverage)]);
  store(job.albedo, x, y, [divisor, float(0)]);
  store(job.to, x, y, [light, variance.clamp(0, 1e30)]);
}

/** A pixel that owes its light to one lucky sample would be smeared into a blotch, so it is dimmed first. */
function dimFireflies(x: Int, y: Int): void {
  const [light, variance] = load(job.from, x, y);
  const own = brightness(light);
  const most = tapsAt(x, y, ring(FIREFLY_RADIUS))
    .map((tap) => brightness(load(job.from, tap.x, tap.y)[0]).where(tap.isInside))
    .reduce((brightest, level) => brightest.max(level))
    .mul(FIREFLY);
  const isFirefly = own.gt(most).and(variance.mul(2).gt(own.sub(most).squared()));
  const kept = isFirefly.select(most.div(own), float(1));
  store(job.to, x, y, [light.mul(kept), variance.mul(kept.squared())]);
}

function recombine(features: FeatureSet, x: Int, y: Int): void {
  const { mean } = meansAt(x, y);
  const color = load(job.from, x, y)[0]
    .mul(load(job.albedo, x, y)[0])
    .add(mean(ROWS.glowAndSquares)[0]);
  const bytes = toPixels(features, color, mean(ROWS.colorAndCoverage)[1]);
  storeLanes(job.pixels.add(y.mul(job.columns).add(x).mul(4)), 0, bytes);
}

function byRow(work: (x: Int, y: Int) => void): Task {
  return (y) => forRange(0, job.columns, 4, (x) => work(x, y));
}

/** Each of its tasks takes one row of pixels, but `fit` a row of cells. `features` say how light becomes bytes. */
export function denoiserFor(features: FeatureSet): WebAssembly.Module {
  return cachedModule(moduleName("denoise", features), () => ({
    separate: byRow(separate),
    dimFireflies: byRow(dimFireflies),
    smoothVariance: byRow(smoothVariance),
    pilot: byRow((x, y) => filter(PILOT, x, y)),
    surround: byRow(surround),
    fit: byRow((left, row) => fit(left, row.mul(CELL))),
    predict: byRow(predict),
    polish: byRow((x, y) => filter(POLISH, x, y)),
    recombine: byRow((x, y) => recombine(features, x, y)),
  }));
}
