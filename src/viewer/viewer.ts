import { basename } from "node:path";
import type { Canvas } from "../image/canvas.js";
import { type Inspection, inspectScene, type ReadOptions, type Source } from "../parse/inspect.js";
import type { RenderOptions } from "../render/options.js";
import { formatDiagnostic } from "../text/diagnostic.js";
import type { Resolution } from "../world/camera.js";
import { PROVENANCE } from "../world/provenance.js";
import type { CameraSettings } from "../world/settings.js";
import type { World } from "../world/world.js";
import { Link } from "./link.js";
import { cameraLine } from "./navigator.js";
import { Painter, type View } from "./painter.js";
import { Pilot } from "./pilot.js";
import type { PageMessage } from "./protocol.js";
import { Watch } from "./watch.js";

export interface ViewerOptions {
  readonly path: string;
  readonly beforeLongWork?: Source["beforeLongWork"];
  readonly reading: ReadOptions;
  readonly rendering: RenderOptions;
  readonly threads: number;
  readonly aim: CameraSettings;
}

const POLL_MS = 40;
/** Between two events of a drag, the camera is not yet at rest. */
const SETTLE_MS = 80;
const MOST_PIXELS = 3840 * 2160;

function fitted(width: number, height: number): Resolution {
  const shrink = Math.max(1, Math.sqrt(Math.abs(width * height) / MOST_PIXELS), width / 8192, height / 8192);
  return { width: Math.max(1, Math.round(width / shrink)), height: Math.max(1, Math.round(height / shrink)) };
}

/** Keeps a page's picture up to date with its scene file and its user. */
export class Viewer {
  readonly link: Link;
  private readonly pilot: Pilot;
  private readonly painter: Painter;
  private readonly watch = new Watch();
  private size: Resolution | undefined;
  private painted: View | undefined;
  private movedAt: number = 0;
  private pick: { x: number; y: number } | undefined;
  private isFileChanged: boolean = false;
  private isEnded: boolean = false;
  private pass: AbortController | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private inspection: Inspection,
    world: World,
    private readonly options: ViewerOptions,
  ) {
    this.pilot = new Pilot({ ...inspection, world }, (options.aim.camera ?? 1) - 1, options.aim);
    this.painter = new Painter(options.threads, options.rendering);
    this.link = new Link({
      onPage: () => this.greet(),
      onMessage: (message) => this.hear(message),
      onGone: () => this.hear({ type: "quit" }),
    });
    this.followFiles();
  }

  /** Until the user ends it. */
  async run(): Promise<void> {
    const poll = setInterval(() => {
      this.isFileChanged ||= this.watch.hasChanged();
      if (this.isFileChanged) this.pass?.abort();
      this.wake?.();
    }, POLL_MS);
    try {
      while (!this.isEnded) {
        if (this.isFileChanged) await this.reread();
        const hasWorked = this.size && this.link.wantsFrame && (await this.step(this.size));
        if (!hasWorked)
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
      }
    } finally {
      clearInterval(poll);
      await this.painter.close();
    }
  }

  /** Does the most pressing thing, and tells whether there was one. */
  private async step(size: Resolution): Promise<boolean> {
    const { pilot, painter, painted, pick } = this;
    pilot.frame(size);
    const isMoving = pilot.advance();
    const { navigator } = pilot;
    const view = { reading: pilot.content, world: navigator.world(), camera: navigator.camera, size };
    const needsDraft =
      view.camera !== painted?.camera || view.size !== painted.size || view.reading !== painted.reading;
    if (view.world !== painted?.world) painter.samples = 0;
    this.painted = view;
    if (needsDraft || isMoving) {
      const isDragged = performance.now() - this.movedAt < SETTLE_MS;
      this.show(await painter.draft(view, isMoving || isDragged), view);
      this.movedAt = performance.now();
    } else if (pick) {
      this.pick = undefined;
      const seen = await painter.pick(view, pick.x, pick.y);
      this.link.send({ type: "notice", text: seen ? navigator.describe(seen.shape, seen.point) : "nothing there" });
    } else if (!painter.isFinished && performance.now() - this.movedAt >= SETTLE_MS) {
      const { diagnosis } = painter;
      this.pass = new AbortController();
      const canvas = await painter.refine(view, this.pass.signal);
      if (canvas) this.show(canvas, view);
      if (painter.diagnosis !== diagnosis) this.sendDiagnostics();
    } else return false;
    return true;
  }

  private show(canvas: Canvas, { camera }: View): void {
    const { content, navigator } = this.pilot;
    const { samples } = this.painter;
    this.link.send({
      type: "status",
      samples,
      cameraLine: cameraLine(camera, content.isDialect ?? false, PROVENANCE.get(content.world)?.conventions),
      player: navigator.player?.(),
    });
    this.link.sendFrame(canvas);
  }

  private hear(message: PageMessage): void {
    const { pilot } = this;
    if (message.type === "size") this.size = fitted(message.width, message.height);
    else if (message.type === "hold") pilot.hold(message.motions);
    else if (message.type === "drag" && this.size) pilot.drag(message.x, message.y, this.size);
    else if (message.type === "zoom") pilot.zoom(message.steps);
    else if (message.type === "pick") this.pick = message;
    else if (message.type === "use") pilot.navigator.use?.();
    else if (message.type === "quit") this.isEnded = true;
    else if (message.type === "nextCamera") {
      this.link.send({ type: "notice", text: `camera ${pilot.nextCamera()} of ${pilot.content.world.cameras.length}` });
    }
    const changesNothing =
      message.type === "shown" ||
      message.type === "pick" ||
      (message.type === "hold" && message.motions.every((motion) => motion === "hurry"));
    if (!changesNothing) this.pass?.abort();
    this.wake?.();
  }

  private greet(): void {
    this.pilot.hold([]);
    this.size = undefined;
    this.describeScene();
  }

  private describeScene(): void {
    const { path } = this.options;
    const { world, level } = this.pilot.content;
    this.link.send({ type: "scene", name: basename(path), cameras: world.cameras.length, map: level?.rows });
    this.sendDiagnostics();
  }

  private sendDiagnostics(): void {
    const { path } = this.options;
    const { diagnosis } = this.painter;
    const text = [...(diagnosis ? [diagnosis] : []), ...this.inspection.diagnostics]
      .map((diagnostic) => formatDiagnostic(basename(path), diagnostic))
      .join("\n");
    this.link.send({
      type: "diagnostics",
      text,
      isError: this.inspection.world === undefined,
      isUseless: diagnosis !== undefined,
    });
  }

  /** A broken save leaves the last good scene in place. */
  private async reread(): Promise<void> {
    const { path, beforeLongWork, reading } = this.options;
    this.isFileChanged = false;
    this.inspection = await inspectScene({ path, beforeLongWork }, reading);
    const { world } = this.inspection;
    if (world) this.pilot.replaceContent({ ...this.inspection, world });
    this.followFiles();
    this.describeScene();
  }

  private followFiles(): void {
    this.watch.follow([this.options.path, ...this.inspection.files, ...this.inspection.sought]);
  }
}
