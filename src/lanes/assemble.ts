import { type Bytes, I32, unsigned, V128, type ValueType } from "./encoding.js";
import type { Instruction, Recording } from "./recorder.js";

const LOCAL_GET = 0x20;
const LOCAL_SET = 0x21;

/** Turns a recording into code. Dropping dead values and reusing locals keeps V8's compilers quick. */
export function assemble({ instructions, locals: declared }: Recording): { code: Bytes; locals: ValueType[] } {
  const lastUse = findLastUses(instructions);
  const locals = [...declared];
  const free: Record<ValueType, number[]> = { [I32]: [], [V128]: [] };
  const expiring: number[][] = [];
  const localOf: number[] = [];
  const code: number[] = [];

  for (const { inputs, position, role, type, code: operation } of instructions) {
    const isLive = role === "effect" || lastUse[position] > 0;
    if (isLive) {
      for (const input of inputs) {
        if (input.role === "constant") code.push(...input.code);
        else code.push(LOCAL_GET, ...unsigned(localOf[input.position]));
      }
      code.push(...operation);
    }
    for (const local of expiring[position] ?? []) free[locals[local]].push(local);
    if (!isLive || type === undefined) continue;
    const local = free[type].pop() ?? locals.push(type) - 1;
    localOf[position] = local;
    expiring[lastUse[position]] ??= [];
    expiring[lastUse[position]].push(local);
    code.push(LOCAL_SET, ...unsigned(local));
  }
  return { code, locals };
}

/** For each instruction, the position after which its value is no longer needed; 0 where it never is. */
function findLastUses(instructions: readonly Instruction[]): Int32Array {
  const lastUse = new Int32Array(instructions.length);
  for (const user of instructions.toReversed()) {
    if (user.role === "pure" && lastUse[user.position] === 0) continue;
    for (const input of user.inputs) {
      if (input.role === "constant") continue;
      let needed = user.position;
      // A value from outside a loop must survive all of its turns.
      for (let block = user.block; block && block !== input.block; block = block.parent) {
        if (block.isLoop) needed = block.end ?? needed;
      }
      lastUse[input.position] = Math.max(lastUse[input.position], needed);
    }
  }
  return lastUse;
}
