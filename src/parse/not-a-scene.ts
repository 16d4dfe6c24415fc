import { kindOf, mistakenKind } from "../text/file-kinds.js";
import { type Line, TextError } from "../text/lines.js";

/** Throws where a line shows that its file is no scene at all, so that its "faults" are not listed one by one. */
export function refuseOtherFiles({ bytes, start, end }: Line, isFirst: boolean, path?: string): void {
  let isBinary = false;
  for (let at = start; at < end && !isBinary; at++) isBinary = bytes[at] === 0;
  const kind = isFirst ? kindOf(bytes.subarray(start), path) : undefined;
  if (isBinary || (kind && !kind.isGuess))
    throw new TextError(mistakenKind(kind ?? { name: "binary data" }, "a scene"));
}
