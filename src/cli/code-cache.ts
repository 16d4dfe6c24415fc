// Compiling the command's JavaScript is a fifth of a short render, so the build keeps V8's bytecode beside it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

export const BUNDLE_NAME = "command.cjs";

/** Bytecode is good only for the V8 that made it. Any other Node finds no such file, and compiles as usual. */
export const CACHE_NAME = `command-${process.versions.v8}-${process.arch}.cache`;

/** Runs the bundled command in `folder`, and gives its script. */
export function runBundle(folder: string, require: NodeJS.Require): Script {
  const [filename, cache] = [join(folder, BUNDLE_NAME), join(folder, CACHE_NAME)];
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData,
  });
  script.runInThisContext()(require, filename);
  return script;
}
