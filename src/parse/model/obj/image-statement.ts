// What follows `map_Kd` and its kin in an MTL file: a path among options.
import type { Material } from "../../../shading/material.js";
import { withoutComment } from "../../syntax/names.js";

export interface ImageStatement {
  /** Empty where no image is named; some Blender versions write "." for that. */
  readonly path: string;
  /** What else the path may be: a `#` may or may not start a comment, and an unknown option has any number of words. */
  readonly alternatives: readonly string[];
  readonly values: Partial<Material>;
  /** The options that would move the image, and are not followed. */
  readonly ignored: readonly string[];
}

/** Such as `-s 2 2 1` or `-clamp on`, before or after the path. */
const OPTION = /(?<=^|\s)-([a-z_]+)((?:\s+(?:[-+]?[\d.]+(?:e[-+]?\d+)?|on|off|[rgbmlz])(?=\s|$)){1,3})/g;

const MOST_OPTION_WORDS = 8;

function pathIn(text: string): string {
  const path = text
    .replace(OPTION, "")
    .trim()
    .replace(/^"(.*)"$/, "$1");
  return path === "." ? "" : path;
}

/** What may be left once the options that `OPTION` does not know are taken off, the longest first. */
function withoutOtherOptions(path: string): string[] {
  const words = path.split(/(?<=\s)(?=\S)/);
  const isOption = (word: string): boolean => /^-[a-z]/i.test(word);
  const starts = isOption(words[0]) ? [...words.keys()].slice(1, MOST_OPTION_WORDS + 1) : [0];
  return starts
    .filter((start) => !isOption(words[start]))
    .map((start) => {
      const end = words.findIndex((word, i) => i > start && isOption(word));
      return words
        .slice(start, end < 0 ? undefined : end)
        .join("")
        .trim();
    });
}

/** `rest` is all that follows the keyword, with any comment. */
export function readImageStatement(rest: string): ImageStatement {
  const cuts = withoutComment(rest);
  const paths = cuts.map(pathIn);
  // With no name before it, a `#` can only start a comment.
  const [text, path] = paths.includes("") ? [cuts[paths.indexOf("")], ""] : [cuts[0], paths[0]];
  let values: Partial<Material> = {};
  const ignored: string[] = [];
  for (const [option, name, words] of text.matchAll(OPTION)) {
    const [first, second] = words.trim().split(/\s+/).map(Number);
    if (name === "bm" && Number.isFinite(first)) values = { ...values, bumpiness: first };
    else if (name === "s" && first > 0 && (second ?? 1) > 0) values = { ...values, tiles: [first, second ?? 1] };
    else if (name === "s" || (name === "o" && (first || second))) ignored.push(option);
  }
  return { path, alternatives: [...paths.slice(1), ...paths.flatMap(withoutOtherOptions)], values, ignored };
}
