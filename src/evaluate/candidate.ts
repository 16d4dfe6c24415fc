// The program under evaluation, and what is known of its ways.
import type { Finding } from "./check.js";
import { type Ending, Run, type TidyOnExit } from "./run.js";
import type { Screen } from "./screen.js";
import { type Pace, type Sight, type Watching, watch } from "./watch.js";

/** How much longer a second look waits, before an accusation rests on what was not seen. */
export const SECOND_LOOK = 3;

/** What came of one run. */
export interface Outcome extends Sight {
  /** The arguments after the program's own. */
  readonly words: readonly string[];
  readonly command: string;
  readonly output: string;
  readonly ending?: Ending;
  readonly crash?: string;
}

export function shellLine(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

export function crashFinding(crash: string, cause: string): Finding {
  return { verdict: "fails", kind: "crash", happened: `it crashed with ${crash}`, cause };
}

export class Candidate {
  pace: Pace | undefined;

  constructor(
    /** The program and its own arguments. */
    readonly words: readonly string[],
    readonly screen: Screen,
    readonly limitSeconds: number,
    private readonly tidyOnExit: TidyOnExit,
  ) {}

  /** Starts it with these further arguments, under `wrapper` if there is one, and ends it after `use`. */
  async running<Result>(
    more: readonly string[],
    use: (run: Run) => Promise<Result>,
    wrapper: readonly string[] = [],
  ): Promise<Result> {
    const run = await Run.start([...wrapper, ...this.words, ...more], this.screen.env, this.tidyOnExit);
    try {
      return await use(run);
    } finally {
      await run.end();
    }
  }

  watch(run: Run, options: Partial<Watching> = {}): Promise<Sight> {
    return watch(run, { display: this.screen.display, limitSeconds: this.limitSeconds, pace: this.pace, ...options });
  }

  commandFor(more: readonly string[]): string {
    return shellLine([...this.words, ...more]);
  }

  try(more: readonly string[], options?: Partial<Watching>): Promise<Outcome> {
    return this.running(more, async (run) => {
      const sight = await this.watch(run, options);
      return {
        ...sight,
        words: more,
        command: this.commandFor(more),
        output: run.output,
        ending: run.ending,
        crash: run.crash,
      };
    });
  }
}
