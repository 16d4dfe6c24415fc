import { I32, simd, V128 } from "./encoding.js";
import { Int } from "./int.js";
import { pure } from "./recorder.js";
import { type Bundle, mapValues, Wide, wide, wideConstant } from "./value.js";

/** True or false in each of four lanes. */
export class Mask extends Wide {
  and(other: Mask): Mask {
    return new Mask(wide(0x4e, this, other));
  }
  andNot(other: Mask): Mask {
    return new Mask(wide(0x4f, this, other));
  }
  or(other: Mask): Mask {
    return new Mask(wide(0x50, this, other));
  }
  not(): Mask {
    return new Mask(wide(0x4d, this));
  }

  /** Bit n is set where lane n is true. */
  bits(): Int {
    return new Int(pure(I32, simd(0xa4), this.source));
  }

  any(): Int {
    return this.bits().ne(0);
  }
  all(): Int {
    return this.bits().eq(0b1111);
  }
  none(): Int {
    return this.bits().not();
  }

  select<T extends Bundle>(ifTrue: T, ifFalse: T): T {
    return mapValues(ifTrue, (a, b) => pure(V128, simd(0x52), a.source, b.source, this.source), ifFalse);
  }
}

export const ALL_LANES: Mask = new Mask(wideConstant(new Int32Array(4).fill(-1)));
export const NO_LANES: Mask = new Mask(wideConstant(new Int32Array(4)));

/** Bit n is set where any lane of the nth mask is. */
export function anyOfEach([a, b, c, d]: readonly Mask[]): Int {
  const narrow = (opcode: number, low: Mask, high: Mask): Mask => new Mask(wide(opcode, low, high));
  const packed = narrow(0x65, narrow(0x85, a, b), narrow(0x85, c, d));
  return new Mask(wide(0x37, packed, NO_LANES)).bits().xor(0b1111);
}
