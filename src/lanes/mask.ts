import { I32, simd, V128 } from "./encoding.js";
import { Int } from "./int.js";
import { SIMD } from "./opcodes.js";
import { pure } from "./recorder.js";
import { type Bundle, mapValues, Wide, wide, wideConstant } from "./value.js";

/** True or false in each of four lanes. */
export class Mask extends Wide {
  and(other: Mask): Mask {
    return new Mask(wide(SIMD["v128.and"], this, other));
  }
  andNot(other: Mask): Mask {
    return new Mask(wide(SIMD["v128.andnot"], this, other));
  }
  or(other: Mask): Mask {
    return new Mask(wide(SIMD["v128.or"], this, other));
  }
  not(): Mask {
    return new Mask(wide(SIMD["v128.not"], this));
  }

  /** Bit n is set where lane n is true. */
  bits(): Int {
    return new Int(pure(I32, simd(SIMD["i32x4.bitmask"]), this.source));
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
    if (this === ALL_LANES || this === NO_LANES) return this === ALL_LANES ? ifTrue : ifFalse;
    return mapValues(
      ifTrue,
      (a, b) => pure(V128, simd(SIMD["v128.bitselect"]), a.source, b.source, this.source),
      ifFalse,
    );
  }
}

export const ALL_LANES: Mask = new Mask(wideConstant(new Int32Array(4).fill(-1)));
export const NO_LANES: Mask = new Mask(wideConstant(new Int32Array(4)));

/** Bit n is set where any lane of the nth mask is. */
export function anyOfEach([a, b, c, d]: readonly Mask[]): Int {
  const narrow = (opcode: number, low: Mask, high: Mask): Mask => new Mask(wide(opcode, low, high));
  const packed = narrow(
    SIMD["i8x16.narrow_i16x8_s"],
    narrow(SIMD["i16x8.narrow_i32x4_s"], a, b),
    narrow(SIMD["i16x8.narrow_i32x4_s"], c, d),
  );
  return new Mask(wide(SIMD["i32x4.eq"], packed, NO_LANES)).bits().xor(0b1111);
}
