// An edge-avoiding à-trous filter, steered by each pixel's variance (Dammertz et al. 2010, Schied et al. 2017).
// It blurs only the light that falls on surfaces: their colours, and whatever glows, are put back afterwards.
import { forRange, variable, when } from "../../lanes/control.js";
import { type Float, float, floatLanes, toFloat } from "../../lanes/float.js";
import { type Int, int } from "../../lanes/int.js";
import { type Ints, intLanes, ints } from "../../lanes/ints.js";
import { Layout } from "../../lanes/layout.js";
import type { Mask } from "../../lanes/mask.js";
import { gatherFour, loadLanes, storeLane, storeLanes } from "../../lanes/memory.js";
import type { Task } from "../../lanes/module.js";
import { LANES } from "../../lanes/value.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import type { FeatureSet } from "../features.js";
import { develop } from "../kernel/develop.js";
import { brightness, pixelSumsSize, ROWS } from "../kernel/film.js";
import { ADDRESSES, FRAME } from "../memory-map.js";

/**
 * A plane holds a Vec3 and one number more for each pixel. Each of its rows is four runs of `stride` bytes, one for
 * each number, so that four neighbouring pixels load at once.
 */
export const DENOISE_JOB = new Layout({
  width: "int",
  height: "int",
  stride: "int",
  /** The planes of normal and distance, and of light and its variance before and after this pass. */
  geometry: "int",
  from: "int",
  to: "int",
  /** The pixels between two taps. */
  step: "int",
});

/** How many standard deviations two pixels' light may differ by, and still be the same. */
const DEVIATIONS = 3;
const NORMAL_SHARPNESS = 6;
/** The share by which distance may change from one pixel to the next on one surface. */
const DISTANCE_SLOPE = 0.05;
/** How many times brighter than its neighbours a pixel may be by chance. */
const FIREFLY = 4;
/** Keeps the division by a black surface's albedo finite. */
const LEAST_ALBEDO = 0.001;

const job = DENOISE_JOB.at(ADDRESSES.denoiseJob);

type Texel = readonly [Vec3, Float];

function runsOf(plane: Int, x: Int, y: Int): Int[] {
  const first = plane.add(y.mul(job.stride).add(x).mul(4));
  return [0, 1, 2, 3].map((run) => first.add(job.stride.mul(run)));
}

function load(plane: Int, x: Int, y: Int): Texel {
  const [a, b, c, d] = runsOf(plane, x, y).map((run) => loadLanes(run));
  return [vec3(a, b, c), d];
}

function store(plane: Int, x: Int, y: Int, [{ x: a, y: b, z: c }, d]: Texel): void {
  for (const [i, run] of runsOf(plane, x, y).entries()) storeLanes(run, 0, [a, b, c, d][i]);
}

/** The columns of four pixels; beyond the picture, the last one again. */
function columnsFrom(x: Int): Ints {
  const columns = intLanes(0, 1, 2, 3).add(x);
  return columns.gt(job.width.sub(1)).select(ints(job.width.sub(1)), columns);
}

/** The means of four pixels' samples. */
function meansAt(features: FeatureSet, x: Int, y: Int): Record<keyof typeof ROWS, Texel> {
  const { film, columns, sampleWeight } = FRAME.at(ADDRESSES.frame);
  const column = columnsFrom(x);
  const pixel = column
    .shiftRight(1)
    .shiftLeft(2)
    .add(column.and(1))
    .add(y.shiftRight(1).mul(columns).add(y.and(1)).mul(2));
  const mean = (row: number): Texel => {
    const [a, b, c, d] = gatherFour(pixel.mul(pixelSumsSize(features)).add(film), row).map((sum) =>
      sum.mul(sampleWeight),
    );
    return [vec3(a, b, c), d];
  };
  return {
    colorAndCoverage: mean(ROWS.colorAndCoverage),
    glowAndSquares: mean(ROWS.glowAndSquares),
    albedoAndDistance: mean(ROWS.albedoAndDistance),
    normal: mean(ROWS.normal),
  };
}

function separate(features: FeatureSet, x: Int, y: Int): void {
  const {
    colorAndCoverage: [color, coverage],
    glowAndSquares: [glow, squares],
    albedoAndDistance: [albedo, distance],
    normal: [normal],
  } = meansAt(features, x, y);
  const { sampleWeight } = FRAME.at(ADDRESSES.frame);
  const [reflected, divisor] = [color.sub(glow), albedo.add(LEAST_ALBEDO)];
  const light = reflected.div(divisor);
  // A lone sample says nothing of its spread, so that is taken to be as large as itself.
  const spread = squares.sub(brightness(reflected).squared().mul(sampleWeight.oneMinus())).max(0).mul(sampleWeight);
  const gain = brightness(light).div(brightness(reflected).max(1e-12));
  const perCoverage = coverage.max(1e-9).reciprocal();
  store(job.geometry, x, y, [normal.mul(perCoverage), distance.mul(perCoverage)]);
  store(job.to, x, y, [light, spread.mul(gain.squared()).clamp(0, 1e30)]);
}

/** Calls `visit` for the pixels around four that lie within the picture, with a bell-shaped weight. */
function forTaps(x: Int, y: Int, step: Int, visit: (x: Int, y: Int, weight: Float, isInside: Mask) => void): void {
  forRange(0, 9, 1, (tap) => {
    const [across, down] = [tap.mod(3), tap.div(3)];
    const [tapX, tapY] = [x.add(across.sub(1).mul(step)), y.add(down.sub(1).mul(step))];
    when(tapY.lt(job.height), () => {
      const columns = toFloat(tapX).add(floatLanes(0, 1, 2, 3));
      visit(
        tapX,
        tapY,
        toFloat(across.and(1).add(1).mul(down.and(1).add(1))),
        columns.ge(0).and(columns.lt(toFloat(job.width))),
      );
    });
  });
}

/** Close to e to the minus `x`, for far less work. */
function falloff(x: Float): Float {
  return x
    .mul(1 / 8)
    .oneMinus()
    .clamp(0, 1)
    .squared()
    .squared()
    .squared();
}

/** A pixel that owes its light to one lucky sample would be smeared into a grid of dots, so it is dimmed first. */
function dimFireflies(x: Int, y: Int): void {
  const [light, variance] = load(job.from, x, y);
  const own = brightness(light);
  const around = variable({ sum: float(0), brightest: float(0), count: float(0) });
  forTaps(x, y, int(1), (tapX, tapY, _, isInside) => {
    const level = brightness(load(job.from, tapX, tapY)[0]).where(isInside);
    around.update(({ sum, brightest, count }) => ({
      sum: sum.add(level),
      brightest: brightest.max(level),
      count: count.add(float(1).where(isInside)),
    }));
  });
  const { sum, brightest, count } = around.get();
  const typical = sum.sub(brightest).div(count.sub(1));
  const excess = own.sub(typical.mul(FIREFLY));
  const isFirefly = excess.gt(0).and(variance.mul(2).gt(excess.squared()));
  const kept = isFirefly.select(typical.mul(FIREFLY).div(own), float(1));
  store(job.to, x, y, [light.mul(kept), variance.mul(kept.squared())]);
}

function filter(x: Int, y: Int): void {
  const [light] = load(job.from, x, y);
  const [normal, distance] = load(job.geometry, x, y);
  const nearby = variable({ variance: float(0), weight: float(0) });
  forTaps(x, y, int(1), (tapX, tapY, weight, isInside) => {
    const [, variance] = load(job.from, tapX, tapY);
    nearby.update((sum) =>
      isInside.select({ variance: sum.variance.add(variance.mul(weight)), weight: sum.weight.add(weight) }, sum),
    );
  });
  const ownVariance = nearby.get().variance.div(nearby.get().weight);
  const perDistance = distance.mul(toFloat(job.step)).mul(DISTANCE_SLOPE).add(1e-30).reciprocal();
  const sum = variable({ light: vec3(0), variance: float(0), weight: float(0) });
  forTaps(x, y, job.step, (tapX, tapY, bell, isInside) => {
    const [[tapLight, tapVariance], [tapNormal, tapDistance]] = [
      load(job.from, tapX, tapY),
      load(job.geometry, tapX, tapY),
    ];
    const deviation = ownVariance.add(tapVariance).sqrt().mul(DEVIATIONS).add(1e-6);
    const unlikeness = brightness(tapLight.sub(light).abs())
      .div(deviation)
      .add(tapNormal.sub(normal).lengthSquared().mul(NORMAL_SHARPNESS))
      .add(tapDistance.sub(distance).abs().mul(perDistance));
    const weight = falloff(unlikeness).mul(bell);
    const added = (so: ReturnType<typeof sum.get>): typeof so => ({
      light: so.light.add(tapLight.mul(weight)),
      variance: so.variance.add(tapVariance.mul(weight.squared())),
      weight: so.weight.add(weight),
    });
    sum.update((so) => isInside.and(weight.gt(1e-6)).select(added(so), so));
  });
  const total = sum.get();
  store(job.to, x, y, [total.light.div(total.weight), total.variance.div(total.weight.squared())]);
}

function recombine(features: FeatureSet, x: Int, y: Int): void {
  const {
    colorAndCoverage: [, coverage],
    glowAndSquares: [glow],
    albedoAndDistance: [albedo],
  } = meansAt(features, x, y);
  const bytes = develop(features, load(job.from, x, y)[0].mul(albedo.add(LEAST_ALBEDO)).add(glow), coverage);
  const { pixels, columns } = FRAME.at(ADDRESSES.frame);
  for (const lane of LANES)
    when(x.add(lane).lt(job.width), () => storeLane(pixels.add(y.mul(columns).add(x).mul(4)), 4 * lane, bytes, lane));
}

/** Each takes one row of the picture. */
export function denoiseTasks(features: FeatureSet): Record<"separate" | "dimFireflies" | "filter" | "recombine", Task> {
  const byRow =
    (work: (x: Int, y: Int) => void): Task =>
    (y) =>
      forRange(0, job.width, 4, (x) => work(x, y));
  return {
    separate: byRow((x, y) => separate(features, x, y)),
    dimFireflies: byRow(dimFireflies),
    filter: byRow(filter),
    recombine: byRow((x, y) => recombine(features, x, y)),
  };
}
