// Density estimation. Photons are split as in a k-d tree, and each leaf becomes a splat that is about as wide as the
// leaves around it. So a bright caustic is sharp, and a faint one smooth.

import type { Heap } from "../../lanes/heap.js";
import type { Box } from "../../math/box.js";
import { color } from "../../math/color.js";
import { magnitude, normalize, subtract, type Tuple, vector } from "../../math/tuple.js";
import { ItemList } from "../bvh/items.js";
import { type Beam, type PhotonView, widthInView } from "./beams.js";
import { penumbraAt } from "./pack-casters.js";
import { PHOTON, SPLAT, SPLAT_THICKNESS } from "./records.js";

/**
 * Of a million photons, a splat's disc holds about this many. Within a penumbra they land at random, and there is little
 * detail to keep. These grow more slowly than all photons do, so that both blur and noise vanish (Knaus and Zwicker 2011).
 */
const [DISC_PHOTONS, PENUMBRA_DISC_PHOTONS] = [450, 8000];
const COARSE_LEAF_PHOTONS = 2048;
/** A leaf's diagonal is at most this share of its splat's radius, or the splats would show as dots. */
const LEAF_SHARE = 0.7;
/** In pixels. */
const MIN_RADIUS = 1;
/** Of the picture's width, or of the distance from the focus. Far away photons are few, and must not shed light into view. */
const MAX_RADIUS_SHARE = 0.25;

/** Of the direct light. Some seven splats add up at each point. */
const MIN_BRIGHT_SHARE = 0.005;
const FEW_PHOTONS = 6;
/** A node keeps its parent's radius unless its own differs by more than chance explains. */
const RADIUS_TOLERANCE = 0.5;

interface Node {
  readonly radius: number;
  readonly diagonal: number;
  /** It or an ancestor has become a coarse splat. */
  readonly hasCoarse: boolean;
}

export class SplatBuilder {
  readonly items = {
    fineBright: new ItemList(1024),
    fineFaint: new ItemList(1024),
    coarseBright: new ItemList(64),
    coarseFaint: new ItemList(64),
  };
  private photons: Float32Array = new Float32Array();
  /** For each photon its position and where it starts in `photons`, in the order of the tree. */
  private keys: Float32Array = new Float32Array();
  private penumbraAt: (point: Tuple) => number = () => 0;
  private viewWidth = 0;
  private disc = { sharp: 0, soft: 0 };

  constructor(
    private readonly heap: Heap,
    private readonly view: PhotonView,
    /** About the irradiance of the focus by all sources. */
    private readonly directLight: number,
  ) {}

  /** Photons of beams like this one. They should have much the same flux, or a bright one among faint ones would be a speck. */
  add(photons: Float32Array, { source, target }: Beam): void {
    const count = photons.length / PHOTON.floats;
    this.penumbraAt = (point) => penumbraAt(source, target, point);
    this.viewWidth = widthInView(this.view, target);
    this.disc = { sharp: DISC_PHOTONS * (count / 1e6) ** 0.2, soft: PENUMBRA_DISC_PHOTONS * (count / 1e6) ** 0.6 };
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
      if (starts[side + 1] > starts[side]) this.split(4 * starts[side], 4 * starts[side + 1], undefined);
  }

  private split(start: number, end: number, parent: Node | undefined): void {
    const { center, half } = boundsOf(this.keys, start, end);
    const [count, diagonal] = [(end - start) / 4, 2 * magnitude(half)];
    const maxRadius = MAX_RADIUS_SHARE * Math.max(magnitude(subtract(center, this.view.focus)), this.viewWidth);
    const radius = Math.min(maxRadius, this.radiusOf({ center, half }, count, parent));
    const isLeaf = !(diagonal > LEAF_SHARE * radius);
    const hasCoarse = parent?.hasCoarse || isLeaf || (count <= COARSE_LEAF_PHOTONS && diagonal <= maxRadius);
    if (hasCoarse && !parent?.hasCoarse) this.addSplat("coarse", start, end, Math.max(radius, diagonal / LEAF_SHARE));
    if (isLeaf) {
      this.addSplat("fine", start, end, radius);
      return;
    }
    const axis = half.x >= Math.max(half.y, half.z) ? 0 : half.y >= half.z ? 1 : 2;
    const middle = partition(this.keys, start, end, axis, axis === 0 ? center.x : axis === 1 ? center.y : center.z);
    const node = { radius, diagonal, hasCoarse };
    this.split(start, middle, node);
    this.split(middle, end, node);
  }

  /** Of a disc that holds the right number of photons, where so many lie in this box. */
  private radiusOf({ center, half: { x, y, z } }: Box, count: number, parent: Node | undefined): number {
    // So few tell nothing of their density.
    if (parent && count <= FEW_PHOTONS) return Math.max(parent.radius, LEAF_SHARE * parent.diagonal);
    // Photons in a row are no thin caustic.
    const area = Math.max(4 * x * y, 4 * y * z, 4 * z * x, Math.max(x, y, z) ** 2);
    const radiusHolding = (photons: number): number => Math.sqrt((photons * area) / (Math.PI * count));
    const soft = Math.min(radiusHolding(this.disc.soft), this.penumbraAt(center));
    const own = Math.max(MIN_RADIUS * this.view.pixelAt(center), radiusHolding(this.disc.sharp), soft);
    // Splats of unlike radii add up unevenly.
    return parent && Math.abs(Math.log(own / parent.radius)) < RADIUS_TOLERANCE / Math.cbrt(count)
      ? parent.radius
      : own;
  }

  private addSplat(level: "fine" | "coarse", start: number, end: number, radius: number): void {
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
    const isBright = peak * total > 3 * MIN_BRIGHT_SHARE * this.directLight;
    const items = this.items[`${level}${isBright ? "Bright" : "Faint"}`];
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

function boundsOf(keys: Float32Array, start: number, end: number): Box {
  let x0 = keys[start];
  let y0 = keys[start + 1];
  let z0 = keys[start + 2];
  let x1 = x0;
  let y1 = y0;
  let z1 = z0;
  for (let at = start + 4; at < end; at += 4) {
    if (keys[at] < x0) x0 = keys[at];
    if (keys[at] > x1) x1 = keys[at];
    if (keys[at + 1] < y0) y0 = keys[at + 1];
    if (keys[at + 1] > y1) y1 = keys[at + 1];
    if (keys[at + 2] < z0) z0 = keys[at + 2];
    if (keys[at + 2] > z1) z1 = keys[at + 2];
  }
  return {
    center: vector((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2),
    half: vector((x1 - x0) / 2, (y1 - y0) / 2, (z1 - z0) / 2),
  };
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
