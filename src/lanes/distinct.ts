import { loop, variable, when } from "./control.js";
import type { Int } from "./int.js";
import type { Ints } from "./ints.js";
import type { Mask } from "./mask.js";
import { loadBundle, storeBundle } from "./stack.js";
import type { Bundle } from "./value.js";

/**
 * Lets code for one key serve lanes that hold different ones: calls `compute` once for each distinct row of `keys`,
 * and gives each lane its own key's result. Mostly that is one call. At least one of `lanes` must be true.
 * Earlier results wait at the address `room`: carried round the loop, they would be spilled before the first call too.
 */
export function perDistinct<T extends Bundle>(
  lanes: Mask,
  keys: readonly Ints[],
  blank: T,
  room: Int,
  compute: (key: Int[], same: Mask) => T,
): T {
  const result = variable(blank);
  const pending = variable(lanes);
  loop((done) => {
    const waiting = pending.get();
    const leader = waiting.bits().lowestBit();
    const shared = keys.map((key) => key.broadcastLane(leader));
    const same = keys.reduce((mask, key, i) => mask.and(key.eq(shared[i])), waiting);
    const computed = compute(
      shared.map((key) => key.lane(0)),
      same,
    );
    when(
      waiting.bits().eq(lanes.bits()),
      () => result.set(computed),
      () => result.set(same.select(computed, loadBundle(room, blank))),
    );
    pending.set(waiting.andNot(same));
    done(pending.get().none());
    storeBundle(room, result.get(), blank);
  });
  return result.get();
}
