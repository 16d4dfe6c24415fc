// Shares the photons out: each face of a target's box gets about as many as it has pixels, times the density.

import type { Heap } from "../../lanes/heap.js";
import { add, asVector, cross, dot, magnitude, normalize, scale, subtract, type Tuple } from "../../math/tuple.js";
import { depthsOf } from "../lights/outline.js";
import type { Casters, PhotonSource, PhotonTarget } from "./pack-casters.js";
import { BEAM, SOURCE_KINDS } from "./records.js";

/** What the camera looks at. Points are measured from the anchor. */
export interface PhotonView {
  /** The middle of what it sees. */
  readonly focus: Tuple;
  /** The side of a pixel there. */
  pixelAt(point: Tuple): number;
  /** The picture's longer side, in pixels. */
  readonly side: number;
}

export interface PhotonBudget {
  /** For each pixel that a target covers. */
  readonly density: number;
  readonly min: number;
  readonly max: number;
}

interface Pairing {
  readonly source: PhotonSource;
  readonly target: PhotonTarget;
  /** The same for all beams from one source to one target. */
  readonly pair: number;
}

export interface Beam extends Pairing {
  readonly address: number;
  readonly columns: number;
  readonly rows: number;
}

/** A rectangle on a face by which a source's light leaves a target's box. */
interface Patch extends Pairing {
  readonly corner: Tuple;
  readonly edges: readonly Tuple[];
  readonly normal: Tuple;
  /** The length of the first edge over that of the second, as the source sees them. */
  readonly aspect: number;
  /** The pixels that it stands for, and fewer where its caustic is faint. */
  readonly weight: number;
}

/** A packet. */
const MIN_BEAM_PHOTONS = 4;
const MIN_COSINE = 0.02;
/** A face that is wider than the picture is cut into rings, each twice as wide as the last. */
const MAX_RINGS = 14;
/** Each ring gets a quarter of the last one's photons, down to this share of the first one's. */
const MIN_RING_SHARE = 1 / 100;

const towards = ({ place }: PhotonSource, point: Tuple): Tuple => asVector(place.w ? subtract(place, point) : place);

/** Where light crosses a plane on its way to the focus, or is mirrored there. */
function crossingOf(source: PhotonSource, focus: Tuple, onPlane: Tuple, normal: Tuple): Tuple {
  const height = dot(subtract(focus, onPlane), normal);
  const beyond = add(focus, scale(normal, Math.abs(height) - height));
  const back = normalize(towards(source, beyond));
  const crossing = add(beyond, scale(back, Math.abs(height) / Math.max(0.1, -dot(back, normal))));
  return Number.isFinite(crossing.x) ? crossing : focus;
}

/** The ends along both axes of the rectangles that make up a ring; the first ring has no hole. */
function rectanglesOf(ring: number): number[][] {
  const [outer, inner] = [2 ** ring, 2 ** (ring - 1)];
  if (ring === 0) return [[-outer, outer, -outer, outer]];
  return [
    [-outer, outer, -outer, -inner],
    [-outer, outer, inner, outer],
    [-outer, -inner, -inner, inner],
    [inner, outer, -inner, inner],
  ];
}

function* patchesOn(
  pairing: Pairing,
  axis: number,
  side: number,
  view: PhotonView,
  importance: number,
): Generator<Patch> {
  const { source, target } = pairing;
  const [middle, normal] = [
    add(target.center, scale(target.axes[axis], side * target.halves[axis])),
    scale(target.normals[axis], side),
  ];
  const across = [(axis + 1) % 3, (axis + 2) % 3];
  const [axes, halves] = [across.map((i) => target.axes[i]), across.map((i) => target.halves[i])];
  const pointAt = (places: number[]): Tuple =>
    axes.reduce((point, each, i) => add(point, scale(each, places[i])), middle);
  const clamped = (place: number, i: number): number => Math.max(-halves[i], Math.min(halves[i], place));
  const crossing = subtract(crossingOf(source, view.focus, middle, normal), middle);
  const aim = axes.map((each, i) => clamped(dot(crossing, each), i));
  const toSource = towards(source, pointAt(aim));
  const depth = source.radius - dot(toSource, normal);
  if (!(depth > 0)) return;
  const cosine = Math.max(MIN_COSINE, Math.min(1, depth / magnitude(toSource)));
  const sines = axes.map((each) => Math.max(MIN_COSINE, magnitude(cross(each, normalize(toSource)))));
  const pixel = Math.max(view.pixelAt(pointAt(aim)), view.pixelAt(view.focus) / 2);
  const unit = (pixel * view.side) / 2;
  for (let ring = 0; ring < MAX_RINGS; ring++) {
    const density = (importance * cosine * Math.max(MIN_RING_SHARE, 4 ** -ring)) / (pixel * 2 ** ring) ** 2;
    for (const ends of rectanglesOf(ring)) {
      const [left, right, top, bottom] = ends.map((end, i) => clamped(aim[i >> 1] + end * unit, i >> 1));
      const lengths = [right - left, bottom - top];
      const weight = lengths[0] * lengths[1] * density;
      const aspect = (lengths[0] * sines[0]) / (lengths[1] * sines[1]);
      const edges = axes.map((each, i) => scale(each, lengths[i]));
      if (weight > 0) yield { ...pairing, corner: pointAt([left, top]), edges, normal, aspect, weight };
    }
    if (unit * 2 ** ring >= 2 * Math.max(...halves)) return;
  }
}

function* patchesOf({ sources, targets }: Casters, view: PhotonView): Generator<Patch> {
  for (const [number, target] of targets.entries()) {
    const near = target.halves.every(Number.isFinite) ? target.center : view.focus;
    const irradiances = sources.map((source) => source.irradiance(magnitude(towards(source, near))));
    const total = irradiances.reduce((sum, irradiance) => sum + irradiance);
    for (const [i, source] of sources.entries()) {
      const pairing = { source, target, pair: number * sources.length + i };
      const importance = Math.sqrt((target.share * irradiances[i]) / total);
      for (const axis of [0, 1, 2].filter((each) => Number.isFinite(target.halves[each])))
        for (const side of [-1, 1]) yield* patchesOn(pairing, axis, side, view, importance);
    }
  }
}

/** Writes the BEAM records. */
export function packBeams(heap: Heap, casters: Casters, view: PhotonView, budget: PhotonBudget, seed: number): Beam[] {
  let totalWeight = 0;
  for (const { weight } of patchesOf(casters, view)) totalWeight += weight;
  const density = Math.min(budget.max / totalWeight, Math.max(budget.min / totalWeight, budget.density));
  const beams: Beam[] = [];
  let roulette = 0.5;
  for (const { source, target, pair, corner, edges, normal, aspect, weight } of patchesOf(casters, view)) {
    const count = weight * density;
    // Of beams too faint for a packet, some stand for the others.
    const survival = Math.min(1, count / MIN_BEAM_PHOTONS);
    roulette += survival;
    if (roulette < 1) continue;
    roulette--;
    const even = (cells: number): number => 2 * Math.max(1, Math.round(Math.min(cells, count / 2, 2 ** 15) / 2));
    const [columns, rows] = [even(Math.sqrt(count * aspect)), even(Math.sqrt(count / aspect))];
    const [across, down] = [scale(edges[0], 1 / columns), scale(edges[1], 1 / rows)];
    const address = BEAM.add(heap, {
      sourceKind: SOURCE_KINDS.indexOf(source.kind),
      source: source.address,
      range: source.range,
      shapeIndex: target.shapeIndex,
      seed: seed + beams.length,
      firstCell: add(corner, scale(add(across, down), 0.5)),
      grid: [across, down, normal],
      cellArea: magnitude(cross(across, down)) / survival,
      boxCenter: target.center,
      boxNormals: target.normals,
      boxDepths: depthsOf(target),
    });
    beams.push({ address, columns, rows, pair, source, target });
  }
  return beams;
}
