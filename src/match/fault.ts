import type { Shape } from "../shapes/shape.js";

/** Whether a fault would fail an evaluation, or only departs from the subject. */
export type Severity = "fails" | "departs";

/** A bug that a picture shows. */
export interface Fault {
  /** Stable, such as "invisible-inside". A convention that departs from the subject gives its own name. */
  readonly kind: string;
  /** Absent where the fault is not of one shape. It has its `kind` and `line`. */
  readonly shape?: Shape;
  /** What is seen, as a clause with no capital and no full stop. It names the shape and its line. */
  readonly seen: string;
  /** The usual cause, in the same form. */
  readonly cause: string;
  readonly severity: Severity;
}
