import { I32, signed } from "./encoding.js";
import { constant, pure } from "./recorder.js";
import { Value } from "./value.js";

export type IntLike = Int | number;

const constants = new Map<number, Int>();

export function int(value: IntLike): Int {
  if (value instanceof Int) return value;
  const known = constants.get(value) ?? new Int(constant(I32, [0x41].concat(signed(value | 0))));
  constants.set(value, known);
  return known;
}

/** One unsigned 32-bit number for all lanes: an address, a count, or a condition (true unless 0). */
export class Int extends Value {
  add(other: IntLike): Int {
    return this.binary(0x6a, other);
  }
  sub(other: IntLike): Int {
    return this.binary(0x6b, other);
  }
  mul(other: IntLike): Int {
    return this.binary(0x6c, other);
  }
  div(other: IntLike): Int {
    return this.binary(0x6e, other);
  }
  mod(other: IntLike): Int {
    return this.binary(0x70, other);
  }
  and(other: IntLike): Int {
    return this.binary(0x71, other);
  }
  or(other: IntLike): Int {
    return this.binary(0x72, other);
  }
  xor(other: IntLike): Int {
    return this.binary(0x73, other);
  }
  shiftLeft(bits: IntLike): Int {
    return this.binary(0x74, bits);
  }
  shiftRight(bits: IntLike): Int {
    return this.binary(0x76, bits);
  }
  eq(other: IntLike): Int {
    return this.binary(0x46, other);
  }
  ne(other: IntLike): Int {
    return this.binary(0x47, other);
  }
  lt(other: IntLike): Int {
    return this.binary(0x49, other);
  }
  gt(other: IntLike): Int {
    return this.binary(0x4b, other);
  }
  min(other: IntLike): Int {
    return this.lt(other).select(this, int(other));
  }

  not(): Int {
    return new Int(pure(I32, [0x45], this.source));
  }

  /** The position of the lowest bit that is set. */
  lowestBit(): Int {
    return new Int(pure(I32, [0x68], this.source));
  }

  bitCount(): Int {
    return new Int(pure(I32, [0x69], this.source));
  }

  withoutLowestBit(): Int {
    return this.and(this.sub(1));
  }

  select(ifTrue: IntLike, ifFalse: IntLike): Int {
    return new Int(pure(I32, [0x1b], int(ifTrue).source, int(ifFalse).source, this.source));
  }

  private binary(opcode: number, other: IntLike): Int {
    return new Int(pure(I32, [opcode], this.source, int(other).source));
  }
}
