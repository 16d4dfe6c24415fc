/** Why a picture is of no use, and what would mend that. */
export interface Cause {
  readonly reason: string;
  readonly hints: readonly string[];
}

export function cause(reason: string, ...hints: string[]): Cause {
  return { reason, hints };
}
