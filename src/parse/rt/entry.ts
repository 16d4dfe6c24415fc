import type { Light } from "../../shading/light.js";
import type { Material } from "../../shading/material.js";
import { quote } from "../../text/diagnostic.js";
import { TextError } from "../../text/lines.js";
import type { Camera } from "../../world/camera.js";
import type { Reference } from "../assets.js";
import { beyondLimit, LIMITS } from "../limits.js";
import { readResolution, type ViewDirection } from "../syntax/fields.js";
import type { Statement } from "../syntax/statement.js";
import type { Token } from "../syntax/tokens.js";
import type { Attributes } from "./attribute-keys.js";
import type { Draft, Singles } from "./draft.js";
import { needsMore, type Outline } from "./shape-draft.js";

/** A line whose fields have been read, and the ways in which it can add to the scene. */
export class Entry {
  constructor(
    private readonly draft: Draft,
    private readonly statement: Statement,
    /** All of the line but its comment. */
    private readonly whole: Token,
    readonly attributes: Attributes,
  ) {}

  addCamera({ direction, warn }: ViewDirection, camera: Omit<Camera, "direction">, isDialect: boolean = false): void {
    this.draft.isDialect ??= isDialect;
    const { vertical, fit, ...lens } = this.attributes;
    this.draft.cameras.push({
      ...camera,
      ...lens,
      direction,
      ...(vertical && { verticalFov: true }),
      ...(fit && { fit: true }),
    });
    if (warn) this.draft.directionDoubts.push(warn);
  }

  addLight(light: Light): void {
    if (this.draft.lights.push({ ...light, line: this.statement.number }) > LIMITS.lights)
      throw new TextError(beyondLimit("lights"), this.statement.number);
  }

  addShape(outline: Outline, material: Material): void {
    const { draft, statement, attributes } = this;
    const shapeDraft = { outline, material, attributes, place: statement.place(this.whole) };
    if (needsMore(shapeDraft)) draft.postpone(shapeDraft);
    else {
      const shape = draft.builder.build(shapeDraft, statement.report);
      if (shape) draft.shapes.push(shape);
    }
  }

  setOnce<Name extends keyof Singles>(name: Name, value: Singles[Name]): void {
    if (this.isFirst(name === "ambient" ? "the ambient light" : `the ${name}`)) this.draft.singles[name] = value;
  }

  setResolution(width: number, height: number): void {
    this.setOnce("resolution", readResolution(width, height, this.whole, this.statement, this.draft.overridesSize));
  }

  defineMaterial({ path: name }: Reference): void {
    if (this.isFirst(`material ${quote(name)}`)) this.draft.materials.set(name, this.attributes);
  }

  private isFirst(what: string): boolean {
    const first = this.draft.firstLines.get(what);
    if (first === undefined) this.draft.firstLines.set(what, this.statement.number);
    else
      this.statement.forgivable(this.whole, `${what} is already set, on line ${first}`, {
        would: "keep the first",
        did: "the first counts",
      });
    return first === undefined;
  }
}
