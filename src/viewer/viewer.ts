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
import { Playback } from "./playback.js";
import { Presenter } from "./presenter.js";
import { ProgressiveRenderer } from "./progressive-renderer.js";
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
  private readonly presenter: Presenter;
  private readonly files: FileFollower;
  private readonly commands: CommandQueue;
  private window: Resolution | undefined;
  private ending: Ending | undefined;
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
    const { editor, controller, renderer, playback, link, announcer } = this;
    this.presenter = new Presenter({ document, controller, renderer, playback, link, announcer });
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
      if (files.isStale) this.presenter.interrupt();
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
        const hasWorked = window && this.link.wantsFrame && !this.ending && (await this.presenter.step(window));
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

  private hear(message: PageMessage): void {
    const isHurry = message.type === "hold" && message.motions.every((motion) => motion === "hurry");
    if (!isHurry && !HARMLESS.includes(message.type)) this.presenter.interrupt();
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
        if (this.window) controller.drag(message.x, message.y, this.presenter.view(this.window).size);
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
        this.presenter.invalidate();
        break;
      case "seek":
        playback.seek(message.at);
        break;
      case "step":
        playback.step(playback.timeline().at, message.frames);
        break;
      case "photo":
        this.presenter.wantsPhoto = true;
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
      const isDone = await this.commands.run(message, this.presenter.view(window));
      // A field, or a slider that is let go, may hold a value that was refused.
      if (!isDone || message.type === "release") this.announcer.forget("edits");
      this.followDocument();
    }
    if (messages.length > 0) this.presenter.redrawGuides();
  }

  private end(ending: Ending): void {
    this.ending ??= ending;
    this.presenter.stop();
    this.wake?.();
  }

  private greet(): void {
    this.controller.hold([]);
    this.editor.release();
    this.window = undefined;
    this.presenter.invalidate();
    this.announcer.forget();
    this.presenter.describe();
  }

  private followDocument(): void {
    const { content } = this.document;
    if (content !== this.controller.content) this.controller.replaceContent(content);
    this.playback.follow(content.world.settings);
    this.files.update();
    this.presenter.describe();
  }

  private notify(text: string): void {
    this.link.send({ type: "notice", text });
  }
}
