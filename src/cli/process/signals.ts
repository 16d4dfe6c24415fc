// Ctrl-C, SIGTERM and SIGHUP. A handler tidies up and gives the exit code, but runs only between pieces of JavaScript.
// So while the main thread may be busy for long, there is none, and the system ends the process at once.
import { setImmediate as nextTurn } from "node:timers/promises";
import { EXIT } from "../errors.js";

/** What a shell reports for a process that SIGHUP has ended. */
const HUNG_UP = 129;
const CODES = { SIGINT: EXIT.interrupted, SIGTERM: EXIT.terminated, SIGHUP: HUNG_UP };
const SIGNALS = Object.keys(CODES) as (keyof typeof CODES)[];

let isHandling = false;
const chores = new Set<() => void>();

function end(signal: keyof typeof CODES): never {
  // Node aborts if it exits in order and cannot reset its terminal. So after a hang-up, the signal ends the process.
  if (signal === "SIGHUP" && process.platform !== "win32") {
    doChores();
    process.off(signal, end);
    process.kill(process.pid, signal);
  }
  process.exit(CODES[signal]);
}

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
  if (chores.size > 0) return;
  for (const signal of SIGNALS) process.off(signal, end);
  isHandling = false;
}

// The latest first: a program is stopped before the file that it writes is removed.
function doChores(): void {
  for (const chore of [...chores].reverse()) if (chores.delete(chore)) chore();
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
