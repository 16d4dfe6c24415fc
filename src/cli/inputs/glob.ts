import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** What can only belong to a name: `(2)`, a plus that repeats nothing, a quote, and a `!` that opens the pattern. */
const PLAIN = /(?<![*?+@!])\([^()|]*\)|(?<![\])}])\+(?!\()|"|^!(?!\()/g;
/** Signs that may be a glob's or a name's, unless they are escaped already. */
const DOUBTFUL = [/(?<!\\)[()|+]|^!/g, /[[\]]/g, /[{}]/g];

const escaped = (text: string, signs: RegExp): string => text.replace(signs, "\\$&");

/** The pattern with each kind of bracket taken as syntax, and as itself. */
function readings(pattern: string): string[] {
  let all = [pattern.replace(PLAIN, (text) => escaped(text, /[()+"]|^!/g))];
  for (const signs of DOUBTFUL) all = all.flatMap((reading) => [reading, escaped(reading, signs)]);
  return [...new Set(all)];
}

/** `!(a|b)`, with any stars beside it. It may hold one level of brackets. */
const NEGATION = /(?<!\\)\**!(\((?:[^()]|\([^()]*\))*\))\**/g;

/** The library takes `!(a)` to rule out `ab` too. So it is given as `*`, and these patterns say what to leave out. */
function exclusions(pattern: string): string[] {
  return [...pattern.matchAll(NEGATION)].map(({ index }) =>
    pattern.replace(NEGATION, (text, _, at) => (at === index ? text.replace("!", "@") : "*")),
  );
}

/** The same for all paths that reach one entry of one folder. A link to a file is an entry of its own. */
export function identityOf(path: string): string {
  try {
    return join(realpathSync.native(dirname(path)), basename(path));
  } catch {
    return resolve(path);
  }
}

/** The files below `folder` that match, each once. Sorted by code unit, so that every machine deals the same shards. */
export async function findFiles(folder: string, pattern: string, caseSensitiveMatch: boolean): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const cwd = resolve(folder);
  const all = readings(pattern);
  const found = await glob(
    all.map((reading) => reading.replace(NEGATION, "*")),
    { cwd, ignore: all.flatMap(exclusions), caseSensitiveMatch, expandDirectories: false },
  );
  if (found.length === 0) return [];
  const realFolder = realpathSync.native(cwd);
  const depth = (file: string): number => file.split("/").length;
  const byIdentity = new Map<string, string>();
  // Of the ways to a file, the one through no link is kept, or else the shortest.
  for (const file of found.sort().sort((one, other) => depth(one) - depth(other))) {
    const identity = identityOf(join(cwd, file));
    if (!byIdentity.has(identity) || identity === join(realFolder, file)) byIdentity.set(identity, file);
  }
  return [...byIdentity.values()].sort();
}
