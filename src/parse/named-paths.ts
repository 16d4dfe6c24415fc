// The paths that a scene's lines name, though nothing may come to read them, as with a material that no shape has.
import type { Report } from "../text/report.js";
import type { Reference } from "./assets.js";

/** A report stands for one reading of a scene, and is at hand wherever a line is read. */
const NAMED = new WeakMap<Report, Map<string, Reference>>();

export function notePath(report: Report, reference: Reference): void {
  const named = NAMED.get(report) ?? new Map<string, Reference>();
  NAMED.set(report, named.set(`${reference.folder}\0${reference.path}`, reference));
}

export function notedPaths(report: Report): Iterable<Reference> {
  return NAMED.get(report)?.values() ?? [];
}
