// Follows the build's items through their components, in whichever part of the archive, down to the meshes.
import { decode } from "saxen";
import type { Matrix } from "../../../math/matrix.js";
import { scaling } from "../../../math/transform.js";
import { quote } from "../../../text/diagnostic.js";
import { TextError } from "../../../text/lines.js";
import { beyondLimit, LIMITS } from "../../limits.js";
import { type Archive, partKey } from "./archive.js";
import type { Geometry } from "./geometry.js";
import { type ModelObject, type ModelPartFile, readModelPart, type Tally, type Use } from "./model-part.js";
import { choosePlate } from "./plates.js";
import type { ObjectSettings, Project } from "./slicer.js";
import { readXml } from "./xml.js";

const RELATIONSHIPS = "_rels/.rels";
const MAX_DEPTH = 100;
const NEGATIVE_VOLUMES = "negative volumes, which a slicer cuts out";

/** An object's mesh in one filament, and all the places where it stands. */
export interface BuiltObject {
  readonly part: ModelPartFile;
  readonly object: ModelObject;
  readonly geometry: Geometry;
  readonly filament: number;
  readonly runs: ObjectSettings["runs"];
  /** Into millimetres. */
  readonly transforms: Matrix[];
}

async function rootPath(archive: Archive): Promise<string> {
  let path: string | undefined;
  if (archive.has(RELATIONSHIPS)) {
    await readXml(archive, RELATIONSHIPS, {
      open(_, { Type, Target }) {
        if (Target && Type?.endsWith("/3dmodel")) path ??= decode(Target);
      },
    });
  }
  path ??= archive.names.find((name) => /^3d\/[^/]+\.model$/.test(name));
  if (path === undefined) throw new TextError("this is a zip archive with no 3MF model in it");
  return path;
}

const scaledBy = (factor: number): Matrix => scaling(factor, factor, factor);

export async function readBuild(
  archive: Archive,
  project: Project,
  tally: Tally,
  variant: string | undefined,
): Promise<{ build: BuiltObject[]; variants: readonly string[] }> {
  archive.checkRoomFor(archive.names.filter((name) => name.endsWith(".model")));
  const parts = new Map<string, ModelPartFile>();
  const partAt = async (path: string): Promise<ModelPartFile> => {
    const part = parts.get(partKey(path)) ?? (await readModelPart(archive, path, tally));
    parts.set(partKey(path), part);
    return part;
  };
  const root = await partAt(await rootPath(archive));
  const built = new Map<ModelObject, Map<number, BuiltObject>>();
  const ancestors = new Set<ModelObject>();
  let visits = 0;

  const visit = async (use: Use, from: ModelPartFile, outer: Matrix, inherited: number): Promise<void> => {
    if (++visits > LIMITS.elements) throw new TextError(beyondLimit("elements"));
    const part = use.path ? await partAt(use.path) : from;
    const object = part.objects.get(use.objectId);
    if (!object)
      throw new TextError(`it uses object ${use.objectId}, which ${use.path ? quote(use.path) : "it"} does not have`);
    if (ancestors.has(object)) throw new TextError(`object ${use.objectId} is a component of itself`);
    if (ancestors.size === MAX_DEPTH) throw new TextError(`its components nest deeper than the limit of ${MAX_DEPTH}`);
    if (object.isModifier) return;
    const placed = outer.multiply(use.transform);
    const transform = part === from ? placed : placed.multiply(scaledBy(part.millimetres / from.millimetres));
    const settings = part === root ? project.objects.get(use.objectId) : undefined;
    const filament = settings?.filament || inherited;
    const [{ geometry }, runs] = [object, settings?.runs ?? []];
    if (geometry) {
      const byFilament = built.get(object) ?? new Map<number, BuiltObject>();
      const entry = byFilament.get(filament) ?? { part, object, geometry, filament, runs, transforms: [] };
      built.set(object, byFilament.set(filament, entry));
      entry.transforms.push(transform);
      if (runs.some(({ role }) => role === "negative")) tally.skipped.add(NEGATIVE_VOLUMES);
    }
    ancestors.add(object);
    for (const component of object.components) {
      const { role = "solid", filament: own } = settings?.parts.get(component.objectId) ?? {};
      if (role === "solid") await visit(component, part, transform, own || filament);
      else if (role === "negative") tally.skipped.add(NEGATIVE_VOLUMES);
    }
    ancestors.delete(object);
  };

  const { items, variants } = choosePlate(root.build, project.plates, variant);
  for (const item of items) await visit(item, root, scaledBy(root.millimetres), 1);
  return { build: [...built.values()].flatMap((byFilament) => [...byFilament.values()]), variants };
}
