import { kindOf } from "../text/file-kinds.js";
import { type Line, TextError } from "../text/lines.js";

/** Throws where a line shows that its file is no scene at all, so that its "faults" are not listed one by one. */
export function refuseOtherFiles({ bytes, start, end }: Line, isFirst: boolean): void {
  let isBinary = false;
  for (let at = start; at < end && !isBinary; at++) isBinary = bytes[at] === 0;
  const kind = isFirst ? kindOf(bytes.subarray(start)) : undefined;
  if (isBinary || (kind && !kind.isGuess)) throw new TextError(`this is ${kind?.name ?? "binary data"}, not a scene`);
}
