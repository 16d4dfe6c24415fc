import type { Editor } from "./editor.js";
import type { SceneDocument } from "./scene-document.js";
import { Watch } from "./watch.js";

/** Reads a document anew when its file, or one that it names, has changed. */
export class FileFollower {
  private readonly watches = { scene: new Watch(), assets: new Watch() };
  private changed = { scene: false, assets: false };

  constructor(
    private readonly document: SceneDocument,
    private readonly editor: Editor,
  ) {
    this.watches.scene.follow([document.path]);
  }

  get isStale(): boolean {
    return this.changed.scene || this.changed.assets;
  }

  poll(): void {
    this.changed.scene ||= this.watches.scene.hasChanged();
    this.changed.assets ||= this.watches.assets.hasChanged();
  }

  /** A broken save leaves the last good scene in place. */
  async reread(): Promise<void> {
    const { scene, assets } = this.changed;
    this.changed = { scene: false, assets: false };
    if (scene && (await this.document.followFile())) this.editor.reset();
    else if (assets) await this.document.loadAssets();
  }

  /** After each change of the document. */
  update(): void {
    const { needs, isInConflict, unsaved } = this.document;
    // With its edits undone, the scene is free to follow the file again.
    this.changed.scene ||= isInConflict && !unsaved;
    this.watches.assets.follow(needs);
  }
}
