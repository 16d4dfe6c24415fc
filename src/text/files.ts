import { closeSync, constants, createReadStream, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { getSystemErrorMap } from "node:util";
import { TextError } from "./lines.js";

const CHUNK_BYTES = 2 ** 18;

/** The content of a file or a pipe. Each chunk is good until the next is asked for. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  // Not blocking, a pipe that nobody writes to yet cannot make the process deaf to signals.
  const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  const stats = fstatSync(fd);
  if (stats.isFIFO() || stats.isSocket()) {
    const { Socket } = await import("node:net");
    yield* new Socket({ fd, readable: true, writable: false });
    return;
  }
  try {
    if (stats.isDirectory()) throw new TextError("this is a folder, not a file");
    if (!stats.isFile()) yield* createReadStream(path);
    else {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, stats.size + 4096));
      for (let length = readSync(fd, buffer); length > 0; length = readSync(fd, buffer)) {
        yield buffer.subarray(0, length);
        if (length === buffer.length) await nextTurn();
      }
    }
  } finally {
    closeSync(fd);
  }
}

/** The operating system's words for an error of its own, such as "permission denied". */
export function systemReason(error: unknown): string | undefined {
  if (!(error instanceof Error && "errno" in error && typeof error.errno === "number")) return undefined;
  if ("code" in error && error.code === "EISDIR") return "it is a folder";
  return getSystemErrorMap().get(error.errno)?.[1] ?? error.message;
}

/** Such as "EEXIST". */
export function systemCode(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

export function statIfThere(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** This folder and each one above it. */
export function foldersFrom(folder: string): string[] {
  const here = resolve(folder);
  return here === dirname(here) ? [here] : [here, ...foldersFrom(dirname(here))];
}
