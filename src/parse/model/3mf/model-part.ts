// One `.model` part of the archive: its objects, its properties, and what it builds.
import { decode } from "saxen";
import { Matrix } from "../../../math/matrix.js";
import { quote } from "../../../text/diagnostic.js";
import { TextError } from "../../../text/lines.js";
import { LARGEST_NUMBER } from "../../../text/number.js";
import { beyondLimit } from "../../limits.js";
import type { Archive } from "./archive.js";
import { Geometry, indexFrom } from "./geometry.js";
import { type Attributes, prefixed, readXml } from "./xml.js";

const MILLIMETRES = new Map(
  Object.entries({ micron: 0.001, millimeter: 1, centimeter: 10, inch: 25.4, foot: 304.8, meter: 1000 }),
);
const PROPERTY_ELEMENTS = new Set(["base", "color", "tex2coord", "composite", "multi"]);
/** Cura's settings for a mesh that only changes how the others are printed. */
const CURA_MODIFIER = /^(cura:)?(anti_overhang|infill|cutting)_mesh$/;
/** Elements of extensions that hold a shape, and what a warning calls them. */
const UNREAD_SHAPES = new Map(
  Object.entries({
    beamlattice: "beam lattices",
    booleanshape: "boolean shapes",
    displacementmesh: "displaced meshes",
    levelset: "level sets",
  }),
);

/** An item of the build, or a component of an object. */
export interface Use {
  readonly objectId: number;
  /** The part that has the object, if it is another. */
  readonly path?: string;
  /** For a space whose z is negated. */
  readonly transform: Matrix;
}

export interface ModelObject {
  /** The property of triangles that name none. */
  readonly group: number;
  readonly property: number;
  readonly components: Use[];
  geometry?: Geometry;
  isModifier?: boolean;
}

/** A texture, or a group of properties. */
export interface Resource {
  readonly kind: string;
  readonly attributes: Attributes;
  readonly entries: Attributes[];
}

export interface ModelPartFile {
  millimetres: number;
  readonly objects: Map<number, ModelObject>;
  readonly resources: Map<number, Resource>;
  readonly build: Use[];
}

/** What all parts of one file add to. */
export interface Tally {
  readonly room: Record<"vertices" | "triangles" | "elements", number>;
  readonly skipped: Set<string>;
}

export const numbersIn = (text: string = ""): number[] => text.trim().split(/\s+/).map(Number);

/** The file lists the images of x, y, z and the origin. */
function transformFrom(text: string | undefined): Matrix {
  if (!text?.trim()) return Matrix.identity(4);
  const numbers = numbersIn(text);
  if (numbers.length !== 12 || !numbers.every((number) => Math.abs(number) <= LARGEST_NUMBER))
    throw new TextError(`the transform ${quote(text)} is not 12 numbers within the limit of 1e12`);
  const cells = [0, 1, 2].flatMap((row) =>
    [0, 1, 2, 3].map((column) => ((row === 2) === (column === 2) ? 1 : -1) * numbers[3 * column + row]),
  );
  return Matrix.fromCells(4, 4, [...cells, 0, 0, 0, 1]);
}

function useFrom(attributes: Attributes): Use {
  const path = prefixed(attributes, "path");
  return {
    objectId: indexFrom(attributes.objectid),
    path: path ? decode(path) : undefined,
    transform: transformFrom(attributes.transform),
  };
}

function millimetresIn(unit: string = "millimeter"): number {
  const length = MILLIMETRES.get(unit.toLowerCase());
  if (!length) throw new TextError(`its unit ${quote(unit)} is none of ${[...MILLIMETRES.keys()].join(", ")}`);
  return length;
}

export async function readModelPart(archive: Archive, path: string, { room, skipped }: Tally): Promise<ModelPartFile> {
  const part: ModelPartFile = { millimetres: 1, objects: new Map(), resources: new Map(), build: [] };
  let object: ModelObject | undefined;
  let resource: Resource | undefined;
  let setting = "";
  const spend = (what: keyof Tally["room"], count: number = 1): void => {
    room[what] -= count;
    if (room[what] < 0) throw new TextError(beyondLimit(what));
  };
  await readXml(archive, path, {
    open(name, attributes, parent) {
      setting = attributes.name ?? attributes.key ?? "";
      if (name === "vertex") {
        spend("vertices");
        object?.geometry?.addVertex(attributes);
      } else if (name === "triangle") {
        spend("triangles");
        object?.geometry?.addTriangle(attributes);
      } else if (PROPERTY_ELEMENTS.has(name)) {
        spend("vertices");
        resource?.entries.push(attributes);
      } else if (parent === undefined) part.millimetres = millimetresIn(attributes.unit);
      else if (parent === "resources") {
        spend("elements");
        [object, resource] = [undefined, undefined];
        if (name === "object") {
          object = { group: indexFrom(attributes.pid), property: indexFrom(attributes.pindex ?? "0"), components: [] };
          part.objects.set(indexFrom(attributes.id), object);
        } else {
          resource = { kind: name, attributes, entries: [] };
          part.resources.set(indexFrom(attributes.id), resource);
        }
      } else if (name === "component" || (name === "item" && parent === "build")) {
        spend("elements");
        (name === "item" ? part.build : object?.components)?.push(useFrom(attributes));
      } else if (name === "mesh" && object) object.geometry = new Geometry();
      else if (UNREAD_SHAPES.has(name)) skipped.add(UNREAD_SHAPES.get(name) as string);
    },
    text(text) {
      if (object && CURA_MODIFIER.test(setting) && /true/i.test(text)) object.isModifier = true;
    },
    readRun(xml, start, parent) {
      if (!object?.geometry || (parent !== "vertices" && parent !== "triangles")) return start;
      const { count } = object.geometry[parent];
      const end = object.geometry.readRun(xml, start, parent);
      spend(parent, object.geometry[parent].count - count);
      return end;
    },
  });
  return part;
}
