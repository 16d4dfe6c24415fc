import { isDeepStrictEqual } from "node:util";
import { NEW_LIGHTS, NEW_SHAPES } from "../parse/edit/new-element.js";
import { type Diagnostic, formatDiagnostic } from "../text/diagnostic.js";
import type { Editor } from "./editor.js";
import type { Link } from "./link.js";
import { aspectOf } from "./picture-size.js";
import type { View } from "./progressive-renderer.js";
import { Projection } from "./projection.js";
import type { ServerMessage } from "./protocol.js";
import type { SceneDocument } from "./scene-document.js";

/** Tells the page of the scene, its faults and its edits, but only what the page does not know yet. */
export class Announcer {
  /** The last message of each kind. */
  private readonly told = new Map<ServerMessage["type"], ServerMessage>();

  constructor(
    private readonly link: Link,
    private readonly name: string,
    private readonly document: SceneDocument,
    private readonly editor: Editor,
  ) {}

  /** `diagnosis` says why the picture is useless. */
  describe(diagnosis: Diagnostic | undefined): void {
    const { name } = this;
    const { content, inspection, text } = this.document;
    this.tell({
      type: "scene",
      name,
      cameras: content.world.cameras.length,
      isEditable: text !== undefined,
      isModel: content.model !== undefined,
      elements: { Shapes: NEW_SHAPES.map(({ title }) => title), Lights: NEW_LIGHTS.map(({ title }) => title) },
      aspect: aspectOf(content),
      map: content.level?.rows,
    });
    this.tell({
      type: "diagnostics",
      text: [...(diagnosis ? [diagnosis] : []), ...inspection.diagnostics]
        .map((diagnostic) => formatDiagnostic(name, diagnostic))
        .join("\n"),
      isError: inspection.world === undefined,
      isUseless: diagnosis !== undefined,
    });
    this.tell({ type: "edits", ...this.editor.state() });
  }

  showGuides(view: View): void {
    this.tell({ type: "guides", ...this.editor.guides(new Projection(view)) });
  }

  /** Has this kind of message, or every kind, sent again. */
  forget(type?: ServerMessage["type"]): void {
    if (type) this.told.delete(type);
    else this.told.clear();
  }

  private tell(message: ServerMessage): void {
    if (!isDeepStrictEqual(this.told.get(message.type), message)) this.link.send(message);
    this.told.set(message.type, message);
  }
}
