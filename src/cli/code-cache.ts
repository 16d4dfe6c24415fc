// Compiling the command's JavaScript is a fifth of a short render, so the build keeps V8's bytecode beside it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";

export const BUNDLE_NAME = "command.cjs";

/** Bytecode is good only for the V8 that made it. Any other Node finds no such file, and compiles as usual. */
export const CACHE_NAME = `command-${process.versions.v8}-${process.platform}-${process.arch}.cache`;

const CHECKSUM_BYTES = 4;

/** V8 checks only the source's length, and aborts on damaged bytecode. */
const checksumOf = (source: Buffer, bytecode: Buffer): number => crc32(bytecode, crc32(source));

function readBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(file);
    const bytecode = cache.subarray(0, -CHECKSUM_BYTES);
    return cache.readUInt32LE(bytecode.length) === checksumOf(source, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the bundled command in `folder`. Gives the function that makes its cache, with all that has run by then. */
export function runBundle(folder: string, require: NodeJS.Require): () => Buffer {
  const filename = join(folder, BUNDLE_NAME);
  const source = readFileSync(filename);
  const cachedData = readBytecode(join(folder, CACHE_NAME), source);
  const script = new Script(`(function (require, __filename) {${source}\n})`, { filename, cachedData });
  script.runInThisContext()(require, filename);
  return () => {
    const [bytecode, checksum] = [script.createCachedData(), Buffer.alloc(CHECKSUM_BYTES)];
    checksum.writeUInt32LE(checksumOf(source, bytecode));
    return Buffer.concat([bytecode, checksum]);
  };
}
