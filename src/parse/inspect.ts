import { basename, dirname, extname } from "node:path";
import type { Diagnostic } from "../text/diagnostic.js";
import { fileChunks, systemReason } from "../text/files.js";
import { type Chunks, type Line, readLines, TextError } from "../text/lines.js";
import { type Reading, Report } from "../text/report.js";
import type { World } from "../world/world.js";
import { AssetLoader } from "./assets.js";
import { applyConventions, type Convention } from "./conventions.js";
import { refuseOtherFiles } from "./not-a-scene.js";
import { RtReader } from "./rt/read.js";

export interface ReadOptions {
  /** "lenient" skips other projects' extensions; "strict" is the subject to the letter. */
  readonly reading?: Reading;
  readonly conventions?: readonly Convention[];
  /** The caller sets the picture's size, so an oversized `R` line is only a warning. */
  readonly overridesSize?: boolean;
}

export interface Source {
  /** The file's path, or undefined for text from elsewhere. */
  readonly path?: string;
  /** Where its images and meshes are looked for first. */
  readonly folder?: string;
  /** By default the file's content. */
  readonly chunks?: Chunks;
  /** Off for those who only want to know which files it reads. */
  readonly decodesImages?: boolean;
}

/** All that reading a scene found, good or bad. */
export interface Inspection {
  /** Undefined if there is any error. */
  readonly world: World | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The images, meshes and material files that were read, and the paths where missing ones were looked for. */
  readonly files: readonly string[];
  readonly sought: readonly string[];
}

export async function inspectScene(source: Source, options: ReadOptions = {}): Promise<Inspection> {
  const { path, folder = dirname(path ?? "."), decodesImages } = source;
  const report = new Report(options.reading ?? "default");
  const assets = new AssetLoader(report, folder, decodesImages);
  let world: World | undefined;
  try {
    world = await readWorld(source, options, assets);
  } catch (error) {
    const reason = error instanceof TextError ? error.message : systemReason(error);
    if (reason === undefined) throw error;
    const line = error instanceof TextError ? error.line : undefined;
    report.error({ line }, error instanceof TextError ? reason : `cannot be read: ${reason}`, [], true);
  }
  return {
    world: world && report.errorCount === 0 ? applyConventions(world, options.conventions ?? []) : undefined,
    diagnostics: report.diagnostics(),
    files: [...assets.files],
    sought: [...assets.sought],
  };
}

async function readWorld(
  { path, chunks = fileChunks(path ?? "") }: Source,
  { overridesSize = false }: ReadOptions,
  assets: AssetLoader,
): Promise<World> {
  const { report } = assets;
  if (path !== undefined && extname(path).toLowerCase() === ".obj") {
    throw new TextError(
      `this is a mesh, not a scene: place it in one with a line like obj ${basename(path)} 0,0,0 200,200,200`,
    );
  }
  let reader: RtReader | undefined;
  await readLines(chunks, (line: Line) => {
    refuseOtherFiles(line, !reader);
    if (!reader && line.text().trim() === "") return;
    reader ??= new RtReader(report, overridesSize);
    reader.take(line);
  });
  if (!reader) throw new TextError("the file is empty");
  if (report.reading === "strict" && path !== undefined && extname(path) !== ".rt")
    report.error({}, 'the subject asks for a name that ends in ".rt"');
  return reader.finish(assets);
}
