import { simd, V128 } from "./encoding.js";
import { SIMD } from "./opcodes.js";
import { constant, type Instruction, pure } from "./recorder.js";

/** The result of one instruction. */
export abstract class Value {
  constructor(readonly source: Instruction) {}

  /** Another value of this class. */
  like(source: Instruction): this {
    return new (this.constructor as new (source: Instruction) => this)(source);
  }
}

export type Lane = 0 | 1 | 2 | 3;
export const LANES: readonly Lane[] = [0, 1, 2, 3];

/** Where each lane of two values lies among their 32 bytes. */
const BYTES_OF = [0, 4, 8, 12, 16, 20, 24, 28].map((first) => [first, first + 1, first + 2, first + 3]);

/** Four 32-bit lanes. */
export abstract class Wide extends Value {
  /** Lanes picked by number: 0-3 from this value, 4-7 from `other`. */
  shuffle(lanes: readonly [number, number, number, number], other: this = this): this {
    const code = simd(SIMD["i8x16.shuffle"]).concat(
      BYTES_OF[lanes[0]],
      BYTES_OF[lanes[1]],
      BYTES_OF[lanes[2]],
      BYTES_OF[lanes[3]],
    );
    return this.like(pure(V128, code, this.source, other.source));
  }

  /** One lane, copied to all four. */
  broadcast(lane: Lane): this {
    return this.shuffle([lane, lane, lane, lane]);
  }

  /** Zero in the lanes where `mask` is false. */
  where(mask: Wide): this {
    return this.like(wide(SIMD["v128.and"], this, mask));
  }
}

/** A SIMD instruction on one or two operands. */
export function wide(opcode: number, first: Value, second?: Value): Instruction {
  return second ? pure(V128, simd(opcode), first.source, second.source) : pure(V128, simd(opcode), first.source);
}

export function wideConstant(lanes: Float32Array | Int32Array): Instruction {
  return constant(V128, [...simd(SIMD["v128.const"]), ...new Uint8Array(lanes.buffer)]);
}

/** Values, in records of any depth: what a variable holds and a subroutine takes and returns. */
export type Bundle = object;

/** A copy of `bundle` with each value replaced, always in the same order. `twin` is walked alongside. */
export function mapValues<T extends Bundle>(
  bundle: T,
  change: (value: Value, twin: Value) => Instruction,
  twin: T = bundle,
): T {
  if (bundle instanceof Value) return bundle.like(change(bundle, twin as Bundle as Value));
  const copy: Record<string, Bundle> = Object.create(Object.getPrototypeOf(bundle));
  const [parts, twins] = [bundle, twin] as Record<string, Bundle>[];
  for (const key in parts) copy[key] = mapValues(parts[key], change, twins[key]);
  return copy as T;
}

/** The values of `bundle`, in the order of `template`'s. */
export function listValues<T extends Bundle>(
  bundle: T,
  template: T = bundle,
  sources: Instruction[] = [],
): Instruction[] {
  if (bundle instanceof Value) sources.push(bundle.source);
  else for (const key in template) listValues(bundle[key] as Bundle, template[key] as Bundle, sources);
  return sources;
}
