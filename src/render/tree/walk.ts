import { block, loop, type Variable, variable, when } from "../../lanes/control.js";
import { type Float, float, transpose } from "../../lanes/float.js";
import { type Int, int } from "../../lanes/int.js";
import { anyOfEach, type Mask } from "../../lanes/mask.js";
import { loadFloat, loadInt, loadVec3, storeInt, storeLanes } from "../../lanes/memory.js";
import { settle } from "../../lanes/settle.js";
import { vec3 } from "../../lanes/vec3.js";
import type { Ray } from "../../shapes/geometry.js";
import { CHILD, PADDING } from "./node.js";

export interface Walk {
  /** A node, a leaf, or 0. */
  readonly root: Int;
  readonly ray: Ray;
  /** How far each ray still looks; negative for one that is finished or takes no part. `visit` may lower it. */
  readonly reach: Variable<Float>;
  /** Nearer boxes first. Shadow rays take any hit, and need not pay for that. */
  readonly isOrdered: boolean;
  /**
   * Boxes are padded by the size of their coordinates. In the scene's tree that is their distance from the camera, but
   * a mesh's tree must also allow for the rounding of a long way there.
   */
  readonly startsFarAway: boolean;
  /** The address of room for a stack. */
  readonly room: Int;
  /** The address where the leaf that finished the last such walk is kept, to be tried first: shadows come in patches. */
  readonly lastBlocker?: Int;
  readonly visit: (leaf: Int) => void;
}

/** A box that waits its turn. */
const ENTRY = { reference: 0, distance: 4, size: 8 } as const;

/** Visits every leaf whose box one of the four rays meets. */
export function walkTree(walk: Walk): void {
  when(walk.root, () => walkFromRoot(walk));
}

function walkFromRoot(walk: Walk): void {
  const { ray, reach, isOrdered, lastBlocker } = walk;
  const speed = ray.direction.abs().map((part) => part.max(1e-25).reciprocal());
  const slowness = vec3(
    speed.x.timesSignOf(ray.direction.x),
    speed.y.timesSignOf(ray.direction.y),
    speed.z.timesSignOf(ray.direction.z),
  );
  settle({ speed, slowness });
  const meet = (node: Int, child: number): { hits: Mask; entry: Float } => {
    const middle = loadVec3(node, child * CHILD.size + CHILD.center)
      .sub(ray.origin)
      .mul(slowness);
    const half = loadVec3(node, child * CHILD.size + CHILD.half).mul(speed);
    const [near, far] = [middle.sub(half), middle.add(half)];
    const entry = near.x.max(near.y).max(near.z.max(0));
    return {
      hits: settle(
        (walk.startsFarAway ? entry.mul(1 - PADDING) : entry).le(far.x.min(far.y).min(far.z.min(reach.get()))),
      ),
      entry,
    };
  };
  const current = variable(walk.root);
  const bottom = walk.room.add(16);
  const top = variable(bottom);
  if (lastBlocker) {
    when(loadInt(lastBlocker).and(walk.root.xor(1)).and(1), () => {
      storeInt(bottom, ENTRY.reference, walk.root);
      top.set(bottom.add(ENTRY.size));
      current.set(loadInt(lastBlocker));
      storeInt(lastBlocker, 0, 0);
    });
  }
  loop((finish, next) => {
    const reference = current.get();
    when(
      reference.and(1),
      () => {
        walk.visit(reference.sub(1));
        if (isOrdered) return;
        when(reach.get().ge(0).none(), () => {
          if (lastBlocker) storeInt(lastBlocker, 0, reference);
          finish();
        });
      },
      () =>
        block((missed) => {
          const met = [0, 1, 2, 3].map((child) => meet(reference, child));
          const hits = anyOfEach(met.map((each) => each.hits));
          missed(hits.not());
          current.set(loadInt(reference.add(hits.lowestBit().mul(CHILD.size)), CHILD.reference));
          next(hits.withoutLowestBit().not());
          if (isOrdered) {
            const [a, b, c, d] = met.map((each) => each.entry.orNaN(each.hits));
            storeLanes(
              walk.room,
              0,
              transpose([a, b, c, d])
                .reduce((least, row) => least.min(row), float(Infinity))
                .abs(),
            );
          }
          deferOthers(walk, reference, hits, current, top);
          next();
        }),
    );
    loop((found) => {
      finish(top.get().eq(bottom));
      top.update((address) => address.sub(ENTRY.size));
      current.set(loadInt(top.get(), ENTRY.reference));
      found(
        isOrdered
          ? loadFloat(top.get(), ENTRY.distance)
              .mul(1 - PADDING)
              .le(reach.get())
              .any()
          : undefined,
      );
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
    const index = others.get().lowestBit();
    const child = loadInt(node.add(index.mul(CHILD.size)), CHILD.reference);
    if (isOrdered) {
      const distance = loadInt(room.add(index.mul(4)));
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
