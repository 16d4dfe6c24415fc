// The WebAssembly binary format, as far as we use it.

export const I32 = 0x7f;
export const V128 = 0x7b;
export type ValueType = typeof I32 | typeof V128;
export type Bytes = readonly number[];

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

const SIMD_OPCODES: Bytes[] = [];

export function simd(opcode: number): Bytes {
  SIMD_OPCODES[opcode] ??= [0xfd, ...unsigned(opcode)];
  return SIMD_OPCODES[opcode];
}

export interface EncodedFunction {
  readonly name: string;
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
  readonly locals: readonly ValueType[];
  readonly code: Uint8Array;
}

const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const list = (items: readonly Bytes[]): Bytes => unsigned(items.length).concat(...items);
const name = (text: string): Bytes => sized([...Buffer.from(text)]);
const section = (id: number, content: Bytes): Bytes => [id].concat(sized(content));

/** The bodies are nearly all of a module, so they are joined as bytes, not as lists of numbers. */
function codeSection(functions: readonly EncodedFunction[]): Uint8Array[] {
  const bodies = functions.flatMap(({ locals, code }) => {
    const declarations = list(locals.map((type) => [1, type]));
    return [new Uint8Array(unsigned(declarations.length + code.length).concat(declarations)), code];
  });
  const count = unsigned(functions.length);
  const size = bodies.reduce((sum, { length }) => sum + length, count.length);
  return [Uint8Array.of(10, ...unsigned(size), ...count), ...bodies];
}

/** A module that imports the shared memory `env.memory`, has an i32 and a v128 global, and exports every function. */
export function encodeModule(functions: readonly EncodedFunction[]): Uint8Array<ArrayBuffer> {
  const sharedMemory = [0x02, 0x03, 0, ...unsigned(MAX_PAGES)];
  const globals = [
    [I32, 0x01, 0x41, 0, 0x0b],
    [V128, 0x01, ...simd(0x0c), ...Array(16).fill(0), 0x0b],
  ];
  const signatures = functions.map((f) => [0x60, ...sized(f.parameters), ...sized(f.results)]);
  const head = new Uint8Array(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, list(signatures)),
      section(2, list([[...name("env"), ...name("memory"), ...sharedMemory]])),
      section(3, list(functions.map((_, index) => unsigned(index)))),
      section(6, list(globals)),
      section(7, list(functions.map((f, index) => [...name(f.name), 0x00, ...unsigned(index)]))),
    ),
  );
  return Buffer.concat([head, ...codeSection(functions)]);
}
