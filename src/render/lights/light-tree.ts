// A light tree (Conty Estevez and Kulla 2018): picks one of many lights by about how much it gives to a point. A node
// has four children, whose importances are worked out side by side.

import { loop, variable } from "../../lanes/control.js";
import { type Float, type Four, float, transpose } from "../../lanes/float.js";
import type { Heap } from "../../lanes/heap.js";
import type { Int } from "../../lanes/int.js";
import { type Ints, ints } from "../../lanes/ints.js";
import { type Mask, NO_LANES } from "../../lanes/mask.js";
import { gather, loadLanes } from "../../lanes/memory.js";
import type { Lane } from "../../lanes/value.js";
import { type Vec3, vec3 } from "../../lanes/vec3.js";
import { type Box, boxAround } from "../../math/box.js";
import { dot } from "../../math/tuple.js";
import { departure } from "../queries/surface.js";
import type { Receiver } from "../queries/terminator.js";

export interface TreeLight {
  /** Of its record; even. */
  readonly address: number;
  readonly bounds: Box;
  /** What it gives at any distance, and what falls off with the square of the distance beyond `range`. */
  readonly steady: number;
  readonly fading: number;
  readonly range: number;
}

/** Each field is a row of four, one for each child. A reference is a node's address, or a light's plus 1. */
const NODE = { center: 0, half: 48, steady: 96, fading: 112, nearSquared: 128, reference: 144, size: 160 } as const;
const AXES = ["x", "y", "z"] as const;
/** A point within a box counts as half of the way from its middle to a corner away from its lights. */
const NEAR_SHARE = 0.25;
/** As many as a trail of 32 bits can tell. */
const MAX_LEVELS = 16;
const BELOW_ONE = 1 - 2 ** -24;

/** Gives the root. `onLeaf` hears the way to each light: two bits for each level, from the lowest. */
export function packLightTree(
  heap: Heap,
  lights: readonly TreeLight[],
  onLeaf?: (light: TreeLight, trail: number) => void,
): number {
  const pack = (group: readonly TreeLight[], trail: number, level: number): number => {
    if (group.length === 1) {
      onLeaf?.(group[0], trail);
      return group[0].address + 1;
    }
    const node = heap.allocate(NODE.size);
    heap.bytes.fill(0, node, node + NODE.size);
    const mayBeUneven = group.length <= 4 ** (MAX_LEVELS - level - 1);
    const children = halves(group, mayBeUneven).flatMap((half) => halves(half, mayBeUneven));
    for (const [i, child] of children.entries()) {
      const reference = pack(child, trail + i * 4 ** level, level + 1);
      writeChild(heap, node + 4 * i, child);
      heap.words[(node + NODE.reference) / 4 + i] = reference;
    }
    return node;
  };
  return pack(lights, 0, 0);
}

/** The box around the lights that it has been given. It takes in each light on every level, and must be quick. */
class Extent {
  private readonly corners = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

  include({ center, half }: Box): void {
    this.widen(0, center.x, half.x);
    this.widen(1, center.y, half.y);
    this.widen(2, center.z, half.z);
  }

  get box(): Box {
    return boxAround(this.corners);
  }

  get diagonal(): number {
    const { corners } = this;
    return Math.hypot(corners[3] - corners[0], corners[4] - corners[1], corners[5] - corners[2]);
  }

  private widen(axis: number, center: number, half: number): void {
    const { corners } = this;
    if (center - half < corners[axis]) corners[axis] = center - half;
    if (center + half > corners[3 + axis]) corners[3 + axis] = center + half;
  }
}

function boundsOf(group: readonly TreeLight[]): Box {
  const extent = new Extent();
  for (const { bounds } of group) extent.include(bounds);
  return extent.box;
}

const ALONG: Readonly<Record<(typeof AXES)[number], (a: TreeLight, b: TreeLight) => number>> = {
  x: (a, b) => a.bounds.center.x - b.bounds.center.x,
  y: (a, b) => a.bounds.center.y - b.bounds.center.y,
  z: (a, b) => a.bounds.center.z - b.bounds.center.z,
};

/** Cuts across the longest side, where the halves' power times their size is least; or else in the middle of the list. */
function halves(group: readonly TreeLight[], mayBeUneven: boolean): (readonly TreeLight[])[] {
  if (group.length === 1) return [group];
  const { half } = boundsOf(group);
  const axis = AXES.reduce((longest, each) => (half[each] > half[longest] ? each : longest));
  const sorted = group.toSorted(ALONG[axis]);
  let cut = Math.ceil(group.length / 2);
  if (mayBeUneven && group.length > 2) {
    const [before, after] = [costsOfFirst(sorted), costsOfFirst(sorted.toReversed())];
    const cost = (count: number): number => before[count - 1] + after[group.length - count - 1];
    for (let count = 1; count < group.length; count++) if (cost(count) < cost(cut)) cut = count;
  }
  return [sorted.slice(0, cut), sorted.slice(cut)];
}

/** Of the first light, the first two, and so on. */
function costsOfFirst(lights: readonly TreeLight[]): number[] {
  const extent = new Extent();
  let power = 0;
  return lights.map(({ bounds, steady, fading }) => {
    power += steady + fading;
    extent.include(bounds);
    return power * extent.diagonal;
  });
}

function writeChild({ floats }: Heap, address: number, group: readonly TreeLight[]): void {
  const { center, half } = boundsOf(group);
  const write = (offset: number, value: number): void => {
    floats[(address + offset) / 4] = value;
  };
  const sum = (part: (light: TreeLight) => number): number =>
    group.reduce((previous, light) => previous + part(light), 0);
  for (const [i, axis] of AXES.entries()) {
    write(NODE.center + 16 * i, center[axis]);
    // Wider than any rounding, or a light just above a surface might seem to be below it.
    write(NODE.half + 16 * i, half[axis] + 2 ** -20 * (half[axis] + Math.abs(center[axis])));
  }
  const [steady, fading] = [sum((light) => light.steady), sum((light) => light.fading)];
  write(NODE.steady, steady);
  write(NODE.fading, fading);
  const rangeSquared = fading && sum((light) => light.fading * light.range ** 2) / fading;
  write(NODE.nearSquared, Math.max(NEAR_SHARE * dot(half, half), rangeSquared));
}

/** A point to be lit, and the side from which light counts. */
export interface Lit {
  readonly point: Vec3;
  readonly normal: Vec3;
  /** Where light counts from both sides. */
  readonly isTwoSided?: Mask;
}

export function litPoint({ surface, bsdf }: Receiver): Lit {
  return { point: departure(surface, "back"), normal: surface.normal, isTwoSided: bsdf.isTwoSided };
}

/** Of each child, for each lane at its own node. It is 0 only for a child that is wholly behind the surface. */
function importances(nodes: Ints, { point, normal, isTwoSided }: Lit): Four<Float> {
  const ofLane = (lane: Lane): Float => {
    const row = (offset: number): Float => loadLanes(nodes.lane(lane), offset);
    const rows = (offset: number): Vec3 => vec3(row(offset), row(offset + 16), row(offset + 32));
    const own = (value: Vec3): Vec3 => value.map((part) => part.broadcast(lane));
    const offset = rows(NODE.center).sub(own(point));
    const height = offset.dot(own(normal)).add(rows(NODE.half).dot(own(normal.abs())));
    const perSquare = offset.lengthSquared().max(row(NODE.nearSquared)).max(1e-30).reciprocal();
    const cosine = (isTwoSided?.broadcast(lane) ?? NO_LANES).select(float(1), height.mul(perSquare.sqrt()).clamp(0, 1));
    return row(NODE.fading).mul(perSquare).add(row(NODE.steady)).min(1e37).mul(cosine);
  };
  return transpose([ofLane(0), ofLane(1), ofLane(2), ofLane(3)]);
}

/** Where the lanes are on their way down. One that has arrived stays at its last node, which is safe to read. */
interface Descent {
  readonly node: Ints;
  readonly reference: Ints;
  readonly chance: Float;
}

/** Takes `lanes` from the root to a light. `choose` names a child by where the second, third and fourth's shares start. */
function descend<Way extends object>(
  root: Int,
  lit: Lit,
  lanes: Mask,
  way: Way,
  choose: (way: Way, starts: readonly Float[]) => Ints,
  advance: (way: Way, start: Float, share: Float) => Way,
): { light: Ints; chance: Float; way: Way } {
  const at = variable<Descent & { way: Way }>({
    node: ints(root),
    reference: ints(root),
    chance: float(1).where(lanes),
    way,
  });
  loop((done) => {
    const now = at.get();
    const going = now.reference.and(1).eq(0).and(now.chance.gt(0));
    done(going.none());
    const node = going.select(now.reference, now.node);
    const [a, b, c, d] = importances(node, lit);
    const total = a.add(b).add(c).add(d);
    const starts = [a, a.add(b), a.add(b).add(c)].map((sum) => sum.div(total));
    const child = choose(now.way, starts);
    const ofChild = (values: readonly Float[]): Float =>
      values.reduce((previous, value, i) => child.eq(i).select(value, previous));
    const start = ofChild([float(0), ...starts]);
    const share = ofChild([...starts, float(1)])
      .sub(start)
      .where(total.gt(0));
    at.setWhere(going, {
      node,
      reference: gather(node.add(child.shiftLeft(2)), NODE.reference),
      chance: now.chance.mul(share),
      way: advance(now.way, start, share),
    });
  });
  const end = at.get();
  return { light: end.reference.and(-2), chance: end.chance, way: end.way };
}

/** `light` means nothing where `chance` is 0. `spare` is what is left of the random number, from 0 up to 1. */
export function pickLight(
  root: Int,
  lit: Lit,
  lanes: Mask,
  random: Float,
): { light: Ints; chance: Float; spare: Float } {
  const { light, chance, way } = descend(
    root,
    lit,
    lanes,
    random,
    (number, starts) => starts.reduce((child, start) => child.add(ints(1).where(number.ge(start))), ints(0)),
    (number, start, share) => number.sub(start).div(share).min(BELOW_ONE),
  );
  return { light, chance, spare: way };
}

/** How likely `pickLight` is to pick the light at the end of this trail. */
export function chanceOfLight(root: Int, lit: Lit, lanes: Mask, trail: Ints): Float {
  return descend(
    root,
    lit,
    lanes,
    trail,
    (bits) => bits.and(3),
    (bits) => bits.shiftRight(2),
  ).chance;
}
