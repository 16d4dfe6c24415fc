import { isDeepStrictEqual } from "node:util";
import type { Canvas } from "../image/canvas.js";
import type { Content } from "../parse/reader.js";
import type { RenderOptions } from "../render/options.js";
import type { Resolution } from "../world/camera.js";
import type { AnimationSettings, CameraSettings } from "../world/settings.js";
import { Announcer } from "./announcer.js";
import { CameraController } from "./camera-controller.js";
import { CommandQueue } from "./command-queue.js";
import { Editor } from "./editor.js";
import { FileFollower } from "./file-follower.js";
import { Gestures } from "./gestures.js";
import { Link } from "./link.js";
import { cameraLine } from "./navigation.js";
import { aspectOf, pictureSize } from "./picture-size.js";
import { Playback } from "./playback.js";
import { ProgressiveRenderer, type View } from "./progressive-renderer.js";
import type { PageMessage } from "./protocol.js";
import type { SceneDocument } from "./scene-document.js";

export interface ViewerOptions {
  readonly name: string;
  readonly rendering: RenderOptions;
  readonly threads: number;
  readonly aim: CameraSettings;
  readonly animation: AnimationSettings;
}

/** The user has quit, and saved or discarded any edits; or the page has gone, and nobody could be asked. */
export type Ending = "quit" | "gone";

const POLL_MS = 40;
/** Between two events of a drag, the camera is not yet at rest. */
const SETTLE_MS = 80;
/** A saved picture waits for this many. */
const PHOTO_SAMPLES = 16;
/** These leave the picture as it is, so its samples are kept. */
const HARMLESS: readonly PageMessage["type"][] = [
  "shown",
  "pick",
  "anchor",
  "select",
  "grab",
  "release",
  "save",
  "photo",
  "quit",
];

/** Keeps a page's picture up to date with its scene and its user. */
export class Viewer {
  readonly link: Link;
  private readonly controller: CameraController;
  private readonly renderer: ProgressiveRenderer;
  private readonly editor: Editor;
  private readonly playback: Playback;
  private readonly announcer: Announcer;
  private readonly files: FileFollower;
  private readonly commands: CommandQueue;
  private window: Resolution | undefined;
  private rendered: (View & { readonly content: Content }) | undefined;
  private movedAt: number = 0;
  private wantsPhoto: boolean = false;
  private ending: Ending | undefined;
  private pass: AbortController | undefined;
  private wake: (() => void) | undefined;

  /** The document has been loaded, and has no errors. */
  constructor(
    private readonly document: SceneDocument,
    options: ViewerOptions,
  ) {
    this.controller = new CameraController(document.content, (options.aim.camera ?? 1) - 1, options.aim);
    this.renderer = new ProgressiveRenderer(options.threads, options.rendering);
    this.editor = new Editor(document);
    this.playback = new Playback(document.at, options.animation);
    this.link = new Link({
      onPage: () => this.greet(),
      onMessage: (message) => this.hear(message),
      onGone: () => this.end("gone"),
    });
    this.announcer = new Announcer(this.link, options.name, document, this.editor);
    this.files = new FileFollower(document, this.editor);
    const { editor, controller, renderer, link } = this;
    const notify = (text: string): void => this.notify(text);
    const end = (): void => this.end("quit");
    const gestures = new Gestures(controller, renderer);
    this.commands = new CommandQueue({
      name: options.name,
      editor,
      document,
      controller,
      gestures,
      renderer,
      link,
      notify,
      end,
    });
    this.followDocument();
  }

  /** Until the user ends it. */
  async run(): Promise<Ending> {
    const { files } = this;
    const poll = setInterval(() => {
      files.poll();
      if (files.isStale) this.pass?.abort();
      this.wake?.();
    }, POLL_MS);
    try {
      while (!this.ending) {
        if (files.isStale) {
          await files.reread();
          this.followDocument();
        }
        const { window } = this;
        if (window) await this.runCommands(window);
        const hasWorked = window && this.link.wantsFrame && !this.ending && (await this.step(window));
        if (!hasWorked && !this.ending && !(this.window && this.commands.isWaiting))
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
      }
      return this.ending;
    } finally {
      clearInterval(poll);
      await this.renderer.close();
    }
  }

  private view(window: Resolution): View {
    const size = pictureSize(window, aspectOf(this.document.content));
    this.controller.frame(size);
    const { navigation } = this.controller;
    const { cache, content } = this.document;
    return {
      reading: cache,
      provenance: content.provenance,
      world: navigation.world(),
      camera: navigation.camera,
      size,
    };
  }

  /** Does the most pressing thing, and tells whether there was one. */
  private async step(window: Resolution): Promise<boolean> {
    const { controller, renderer, rendered } = this;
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
    const canvas = await this.renderer.refine(view, signal);
    if (canvas) this.show(canvas, view);
    this.describe();
  }

  /** Nothing that moves meanwhile interrupts it. */
  private async takePhoto(view: View): Promise<void> {
    const { renderer } = this;
    this.wantsPhoto = false;
    const { signal } = new AbortController();
    while (!renderer.isFinished && renderer.samples < PHOTO_SAMPLES && !this.ending) await this.refine(view, signal);
    this.link.send({ type: "photo" });
  }

  /** Tells whether an animation is playing. */
  private async followClock(): Promise<boolean> {
    const { document } = this;
    if (!document.content.inspectAt) return false;
    const { at, isPlaying } = this.playback.timeline();
    if (at !== document.at) {
      await document.seek(at);
      this.controller.replaceMoment(document.content);
      this.describe();
    }
    return isPlaying;
  }

  private show(canvas: Canvas, view: View): void {
    const { content, navigation } = this.controller;
    const {
      at,
      content: { inspectAt, provenance },
    } = this.document;
    this.link.send({
      type: "status",
      samples: this.renderer.samples,
      cameraLine: cameraLine(view.camera, content.isDialect ?? false, provenance?.conventions),
      player: navigation.player?.(),
      timeline: inspectAt && { ...this.playback.timeline(), at },
    });
    this.announcer.showGuides(view);
    this.link.sendFrame(canvas);
  }

  private hear(message: PageMessage): void {
    const isHurry = message.type === "hold" && message.motions.every((motion) => motion === "hurry");
    if (!isHurry && !HARMLESS.includes(message.type)) this.pass?.abort();
    this.obey(message);
    this.wake?.();
  }

  private obey(message: PageMessage): void {
    const { controller, playback, document } = this;
    switch (message.type) {
      case "shown":
        break;
      case "size":
        this.window = message;
        break;
      case "hold":
        controller.hold(message.motions);
        break;
      case "drag":
        if (this.window) controller.drag(message.x, message.y, this.view(this.window).size);
        break;
      case "zoom":
        controller.zoom(message.steps);
        break;
      case "use":
        controller.navigation.use?.();
        break;
      case "nextCamera":
        this.notify(`camera ${controller.nextCamera()} of ${controller.content.world.cameras.length}`);
        break;
      case "play":
        if (playback.timeline().isPlaying) playback.seek(document.at);
        else playback.play();
        // A new frame tells the page.
        this.rendered = undefined;
        break;
      case "seek":
        playback.seek(message.at);
        break;
      case "step":
        playback.step(playback.timeline().at, message.frames);
        break;
      case "photo":
        this.wantsPhoto = true;
        break;
      case "discard":
        this.end("quit");
        break;
      default:
        this.commands.push(message);
    }
  }

  private async runCommands(window: Resolution): Promise<void> {
    const messages = this.commands.take();
    for (const message of messages) {
      const isDone = await this.commands.run(message, this.view(window));
      // A field, or a slider that is let go, may hold a value that was refused.
      if (!isDone || message.type === "release") this.announcer.forget("edits");
      this.followDocument();
    }
    if (messages.length > 0 && this.controller.content === this.rendered?.content)
      this.announcer.showGuides(this.rendered);
  }

  private end(ending: Ending): void {
    this.ending ??= ending;
    this.pass?.abort();
    this.wake?.();
  }

  private greet(): void {
    this.controller.hold([]);
    this.editor.release();
    this.window = this.rendered = undefined;
    this.announcer.forget();
    this.describe();
  }

  private followDocument(): void {
    const { content } = this.document;
    if (content !== this.controller.content) this.controller.replaceContent(content);
    this.playback.follow(content.world.settings);
    this.files.update();
    this.describe();
  }

  private describe(): void {
    this.announcer.describe(this.renderer.diagnosis);
  }

  private notify(text: string): void {
    this.link.send({ type: "notice", text });
  }
}
