import { quote } from "../../../text/diagnostic.js";
import { type InputFile, readHead } from "../../../text/file-system.js";
import { TextError } from "../../../text/lines.js";
import type { Remedy } from "../../../text/report.js";
import type { AssetLoader, Located } from "../../assets.js";
import { refuseOtherKind } from "../../failure.js";
import { LIMITS } from "../../limits.js";
import { creasedNormals } from "../crease.js";
import type { Model } from "../model.js";
import { guessUp } from "../up-axis.js";
import { binarySize, readBinaryStl, TITLE_BYTES } from "./binary.js";
import { readTextStl } from "./text.js";

const HEAD_BYTES = 1024;
const KEEP_FACETS: Remedy = { would: "take the facets that are there", did: "the facets that are there count" };

/** Binary files start with "solid" too, so that word tells nothing. Dropping zeros lets UTF-16 match. */
function looksLikeText(head: Buffer): boolean {
  return !head.includes(0) || /\bouter\s+loop\s+vertex\s/i.test(head.toString("latin1").replaceAll("\0", ""));
}

/** Reads an STL file, text or binary. Throws a TextError for a damaged one. */
export async function readStl({ path, place }: Located, file: InputFile, assets: AssetLoader): Promise<Model> {
  const { size } = file;
  if (size === 0) throw new TextError("the file is empty");
  const head = readHead(file, HEAD_BYTES);
  const fitsBinary = size === binarySize(head);
  if (!fitsBinary) refuseOtherKind(file, "an STL model");
  const isText = !fitsBinary && looksLikeText(head);
  const mostTriangles = LIMITS.triangles - assets.triangles;
  const { positions, isEnded } = isText
    ? await readTextStl(file, mostTriangles)
    : { positions: readBinaryStl(file, head, mostTriangles), isEnded: true };
  if (positions.indices.length === 0) throw new TextError("it has no faces");
  if (!isEnded)
    assets.report.forgivable(
      place,
      `mesh ${quote(path)}: the STL file is cut short: it has no "endsolid"`,
      KEEP_FACETS,
    );
  assets.triangles += positions.indices.length / 3;
  const mesh = { positions, normals: creasedNormals(positions), materials: [{}] };
  return { parts: [{ mesh }], cameras: [], up: guessUp(head.toString("latin1", 0, TITLE_BYTES), positions) };
}
