import type { ConventionValues } from "./conventions/table.js";
import type { World } from "./world.js";

/** How a World came from its file. It explains a picture, and never changes one. */
export interface Provenance {
  /** The scene before its conventions. */
  readonly written: World;
  /** Absent for a kind of file that has none. */
  readonly conventions?: ConventionValues;
  /** The lines that `--lenient` skipped. */
  readonly skippedLines: readonly number[];
}
