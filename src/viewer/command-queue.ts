import { Refusal, StrictRefusal } from "../parse/edit/refusal.js";
import { type EditContext, runEditCommand } from "./edit-commands.js";
import type { View } from "./progressive-renderer.js";
import type { EditMessage } from "./protocol.js";

/** Of a run of these, only the last matters. */
const SUPERSEDED: readonly EditMessage["type"][] = ["pull", "slide", "steer"];
const CAMERA_MOVES: readonly EditMessage["type"][] = ["anchor", "steer", "dolly"];

/** The messages that wait for the renderer to be free. */
export class CommandQueue {
  private readonly waiting: EditMessage[] = [];
  /** The edit that `insist` would make. Another edit or selection would change what it means. */
  private refused: EditMessage | undefined;

  constructor(private readonly context: EditContext) {}

  get isWaiting(): boolean {
    return this.waiting.length > 0;
  }

  push(message: EditMessage): void {
    const { waiting, refused } = this;
    const last = waiting.at(-1);
    if (last?.type === "dolly" && message.type === "dolly")
      waiting.splice(-1, 1, { ...message, steps: last.steps + message.steps });
    else if (last?.type === message.type && SUPERSEDED.includes(message.type)) waiting.splice(-1, 1, message);
    else waiting.push(message);
    if (message.type === "insist" && refused) waiting.push(refused);
    if (!CAMERA_MOVES.includes(message.type)) this.refused = undefined;
  }

  /** Those that have come so far. */
  take(): EditMessage[] {
    return this.waiting.splice(0);
  }

  /** Tells whether it was done. If not, the page has been told why. */
  async run(message: EditMessage, view: View): Promise<boolean> {
    try {
      await runEditCommand(message, view, this.context);
      return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const canInsist = error instanceof StrictRefusal;
      this.refused = canInsist ? message : undefined;
      this.context.link.send({ type: "notice", text: error.message, canInsist });
      return false;
    }
  }
}
