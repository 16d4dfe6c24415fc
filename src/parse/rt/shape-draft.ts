// From a shape's line to the shape.

import { BLACK, type Color, WHITE } from "../../math/color.js";
import type { Matrix } from "../../math/matrix.js";
import { radians, rotationX, rotationY, rotationZ, scaling, shearing } from "../../math/transform.js";
import type { Tuple } from "../../math/tuple.js";
import type { Material, Pattern } from "../../shading/material.js";
import type { Shape } from "../../shapes/shape.js";
import { withSmoothing } from "../../shapes/smoothing.js";
import { quote } from "../../text/diagnostic.js";
import type { Place, Report } from "../../text/report.js";
import { didYouMean } from "../../text/suggest.js";
import type { AssetLoader, Reference } from "../assets.js";
import { LEAVE_OUT, SKIP_LINE } from "../remedies.js";
import type { Attributes } from "./attribute-keys.js";
import { MATERIAL_IMAGES, MATERIAL_NUMBERS, NO_ATTRIBUTES } from "./attributes.js";

type WithoutMaterial<S> = S extends Shape ? Omit<S, "material"> : never;
type SolidOutline = WithoutMaterial<Exclude<Shape, { kind: "mesh" }>>;

/** What a shape's fields say, before its attributes. */
export type Outline = SolidOutline | { readonly kind: "mesh"; readonly position: Tuple; readonly file: Reference };

export interface ShapeDraft {
  readonly outline: Outline;
  readonly material: Material;
  readonly attributes: Attributes;
  readonly place: Place;
}

/** Whether it names something that is known only once the whole file is read. */
export function needsMore({ outline, attributes }: ShapeDraft): boolean {
  return (
    outline.kind === "mesh" || Boolean(attributes.mat ?? attributes.texture ?? attributes.bump ?? attributes.normal)
  );
}

function transformOf({ scale, shear, rotate }: Attributes): Matrix | undefined {
  const steps: Matrix[] = [];
  if (scale) steps.push(scaling(scale[0], scale[1] ?? scale[0], scale[2] ?? scale[0]));
  if (shear) steps.push(shearing(...(shear as Parameters<typeof shearing>)));
  if (rotate) steps.push(rotationX(radians(rotate[0])), rotationY(radians(rotate[1])), rotationZ(radians(rotate[2])));
  return steps.length > 0 ? steps.reduce((before, step) => step.multiply(before)) : undefined;
}

function completePattern({ kind, colors }: NonNullable<Attributes["pattern"]>, own: Color): Pattern {
  const contrasting = own.red + own.green + own.blue > 1.5 ? BLACK : WHITE;
  return { kind, colors: colors.length === 2 ? [colors[0], colors[1]] : [own, colors[0] ?? contrasting] };
}

function materialOf({ material: base, attributes, place }: ShapeDraft, report: Report): Material {
  const material: { -readonly [Key in keyof Material]: Material[Key] } = { ...base };
  for (const name of MATERIAL_NUMBERS) if (attributes[name] !== undefined) material[name] = attributes[name];
  if (attributes.pattern) material.pattern = completePattern(attributes.pattern, base.color);
  if (attributes.tiles) material.tiles = [attributes.tiles[0], attributes.tiles[1] ?? attributes.tiles[0]];
  const { reflect = 0, transparency = 0 } = material;
  if (reflect + transparency > 1 + 1e-9) {
    const message = `reflect ${reflect} and transparency ${transparency} add up to more than 1`;
    report.forgivable(place, message, { would: "lower reflect to fit", did: "reflect lowered to fit" });
    material.reflect = 1 - transparency;
  }
  return material;
}

/** For a draft that needs nothing more. Undefined where it makes no shape. */
export function buildShape(draft: ShapeDraft, report: Report): Shape | undefined {
  const { outline, attributes, place } = draft;
  const shape = outline as Shape & { material: Material; line?: number; transform?: Matrix };
  shape.material = attributes === NO_ATTRIBUTES ? draft.material : materialOf(draft, report);
  shape.line = place.line;
  const transform = transformOf(attributes);
  if (transform) shape.transform = shape.transform ? transform.multiply(shape.transform) : transform;
  if (!shape.transform || shape.transform.isInvertible()) return shape;
  report.forgivable(place, "the shape is squashed flat by its shear or its sizes", SKIP_LINE);
  return undefined;
}

/** Looks up its named material, and reads its images and its mesh. */
export async function completeShape(
  draft: ShapeDraft,
  named: ReadonlyMap<string, Attributes>,
  assets: AssetLoader,
): Promise<Shape | undefined> {
  const { mat } = draft.attributes;
  if (mat && !named.has(mat.path)) {
    const hints = didYouMean(mat.path, named.keys());
    assets.report.forgivable(mat.place, `no mat line defines ${quote(mat.path)}`, LEAVE_OUT, hints);
  }
  const attributes = { ...(mat && named.get(mat.path)), ...draft.attributes };
  let { material } = draft;
  for (const slot of MATERIAL_IMAGES) {
    const image = attributes[slot] && (await assets.image(attributes[slot]));
    if (image) material = { ...material, [slot]: image };
  }
  const shape = buildShape({ ...draft, material, attributes }, assets.report);
  if (draft.outline.kind !== "mesh") return shape;
  const mesh = await assets.mesh(draft.outline.file);
  if (!mesh || !shape) return undefined;
  const { position, transform, line } = shape;
  const shown = attributes.smooth === undefined ? mesh : withSmoothing(mesh, attributes.smooth > 0);
  return { kind: "mesh", mesh: shown, position, material: shape.material, transform, line };
}
