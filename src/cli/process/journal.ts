// What passes between the supervisor of `--timeout` and its children.
import type { BatchEntry } from "../../report/batch.js";

export type Verdict = "done" | "skipped" | "differs" | "failed";

/** What must outlive a child, by the path of each scene. */
export interface Journal {
  /** Of the scenes that have been reported. */
  readonly verdicts: Map<string, Verdict>;
  readonly reportEntries: Map<string, BatchEntry>;
  /** The files that a scene names, and those that it may write. */
  readonly inputs: Map<string, readonly string[]>;
  readonly outputs: Map<string, readonly string[]>;
  /** What was read from a pipe before its turn. */
  readonly pipedTexts: Map<string, Uint8Array[]>;
  /** The limit that it ran into, in seconds. */
  readonly timeouts: Map<string, number>;
}

/** A child's first message. */
export interface Handover {
  readonly journal: Journal;
  /** How long the command has run so far. */
  readonly seconds: number;
}

/** From a child. All but a temporary file's is acknowledged. */
export type Notice =
  | { readonly kind: "start"; readonly scene: string }
  | { readonly kind: "stop"; readonly scene: string }
  | { readonly kind: "record"; readonly table: keyof Journal; readonly scene: string; readonly value: unknown }
  | { readonly kind: "temporary"; readonly path: string };

/** In a child's environment: its supervisor's process number. */
export const SUPERVISOR_VARIABLE = "MINIRT_SUPERVISOR";
