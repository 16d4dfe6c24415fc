// Shares the photons out: each face of a target's box gets about as many as it has pixels, times the density.

import type { Heap } from "../../lanes/heap.js";
import {
  add,
  asVector,
  cross,
  dot,
  magnitude,
  normalize,
  scale,
  subtract,
  type Tuple,
  vector,
} from "../../math/tuple.js";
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

export interface Beam {
  readonly address: number;
  readonly columns: number;
  readonly rows: number;
  /** The same for all faces of one target under one source. */
  readonly pair: number;
  readonly source: PhotonSource;
  readonly target: PhotonTarget;
}

/** A face by which a source's light leaves a target's box. */
interface LitFace {
  readonly source: PhotonSource;
  readonly target: PhotonTarget;
  readonly pair: number;
  readonly origin: Tuple;
  /** As in BEAM. */
  readonly face: readonly Tuple[];
  /** Where the warped grid starts and ends, along both axes. */
  readonly spans: readonly (readonly [number, number])[];
  /** The grid's columns over its rows, such that the source sees square cells. */
  readonly aspect: number;
  /** The pixels that it stands for, and fewer where its caustic is faint. */
  readonly weight: number;
}

/** A packet. */
const MIN_BEAM_PHOTONS = 4;
const MIN_COSINE = 0.02;

/** The inverse of the kernel's warp. */
const unwarped = (place: number): number => (Number.isFinite(place) ? place / Math.hypot(1, place) : Math.sign(place));

/** `origin` is the point of the face that is nearest to the camera's focus. */
function gridOn(target: PhotonTarget, axis: number, side: number, view: PhotonView) {
  const { axes, halves, normals } = target;
  const middle = add(target.center, scale(axes[axis], side * halves[axis]));
  const across = [(axis + 1) % 3, (axis + 2) % 3];
  const shifts = across.map((i) =>
    Math.max(-halves[i], Math.min(halves[i], dot(subtract(view.focus, middle), axes[i]))),
  );
  const origin = across.reduce((point, i, n) => add(point, scale(axes[i], shifts[n])), middle);
  const unit = (Math.max(view.pixelAt(origin), view.pixelAt(view.focus) / 2) * view.side) / 2;
  const spans = across.map(
    (i, n) => [unwarped((-halves[i] - shifts[n]) / unit), unwarped((halves[i] - shifts[n]) / unit)] as const,
  );
  return { origin, spans, face: [...across.map((i) => scale(axes[i], unit)), scale(normals[axis], side)] };
}

function* litFaces({ sources, targets }: Casters, view: PhotonView): Generator<LitFace> {
  for (const [targetNumber, target] of targets.entries()) {
    const grids = [0, 1, 2]
      .filter((axis) => Number.isFinite(target.halves[axis]))
      .flatMap((axis) => [-1, 1].map((side) => gridOn(target, axis, side, view)));
    for (const grid of grids) {
      const [width, height] = grid.spans.map(([start, end]) => ((end - start) * view.side) / 2);
      const offsets = sources.map(({ place }) => asVector(place.w ? subtract(place, grid.origin) : place));
      const irradiances = sources.map((source, i) => source.irradiance(magnitude(offsets[i])));
      const total = irradiances.reduce((sum, irradiance) => sum + irradiance);
      for (const [i, source] of sources.entries()) {
        const depth = source.radius - dot(offsets[i], grid.face[2]);
        const cosine = Math.max(MIN_COSINE, Math.min(1, depth / magnitude(offsets[i])));
        const weight = width * height * cosine * Math.sqrt((target.share * irradiances[i]) / total);
        if (!(depth > 0 && weight > 0)) continue;
        const [u, v] = grid.face.map((axis) =>
          Math.max(MIN_COSINE, magnitude(cross(normalize(axis), normalize(offsets[i])))),
        );
        const pair = targetNumber * sources.length + i;
        yield { ...grid, source, target, pair, aspect: (width * u) / (height * v), weight };
      }
    }
  }
}

/** Writes the BEAM records. */
export function packBeams(heap: Heap, casters: Casters, view: PhotonView, budget: PhotonBudget, seed: number): Beam[] {
  let totalWeight = 0;
  for (const { weight } of litFaces(casters, view)) totalWeight += weight;
  const density = Math.min(budget.max / totalWeight, Math.max(budget.min / totalWeight, budget.density));
  const beams: Beam[] = [];
  let roulette = 0.5;
  for (const { source, target, pair, origin, face, spans, aspect, weight } of litFaces(casters, view)) {
    const count = weight * density;
    // Of beams too faint for a packet, some stand for the others.
    const survival = Math.min(1, count / MIN_BEAM_PHOTONS);
    roulette += survival;
    if (roulette < 1) continue;
    roulette--;
    const even = (cells: number): number => 2 * Math.max(1, Math.round(Math.min(cells, count / 2, 2 ** 15) / 2));
    const [columns, rows] = [even(Math.sqrt(count * aspect)), even(Math.sqrt(count / aspect))];
    const [u, v] = spans.map(([start, end], i) => (end - start) / [columns, rows][i]);
    const address = BEAM.add(heap, {
      sourceKind: SOURCE_KINDS.indexOf(source.kind),
      source: source.address,
      range: source.range,
      shapeIndex: target.shapeIndex,
      seed: seed + beams.length,
      origin,
      face,
      firstCell: vector(spans[0][0] + u / 2, spans[1][0] + v / 2, 0),
      cellSize: vector(u, v, 0),
      cellArea: (u * v * magnitude(cross(face[0], face[1]))) / survival,
      boxCenter: target.center,
      boxNormals: target.normals,
      boxDepths: depthsOf(target),
    });
    beams.push({ address, columns, rows, pair, source, target });
  }
  return beams;
}
