// Density estimation. Photons are split as in a k-d tree, and each leaf becomes a splat that is about as wide as the
// leaves around it. So a bright caustic is sharp, and a faint one smooth.

import type { Heap } from "../../lanes/heap.js";
import { color } from "../../math/color.js";
import { normalize, type Tuple, vector } from "../../math/tuple.js";
import { ItemList } from "../bvh/items.js";
import { PHOTON, SPLAT, SPLAT_THICKNESS } from "./records.js";

/** A splat's disc holds about this many photons. Within a penumbra they land at random, and there is little detail to keep. */
const [DISC_PHOTONS, PENUMBRA_DISC_PHOTONS] = [400, 8000];
const COARSE_LEAF_PHOTONS = 2048;
/** A leaf's diagonal is at most this share of its splat's radius, or the splats would show as dots. */
const LEAF_SHARE = 0.7;
/** In pixels. */
const MIN_RADIUS = 1;

export class SplatBuilder {
  readonly fine = new ItemList(1024);
  readonly coarse = new ItemList(64);
  private photons: Float32Array = new Float32Array();
  /** For each photon its position and where it starts in `photons`, in the order of the tree. */
  private keys: Float32Array = new Float32Array();
  private penumbraAt: (point: Tuple) => number = () => 0;

  constructor(
    private readonly heap: Heap,
    private readonly pixelAt: (point: Tuple) => number,
  ) {}

  /** They should have much the same flux, or a bright one among faint ones would be a speck. */
  add(photons: Float32Array, penumbraAt: (point: Tuple) => number): void {
    this.penumbraAt = penumbraAt;
    const count = photons.length / PHOTON.floats;
    // Those on surfaces that face different ways never share a splat.
    const sides = new Uint8Array(count);
    const starts = new Uint32Array(7);
    for (let i = 0; i < count; i++) {
      sides[i] = sideOf(photons, i * PHOTON.floats + PHOTON.normal);
      starts[sides[i] + 1]++;
    }
    for (let side = 1; side < 7; side++) starts[side] += starts[side - 1];
    const [keys, next] = [new Float32Array(4 * count), starts.slice()];
    for (let i = 0; i < count; i++) {
      const at = 4 * next[sides[i]]++;
      for (let axis = 0; axis < 3; axis++) keys[at + axis] = photons[i * PHOTON.floats + axis];
      keys[at + 3] = i;
    }
    [this.photons, this.keys] = [photons, keys];
    for (let side = 0; side < 6; side++)
      if (starts[side + 1] > starts[side]) this.split(4 * starts[side], 4 * starts[side + 1], 0, true);
  }

  private split(start: number, end: number, parentRadius: number, needsCoarse: boolean): void {
    const { keys } = this;
    let [x0, y0, z0, x1, y1, z1] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let at = start; at < end; at += 4) {
      const x = keys[at];
      const y = keys[at + 1];
      const z = keys[at + 2];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
      if (z < z0) z0 = z;
      if (z > z1) z1 = z;
    }
    const sizes = [x1 - x0, y1 - y0, z1 - z0];
    const diagonal = Math.sqrt(sizes[0] ** 2 + sizes[1] ** 2 + sizes[2] ** 2);
    const center = vector((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2);
    const count = (end - start) / 4;
    const longest = Math.max(sizes[0], sizes[1], sizes[2]);
    // A few photons in a row are no thin caustic.
    const area = Math.max(sizes[0] * sizes[1], sizes[1] * sizes[2], sizes[2] * sizes[0], longest ** 2 / 4);
    const radiusHolding = (photons: number): number => Math.sqrt((photons * area) / (Math.PI * count));
    const radius = Math.max(
      MIN_RADIUS * this.pixelAt(center),
      radiusHolding(DISC_PHOTONS),
      Math.min(radiusHolding(PENUMBRA_DISC_PHOTONS), this.penumbraAt(center)),
    );
    // The parent's density is the surer one. A tight knot of many photons is a focus, though.
    const isKnot = count > DISC_PHOTONS / 4;
    const splatRadius = isKnot || !parentRadius ? radius : parentRadius;
    const isLeaf = diagonal <= LEAF_SHARE * radius;
    const isCoarseLeaf = needsCoarse && (isLeaf || count <= COARSE_LEAF_PHOTONS);
    if (isCoarseLeaf) this.addSplat(this.coarse, start, end, Math.max(splatRadius, diagonal / LEAF_SHARE));
    if (isLeaf) {
      this.addSplat(this.fine, start, end, splatRadius);
      return;
    }
    const inherited = Math.max(radius, LEAF_SHARE * diagonal);
    const axis = sizes.indexOf(longest);
    const middle = partition(keys, start, end, axis, [x0, y0, z0][axis] + sizes[axis] / 2);
    this.split(start, middle, inherited, needsCoarse && !isCoarseLeaf);
    this.split(middle, end, inherited, needsCoarse && !isCoarseLeaf);
  }

  private addSplat(items: ItemList, start: number, end: number, radius: number): void {
    const { keys, photons } = this;
    const sums = SUMS.fill(0);
    for (let key = start; key < end; key += 4) {
      const at = keys[key + 3] * PHOTON.floats;
      const weight = photons[at + PHOTON.flux] + photons[at + PHOTON.flux + 1] + photons[at + PHOTON.flux + 2];
      if (!(weight < Infinity)) continue;
      for (let i = 0; i < PHOTON.flux; i++) sums[i] += weight * photons[at + i];
      for (let i = PHOTON.flux; i < PHOTON.floats; i++) sums[i] += photons[at + i];
    }
    const total = sums[PHOTON.flux] + sums[PHOTON.flux + 1] + sums[PHOTON.flux + 2];
    if (!(total > 0)) return;
    const mean = (at: number): Tuple => vector(sums[at] / total, sums[at + 1] / total, sums[at + 2] / total);
    const [center, normal] = [mean(PHOTON.position), normalize(mean(PHOTON.normal))];
    // The biweight kernel covers a third of its disc.
    const peak = 3 / (Math.PI * radius ** 2);
    const address = SPLAT.add(this.heap, {
      center,
      inverseRadiusSquared: 1 / radius ** 2,
      normal,
      direction: normalize(mean(PHOTON.direction)),
      irradiance: color(peak * sums[PHOTON.flux], peak * sums[PHOTON.flux + 1], peak * sums[PHOTON.flux + 2]),
    });
    const reach = (along: number): number =>
      radius * Math.min(1, Math.sqrt(Math.max(0, 1 - along ** 2)) + SPLAT_THICKNESS * Math.abs(along));
    items.add(address, { center, half: vector(reach(normal.x), reach(normal.y), reach(normal.z)) });
  }
}

const SUMS = new Float64Array(PHOTON.floats);

/** The face of a cube that a vector points at, from 0 to 5. */
function sideOf(floats: Float32Array, at: number): number {
  let axis = 0;
  for (let other = 1; other < 3; other++) if (Math.abs(floats[at + other]) > Math.abs(floats[at + axis])) axis = other;
  return 2 * axis + Number(floats[at + axis] < 0);
}

/** Puts the keys up to `limit` first, and gives where the others start. */
function partition(keys: Float32Array, start: number, end: number, axis: number, limit: number): number {
  for (let low = start, high = end - 4; ; ) {
    while (low <= high && keys[low + axis] <= limit) low += 4;
    while (low < high && keys[high + axis] > limit) high -= 4;
    if (low >= high) return low;
    for (let i = 0; i < 4; i++) {
      const held = keys[low + i];
      keys[low + i] = keys[high + i];
      keys[high + i] = held;
    }
  }
}
