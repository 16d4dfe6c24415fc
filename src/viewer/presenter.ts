import { isDeepStrictEqual } from "node:util";
import type { Canvas } from "../image/canvas.js";
import type { Content } from "../parse/reader.js";
import type { Resolution } from "../world/camera.js";
import type { Announcer } from "./announcer.js";
import type { CameraController } from "./camera-controller.js";
import type { Link } from "./link.js";
import { cameraLine } from "./navigation.js";
import { aspectOf, pictureSize } from "./picture-size.js";
import type { Playback } from "./playback.js";
import type { ProgressiveRenderer, View } from "./progressive-renderer.js";
import type { SceneDocument } from "./scene-document.js";

interface Parts {
  readonly document: SceneDocument;
  readonly controller: CameraController;
  readonly renderer: ProgressiveRenderer;
  readonly playback: Playback;
  readonly link: Link;
  readonly announcer: Announcer;
}

/** Between two events of a drag, the camera is not yet at rest. */
const SETTLE_MS = 80;
/** A saved picture waits for this many. */
const PHOTO_SAMPLES = 16;

/** Decides which frame comes next, a draft, a finer pass or a photo, and sends it to the page. */
export class Presenter {
  wantsPhoto: boolean = false;
  private rendered: (View & { readonly content: Content }) | undefined;
  private movedAt: number = 0;
  private pass: AbortController | undefined;
  private isStopped: boolean = false;

  constructor(private readonly parts: Parts) {}

  /** Ends the pass that is under way, as its picture is out of date. */
  interrupt(): void {
    this.pass?.abort();
  }

  stop(): void {
    this.isStopped = true;
    this.interrupt();
  }

  /** The next frame is sent even if nothing has changed. */
  invalidate(): void {
    this.rendered = undefined;
  }

  /** Over the last frame, unless a new one is due. */
  redrawGuides(): void {
    if (this.parts.controller.content === this.rendered?.content) this.parts.announcer.showGuides(this.rendered);
  }

  describe(): void {
    this.parts.announcer.describe(this.parts.renderer.diagnosis);
  }

  view(window: Resolution): View {
    const size = pictureSize(window, aspectOf(this.parts.document.content));
    this.parts.controller.frame(size);
    const { navigation } = this.parts.controller;
    const { cache, content } = this.parts.document;
    return {
      reading: cache,
      provenance: content.provenance,
      world: navigation.world(),
      camera: navigation.camera,
      size,
    };
  }

  /** Does the most pressing thing, and tells whether there was one. */
  async step(window: Resolution): Promise<boolean> {
    const { controller, renderer } = this.parts;
    const { rendered } = this;
    const isPlaying = await this.followClock();
    controller.frame(this.view(window).size);
    const isMoving = controller.advance() || isPlaying;
    const view = { ...this.view(window), content: controller.content };
    const needsDraft =
      view.camera !== rendered?.camera ||
      view.content !== rendered.content ||
      !isDeepStrictEqual(view.size, rendered.size);
    if (needsDraft || view.world !== rendered?.world) renderer.samples = 0;
    this.rendered = view;
    if (this.wantsPhoto) await this.takePhoto(view);
    else if (needsDraft || isMoving) {
      const isDragged = performance.now() - this.movedAt < SETTLE_MS;
      this.show(await renderer.draft(view, isMoving || isDragged), view);
      this.movedAt = performance.now();
    } else if (!renderer.isFinished && performance.now() - this.movedAt >= SETTLE_MS) {
      this.pass = new AbortController();
      await this.refine(view, this.pass.signal);
    } else return false;
    return true;
  }

  private async refine(view: View, signal: AbortSignal): Promise<void> {
    const canvas = await this.parts.renderer.refine(view, signal);
    if (canvas) this.show(canvas, view);
    this.describe();
  }

  /** Nothing that moves meanwhile interrupts it. */
  private async takePhoto(view: View): Promise<void> {
    const { renderer } = this.parts;
    this.wantsPhoto = false;
    const { signal } = new AbortController();
    while (!renderer.isFinished && renderer.samples < PHOTO_SAMPLES && !this.isStopped) await this.refine(view, signal);
    this.parts.link.send({ type: "photo" });
  }

  /** Tells whether an animation is playing. */
  private async followClock(): Promise<boolean> {
    const { document } = this.parts;
    if (!document.content.inspectAt) return false;
    const { at, isPlaying } = this.parts.playback.timeline();
    if (at !== document.at) {
      await document.seek(at);
      this.parts.controller.replaceMoment(document.content);
      this.describe();
    }
    return isPlaying;
  }

  private show(canvas: Canvas, view: View): void {
    const { content, navigation } = this.parts.controller;
    const {
      at,
      content: { inspectAt, provenance },
    } = this.parts.document;
    this.parts.link.send({
      type: "status",
      samples: this.parts.renderer.samples,
      cameraLine: cameraLine(view.camera, content.isDialect ?? false, provenance?.conventions),
      player: navigation.player?.(),
      timeline: inspectAt && { ...this.parts.playback.timeline(), at },
    });
    this.parts.announcer.showGuides(view);
    this.parts.link.sendFrame(canvas);
  }
}
