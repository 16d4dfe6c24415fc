// esbuild plugins that make the library fit to be bundled again by its users, and keep the command small.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import type { Plugin } from "esbuild";
import { wasmFile } from "../src/image/wasm-file.js";

const WASM_CALL = /\bwasmFile\(\s*"([^"]+)\.wasm",?\s*\)/g;

/** Puts the bytes of the file in place of each call of `wasmFile`. */
export const embedWasm: Plugin = {
  name: "embed-wasm",
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(
        WASM_CALL,
        (_, name: string) => `Buffer.from("${wasmFile(`${name}.wasm`).toString("base64")}", "base64")`,
      ),
    }));
  },
};

/** Turns a CommonJS package's `require("util")` into an import, as an ES module has no `require`. */
export const importBuiltins: Plugin = {
  name: "import-builtins",
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === "require-call" && isBuiltin(path)
        ? { path: path.replace("node:", ""), namespace: "builtin" }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `import builtin from "node:${path}"; module.exports = builtin;`,
    }));
  },
};

/** Commander loads `child_process`, and with it all of networking, for subcommands in other files. We have none. */
export const withoutSpawning: Plugin = {
  name: "without-spawning",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};
