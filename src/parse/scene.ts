import { type Diagnostic, formatDiagnostic } from "../text/diagnostic.js";
import type { World } from "../world/world.js";
import { inspectScene, type ReadOptions, type Source } from "./inspect.js";

export interface Scene {
  readonly world: World;
  readonly warnings: readonly Diagnostic[];
  /** The images, meshes, material files and `.minirtrc` that it read. */
  readonly files: readonly string[];
}

/** A scene has errors. The message lists them, with its warnings, as the command does. */
export class SceneError extends Error {
  override readonly name: string = "SceneError";

  constructor(
    file: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(file, diagnostic)).join("\n"));
  }
}

export interface ParseOptions extends ReadOptions {
  /** Where its images and meshes are looked for first; by default the current folder. */
  readonly folder?: string;
}

/** Reads a .rt or .cub file with its images and meshes, or a model into its studio. Rejects with a SceneError if it has errors. */
export function readScene(path: string, options: ReadOptions = {}): Promise<Scene> {
  return sceneFrom({ path }, options);
}

/** Like `readScene`, for text, its bytes, or a stream of them. */
export function parseScene(
  text: string | Uint8Array | AsyncIterable<Uint8Array>,
  options: ParseOptions = {},
): Promise<Scene> {
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  return sceneFrom({ folder: options.folder, chunks: bytes instanceof Uint8Array ? [bytes] : bytes }, options);
}

async function sceneFrom(source: Source, options: ReadOptions): Promise<Scene> {
  const { world, diagnostics, files } = await inspectScene(source, options);
  if (!world) throw new SceneError(source.path ?? "<scene>", diagnostics);
  return { world, warnings: diagnostics, files };
}
