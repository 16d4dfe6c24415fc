// Ctrl-C and SIGTERM. A handler gives the exit code and tidies up, but can run only between two pieces of JavaScript.
// So while the main thread may be busy for long, there is none, and the system ends the process at once.
import { setImmediate as nextTurn } from "node:timers/promises";
import { EXIT } from "./errors.js";

const CODES = { SIGINT: EXIT.interrupted, SIGTERM: EXIT.terminated };
const SIGNALS = Object.keys(CODES) as (keyof typeof CODES)[];

let isHandling = false;
const chores = new Set<() => void>();

const end = (signal: keyof typeof CODES): never => process.exit(CODES[signal]);

/** For as long as there is something to tidy up, or nothing to do but wait. */
export function handleSignals(): void {
  if (!isHandling) for (const signal of SIGNALS) process.on(signal, end);
  isHandling = true;
}

/** Before work of any length on the main thread. It lasts until `handleSignals`. */
export async function leaveSignalsToSystem(): Promise<void> {
  // The system does not end a container's first process.
  if (!isHandling || process.pid === 1 || chores.size > 0) return;
  // A signal that has already been caught would be lost; the second turn is sure to come after a poll for it.
  await nextTurn();
  await nextTurn();
  for (const signal of SIGNALS) process.off(signal, end);
  isHandling = false;
}

// The latest first: a program is stopped before the file that it writes is removed.
function doChores(): void {
  for (const chore of [...chores].reverse()) chore();
}

/** Does `chore` if the process ends before the returned function is called. Until then, signals stay handled. */
export function tidyOnExit(chore: () => void): () => void {
  handleSignals();
  if (chores.size === 0) process.on("exit", doChores);
  chores.add(chore);
  return () => {
    chores.delete(chore);
    if (chores.size === 0) process.off("exit", doChores);
  };
}
