// Values do no arithmetic: each operation appends an instruction to the function that is being recorded.
import type { Bytes, ValueType } from "./encoding.js";

export interface Instruction {
  readonly code: Bytes;
  readonly inputs: readonly Instruction[];
  readonly type: ValueType | undefined;
  /** Pure instructions are dropped where nothing uses them. Constants belong to no function. */
  readonly role: "pure" | "effect" | "constant";
  readonly position: number;
  readonly block: Block | undefined;
}

export interface Block {
  readonly parent: Block | undefined;
  readonly depth: number;
  readonly isLoop: boolean;
  /** The position of its last instruction, known once it is closed. */
  end: number | undefined;
}

export interface Recording {
  readonly instructions: Instruction[];
  /** The types of the parameters, then of the variables. */
  readonly locals: ValueType[];
  block: Block;
}

let active: Recording | undefined;

export function recording(): Recording {
  if (!active) throw new Error("lane values can only be used while a function is being written");
  return active;
}

export function record(body: () => void): Recording {
  const outer = active;
  const started: Recording = {
    instructions: [],
    locals: [],
    block: { parent: undefined, depth: 0, isLoop: false, end: undefined },
  };
  active = started;
  try {
    body();
  } finally {
    active = outer;
  }
  return started;
}

function append(
  role: Instruction["role"],
  type: ValueType | undefined,
  code: Bytes,
  inputs: Instruction[],
): Instruction {
  const { instructions, block } = recording();
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    if (input.role === "constant" || (input.block?.end === undefined && instructions[input.position] === input))
      continue;
    throw new Error("a value is used outside the block that computed it; keep it in a variable");
  }
  const instruction = { code, inputs, type, role, position: instructions.length, block };
  instructions.push(instruction);
  return instruction;
}

export function pure(type: ValueType, code: Bytes, ...inputs: Instruction[]): Instruction {
  return append("pure", type, code, inputs);
}

export function effect(type: ValueType | undefined, code: Bytes, ...inputs: Instruction[]): Instruction {
  return append("effect", type, code, inputs);
}

export function constant(type: ValueType, code: Bytes): Instruction {
  return { code, inputs: [], type, role: "constant", position: -1, block: undefined };
}

/** Records `body` inside a WebAssembly block whose opening instruction has just been appended. */
export function nested(isLoop: boolean, body: (block: Block) => void): void {
  const current = recording();
  const parent = current.block;
  const block: Block = { parent, depth: parent.depth + 1, isLoop, end: undefined };
  current.block = block;
  body(block);
  block.end = current.instructions.length;
  current.block = parent;
}
