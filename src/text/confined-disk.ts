import { dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import type { FileSystem } from "./file-system.js";
import { DISK, linkTarget, MAX_LINKS } from "./files.js";
import { TextError } from "./lines.js";

export const OUTSIDE_ROOT = "leads outside the folder of --root";

const SEPARATOR = sep === "/" ? sep : /[/\\]/;

/** Unlike `realpath`, it gives the same answer whether or not the file is there. Undefined after too many links. */
function withoutLinks(path: string): string | undefined {
  const parts: string[] = [];
  let reached = "";
  const follow = (target: string): void => {
    const { root } = parse(target);
    if (root) reached = resolve(root);
    for (const part of target.slice(root.length).split(SEPARATOR).reverse()) parts.push(part);
  };
  follow(resolve(path));
  for (let links = 0, part = parts.pop(); part !== undefined; part = parts.pop()) {
    const next = part === ".." ? dirname(reached) : join(reached, part);
    const target = linkTarget(next);
    if (target === undefined) reached = next;
    else if (++links > MAX_LINKS) return undefined;
    else follow(target);
  }
  return reached;
}

/** The disk, on which all that lies outside the folder `root`, once links are resolved, is missing. */
export function confinedDisk(root: string): FileSystem {
  const realRoot = withoutLinks(root);
  if (!realRoot || DISK.entry(`${realRoot}${sep}.`)?.isFile !== false)
    throw new RangeError(`root must be a folder, and ${JSON.stringify(root)} is none`);
  /** The path to read by, which has no links left to follow. */
  const inside = (path: string): string | undefined => {
    const real = withoutLinks(path);
    if (real === undefined) return undefined;
    const way = relative(realRoot, real);
    return way.split(sep)[0] === ".." || isAbsolute(way) ? undefined : real;
  };
  const insist = (path: string): string => {
    const real = inside(path);
    if (real === undefined) throw new TextError(`the path ${OUTSIDE_ROOT}`);
    return real;
  };
  return {
    currentFolder: DISK.currentFolder,
    entry(path) {
      const real = inside(path);
      return real === undefined ? undefined : DISK.entry(real);
    },
    namesIn(folder) {
      const real = inside(folder);
      return real === undefined ? [] : DISK.namesIn(real);
    },
    open: (path) => DISK.open(insist(path)),
    stream: (path) => DISK.stream(insist(path)),
    isOutside: (path) => inside(path) === undefined,
  };
}
