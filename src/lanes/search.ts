import { loop, variable } from "./control.js";
import { type Float, floatFromBits } from "./float.js";
import type { Int } from "./int.js";
import { type Ints, ints } from "./ints.js";
import { gather } from "./memory.js";

/**
 * For each lane, the address of the first of `count` rising f32, `stride` bytes apart, that is above `value`; the last
 * one's if none is.
 */
export function firstAbove(start: Int, count: Int, stride: number, value: Float): Ints {
  const range = variable({ first: ints(start), length: count });
  loop((done) => {
    const { first, length } = range.get();
    done(length.lt(2));
    const half = length.shiftRight(1);
    const isLater = floatFromBits(gather(first.add(half.sub(1).mul(stride)))).le(value);
    range.set({ first: first.add(ints(half.mul(stride)).where(isLater)), length: length.sub(half) });
  });
  return range.get().first;
}
