import { block, type Jump, loop, type Variable, variable, when } from "../../lanes/control.js";
import { type Float, float } from "../../lanes/float.js";
import { type Int, int } from "../../lanes/int.js";
import { maskFromBits } from "../../lanes/ints.js";
import type { Mask } from "../../lanes/mask.js";
import { loadFloat, loadInt, storeInt, storeLanes } from "../../lanes/memory.js";
import type { Ray } from "../../shapes/geometry.js";
import { Beam } from "./beam.js";
import { NODE } from "./node.js";

export interface Walk {
  readonly root: Int;
  readonly ray: Ray;
  readonly lanes: Mask;
  /** How far each ray still looks. `visit` may lower it, and a ray is finished once it is negative. */
  readonly reach: Variable<Float>;
  /** Nearer boxes first. Shadow rays take any hit, and need not pay for that. */
  readonly isOrdered: boolean;
  /** The address of room for a stack. */
  readonly room: Int;
  readonly visit: (leaf: Int, lanes: Mask) => void;
}

/** A beam that takes more steps is much wider than what it passes, and its rays do better alone. */
const BEAM_STEPS = 64;

/** A box that waits its turn. */
const ENTRY = { reference: 0, distance: 4, size: 8 } as const;

/** Visits every leaf that one of the rays may meet: with all of them in one beam if that works, else one by one. */
export function walkTree(walk: Walk): void {
  const pending = variable(walk.lanes.bits());
  const isTogether = variable(int(1));
  loop((done, again) => {
    const waiting = pending.get();
    done(waiting.not());
    const group = isTogether.get().select(waiting, waiting.xor(waiting.withoutLowestBit()));
    isTogether.set(int(0));
    const lanes = maskFromBits(group);
    const beam = new Beam(walk.ray, lanes);
    again(beam.isTorn);
    walkBeam(walk, beam, lanes, group.withoutLowestBit().select(BEAM_STEPS, -1), again);
    pending.set(waiting.xor(group));
  });
}

function walkBeam(walk: Walk, beam: Beam, lanes: Mask, steps: Int, giveUp: Jump): void {
  const farthest = (): Float => lanes.select(walk.reach.get(), float(-1)).maxLane();
  const reach = variable(farthest());
  const stepsLeft = variable(steps);
  const current = variable(walk.root);
  const bottom = walk.room.add(16);
  const top = variable(bottom);
  loop((finish, next) => {
    stepsLeft.update((left) => left.sub(1));
    giveUp(stepsLeft.get().not());
    const reference = current.get();
    when(
      reference.and(1),
      () => {
        walk.visit(reference.sub(1), lanes);
        reach.set(farthest());
        if (!walk.isOrdered) finish(reach.get().lt(0).any());
      },
      () =>
        block((missed) => {
          const { hits, entries } = beam.test(reference, reach.get());
          missed(hits.not());
          current.set(loadInt(reference.add(hits.lowestBit().mul(4)), NODE.children));
          next(hits.withoutLowestBit().not());
          if (walk.isOrdered) storeLanes(walk.room, 0, entries);
          deferOthers(walk, reference, hits, current, top);
          next();
        }),
    );
    loop((found) => {
      finish(top.get().eq(bottom));
      top.update((address) => address.sub(ENTRY.size));
      current.set(loadInt(top.get(), ENTRY.reference));
      found(walk.isOrdered ? loadFloat(top.get(), ENTRY.distance).le(reach.get()).any() : undefined);
    });
  });
}

/** Of several children that were hit, leaves one in `current`, the nearest if order matters, and stacks the rest. */
function deferOthers(
  { isOrdered, room }: Walk,
  node: Int,
  hits: Int,
  current: Variable<Int>,
  top: Variable<Int>,
): void {
  // Distances are not negative, so their bits compare as whole numbers.
  const nearest = variable(isOrdered ? loadInt(room.add(hits.lowestBit().mul(4))) : int(0));
  const others = variable(hits.withoutLowestBit());
  loop((done) => {
    const offset = others.get().lowestBit().mul(4);
    const child = loadInt(node.add(offset), NODE.children);
    if (isOrdered) {
      const distance = loadInt(room.add(offset));
      const isNearer = distance.lt(nearest.get());
      storeInt(top.get(), ENTRY.reference, isNearer.select(current.get(), child));
      storeInt(top.get(), ENTRY.distance, isNearer.select(nearest.get(), distance));
      current.set(isNearer.select(child, current.get()));
      nearest.set(isNearer.select(distance, nearest.get()));
    } else {
      storeInt(top.get(), ENTRY.reference, child);
    }
    top.update((address) => address.add(ENTRY.size));
    others.update((bits) => bits.withoutLowestBit());
    done(others.get().not());
  });
}
