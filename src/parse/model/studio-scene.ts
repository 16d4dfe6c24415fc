import { basename } from "node:path";
import { Line, TextError } from "../../text/lines.js";
import type { AssetLoader } from "../assets.js";
import { regular } from "../failure.js";
import type { Content } from "../reader.js";
import { RtReader } from "../rt/read.js";
import { loadModel } from "./formats.js";
import { type StudioOptions, studioLines } from "./studio.js";

/** Reads a model file as a scene. Undefined only after it has reported an error. */
export async function readStudio(
  path: string,
  options: StudioOptions,
  assets: AssetLoader,
): Promise<Content | undefined> {
  if (assets.report.reading === "strict") throw new TextError("this is a model, and the subject has only .rt scenes");
  const name = basename(regular(path));
  const model = await loadModel({ path: name, place: {} }, assets);
  if (!model && assets.report.errorCount === 0) throw new TextError("there is no model to show");
  if (!model) return undefined;
  const reader = new RtReader(assets.report, true);
  for (const [i, text] of studioLines(name, model, options).entries()) {
    const bytes = Buffer.from(text);
    reader.take(Object.assign(new Line(), { number: i + 1, bytes, end: bytes.length }));
  }
  return { ...(await reader.finish(assets)), model };
}
