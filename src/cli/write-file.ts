import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { statIfThere } from "../text/files.js";
import { Failure, failureTo } from "./errors.js";
import { print } from "./terminal.js";

/** The same for every spelling of a path, through links too, whether or not the file exists yet. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const absolute = resolve(path);
    return dirname(absolute) === absolute ? absolute : join(canonical(dirname(absolute)), basename(absolute));
  }
}

/** Machines that share a folder may have the same process number. */
const temporaryBeside = (file: string): string =>
  join(dirname(file), `.minirt-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

/** Node's own recursive mkdir never returns under /proc. */
function makeFolder(folder: string): void {
  if (statIfThere(folder)) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    // Another shard may have been quicker.
    if (!statIfThere(folder)) throw error;
  }
}

/** Creates the file's folder, and proves that the file can be written there. */
export function prepareToWrite(path: string): void {
  if (path === "-") return;
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Failure("it is a folder");
    if (stats) accessSync(path, constants.W_OK);
    if (stats && !stats.isFile()) return;
    const file = canonical(path);
    makeFolder(dirname(file));
    const trial = temporaryBeside(file);
    closeSync(openSync(trial, "wx"));
    rmSync(trial);
  } catch (error) {
    throw failureTo(`cannot write ${path}`, error);
  }
}

/**
 * The file appears whole or not at all. Nothing here waits, so no signal's handler can run while the temporary file
 * exists. A device or a pipe is written in place.
 */
export async function writeWhole(path: string, content: Uint8Array): Promise<void> {
  if (path === "-") return print(content);
  const older = statIfThere(path);
  const file = canonical(path);
  const temporary = temporaryBeside(file);
  try {
    if (older && !older.isFile()) return writeFileSync(path, content);
    writeFileSync(temporary, content, { flag: "wx", mode: older?.mode });
    renameSync(temporary, file);
  } catch (error) {
    if (statIfThere(temporary)) rmSync(temporary);
    throw failureTo(`cannot write ${path}`, error);
  }
}

/** Never replaces a file. */
export function writeNew(path: string, content: string): void {
  try {
    writeFileSync(path, content, { flag: "wx" });
  } catch (error) {
    const isThere = error instanceof Error && "code" in error && error.code === "EEXIST";
    throw isThere
      ? new Failure(`${path} is already there, and will not be replaced`)
      : failureTo(`cannot write ${path}`, error);
  }
}

/** Keeps the promise that no output replaces an input, or another output of the same run. */
export class Ledger {
  private readonly inputs = new Set<string>();
  private readonly owners = new Map<string, string>();

  constructor(inputs: Iterable<string>) {
    this.addInputs(inputs);
  }

  addInputs(paths: Iterable<string>): void {
    for (const path of paths) if (path !== "-") this.inputs.add(canonical(path));
  }

  /** The first to reserve a path owns it. */
  reserve(path: string, owner: string): void {
    const file = canonical(path);
    if (!this.owners.has(file)) this.owners.set(file, owner);
  }

  /** Why `owner` may not write there, if it may not. */
  objection(path: string, owner: string): string | undefined {
    if (path === "-") return undefined;
    this.reserve(path, owner);
    const file = canonical(path);
    if (this.inputs.has(file)) return `${path} is an input of this run, and will not be replaced`;
    // `minirt -o *.rt` takes the first scene for the output.
    if (/\.(rt|cub|obj|mtl)$/i.test(file) && statIfThere(file))
      return `${path} is a scene or a mesh, and will not be replaced by a picture`;
    return this.owners.get(file) === owner ? undefined : `${path} is already the output of ${this.owners.get(file)}`;
  }

  claim(path: string, owner: string): void {
    const objection = this.objection(path, owner);
    if (objection) throw new Failure(objection);
  }
}
