import type { Frame } from "./frames.js";
import type { Bug } from "./replica/bugs.js";
import type { Habits } from "./styles.js";

/** One guess at how a screenshot came about. */
export interface Hypothesis {
  readonly conventions: Habits;
  /** Only a replica draws these. */
  readonly bugs?: readonly Bug[];
  /** From 0. */
  readonly camera: number;
  readonly frame: Frame;
}
