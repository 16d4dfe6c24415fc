import { type Line, TextError } from "../text/lines.js";

/** How files that are handed to us by mistake begin. */
const OPENINGS: readonly (readonly [string, string])[] = [
  ["\x89PNG", "a PNG picture"],
  ["\xff\xd8\xff", "a JPEG picture"],
  ["GIF8", "a GIF picture"],
  ["/* XPM */", "an XPM picture"],
  ["#?RADIANCE", "an HDR picture"],
  ["%PDF", "a PDF document"],
  ["{\\rtf", "rich text (save it as plain text)"],
  ["PK\x03\x04", "a zip archive"],
  ["\x1f\x8b", "a gzip archive"],
  ["\x7fELF", "a program"],
  ["<!DOCTYPE", "a web page (download the raw file)"],
  ["version https://git-lfs", "a Git LFS pointer (run git lfs pull)"],
];

/** Throws where a line shows that its file is no scene at all, so that its "faults" are not listed one by one. */
export function refuseOtherFiles({ bytes, start, end }: Line, isFirst: boolean): void {
  const opening = isFirst ? bytes.toString("latin1", start, Math.min(end, start + 32)) : "";
  let kind = isFirst ? OPENINGS.find(([known]) => opening.startsWith(known))?.[1] : undefined;
  for (let at = start; at < end && !kind; at++) if (bytes[at] === 0) kind = "binary data";
  if (kind) throw new TextError(`this is ${kind}, not a scene`);
}
