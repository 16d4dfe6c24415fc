// `--timeout`, as the command sees it. It runs in a child process, which supervisor.ts kills when a scene's time is up.
// The next child runs the same command line, and learns from the journal what is already done.
import { Failure } from "../errors.js";
import type { Flags } from "../options/flags.js";
import { type Handover, type Journal, type Notice, SUPERVISOR_VARIABLE } from "./journal.js";

export class TimeoutError extends Failure {
  constructor(readonly seconds: number) {
    super(`the scene took longer than the ${seconds} s that --timeout allows`);
  }
}

/** Only in a child. */
let handover: Handover | undefined;

const nextMessage = (): Promise<unknown> => new Promise((resolve) => process.once("message", resolve));

async function tell(notice: Notice): Promise<void> {
  if (!handover) return;
  process.send?.(notice);
  await nextMessage();
}

/** Runs a command that puts the work for each scene through `timed`, and gives its exit code. */
export async function withTimeLimit({ timeout }: Flags, command: () => Promise<number>): Promise<number> {
  if (timeout === undefined) return command();
  const { supervise, endWithSupervisor } = await import("./supervisor.js");
  if (process.env[SUPERVISOR_VARIABLE] !== String(process.ppid)) return supervise(timeout);
  endWithSupervisor();
  handover = (await nextMessage()) as Handover;
  return command();
}

/** Throws a TimeoutError for a scene whose time ran out in an earlier child. */
export async function timed<Result>(scene: string, work: () => Promise<Result>): Promise<Result> {
  const seconds = recorded("timeouts", scene);
  if (seconds !== undefined) throw new TimeoutError(seconds);
  await tell({ kind: "start", scene });
  try {
    return await work();
  } finally {
    await tell({ kind: "stop", scene });
  }
}

type Value<Table extends keyof Journal> = Journal[Table] extends Map<string, infer Held> ? Held : never;

export function record<Table extends keyof Journal>(table: Table, scene: string, value: Value<Table>): Promise<void> {
  return tell({ kind: "record", table, scene, value });
}

/** What an earlier child recorded. */
export function recorded<Table extends keyof Journal>(table: Table, scene: string): Value<Table> | undefined {
  return handover?.journal[table].get(scene) as Value<Table> | undefined;
}

/** Before the file is made, so that it is removed even if this process is killed. */
export function announceTemporary(path: string): void {
  if (handover) process.send?.({ kind: "temporary", path } satisfies Notice);
}

export const secondsSinceStart = (): number => process.uptime() + (handover?.seconds ?? 0);
