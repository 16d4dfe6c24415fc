import type { WebSocket } from "ws";
import type { Canvas } from "../image/canvas.js";
import { FRAME_HEADER_BYTES, type PageMessage, readPageMessage, type ServerMessage } from "./protocol.js";

/** A page that is gone for this long was closed, not reloaded. */
const RELOAD_MS = 3000;
/** One on the screen and one on its way: more would only add lag. */
const FRAMES_IN_FLIGHT = 2;

export interface LinkEvents {
  onPage(): void;
  onMessage(message: PageMessage): void;
  onGone(): void;
}

/** The connection to the page. A page that is opened later takes it over. */
export class Link {
  private socket: WebSocket | undefined;
  private unshown: number = 0;
  private absence: NodeJS.Timeout | undefined;

  constructor(private readonly events: LinkEvents) {}

  get wantsFrame(): boolean {
    return this.socket !== undefined && this.unshown < FRAMES_IN_FLIGHT;
  }

  attach(socket: WebSocket): void {
    clearTimeout(this.absence);
    this.socket?.close(1000, "This scene is now open in another tab.");
    this.socket = socket;
    this.unshown = 0;
    socket.on("error", () => socket.terminate());
    socket.on("message", (data) => {
      const message = socket === this.socket ? readPageMessage(String(data)) : undefined;
      if (message?.type === "shown") this.unshown--;
      if (message) this.events.onMessage(message);
    });
    socket.on("close", () => {
      if (socket !== this.socket) return;
      this.socket = undefined;
      this.absence = setTimeout(() => this.events.onGone(), RELOAD_MS).unref();
    });
    this.events.onPage();
  }

  send(message: ServerMessage): void {
    this.socket?.send(JSON.stringify(message));
  }

  sendFrame({ width, height, data }: Canvas): void {
    const header = Buffer.alloc(FRAME_HEADER_BYTES);
    header.writeUInt32LE(width, 0);
    header.writeUInt32LE(height, 4);
    this.socket?.send(header, { binary: true, fin: false });
    this.socket?.send(data, { binary: true });
    this.unshown++;
  }
}
