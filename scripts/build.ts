// Builds dist/: the library with its types, the window's page, and the command.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { devNull } from "node:os";
import { resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { rollup } from "rollup";
import { dts } from "rollup-plugin-dts";
import manifest from "../package.json" with { type: "json" };
import { BUNDLE_NAME, CACHE_NAME, runBundle } from "../src/cli/code-cache.js";
import { embedWasm, importBuiltins } from "./bundling.js";

const FOR_NODE: BuildOptions = { bundle: true, platform: "node", target: "node20" };

/** These go into the command's own file: two are needed at every start, and the others cannot be required. */
const INLINED = ["commander", "fastest-levenshtein", "earcut", "@jsquash/jpeg"];

/** These go into the library, wholly or in part, so that it works inside a user's bundle. */
const IN_LIBRARY = ["pngjs", "@jsquash/jpeg"];

const dependenciesBut = (inlined: readonly string[]): string[] =>
  Object.keys(manifest.dependencies).filter((name) => !inlined.includes(name));

async function buildLibrary(): Promise<void> {
  const entryPoints = { index: "src/index.ts", math: "src/math/index.ts" };
  await build({
    ...FOR_NODE,
    entryPoints,
    outdir: "dist",
    external: dependenciesBut(IN_LIBRARY),
    splitting: true,
    format: "esm",
    plugins: [embedWasm, importBuiltins],
  });
  // Bundled, the types hold only what the entry points can reach.
  const types = await rollup({
    input: entryPoints,
    plugins: [dts()],
    external: /^node:/,
    treeshake: { moduleSideEffects: false },
  });
  await types.write({ dir: "dist" });
}

async function buildPage(): Promise<void> {
  const bundled = async (name: string): Promise<string> =>
    (await build({ entryPoints: [`src/viewer/page/${name}`], bundle: true, minify: true, write: false })).outputFiles[0]
      .text;
  const [style, script] = [await bundled("style.css"), await bundled("main.ts")];
  const page = readFileSync("src/viewer/page/index.html", "utf8")
    .replace("<!-- style -->", () => `<style>${style}</style>`)
    .replace("<!-- script -->", () => `<script>${script}</script>`);
  writeFileSync("dist/page.html", page);
}

function licenceOf(name: string): string {
  const file = readdirSync(`node_modules/${name}`).find((entry) => entry.startsWith("LICENSE"));
  return `This package includes ${name}.\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}

function writeLicences(): void {
  const libjpeg = "This software is based in part on the work of the Independent JPEG Group.\n";
  writeFileSync(
    "dist/licences.txt",
    [...new Set([...INLINED, ...IN_LIBRARY])].map(licenceOf).concat(libjpeg).join("\n\n"),
  );
}

/** As one CommonJS file, which starts much sooner than modules do. */
async function buildCommand(): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: ["src/cli/main.ts"],
    outfile: `dist/${BUNDLE_NAME}`,
    minify: true,
    external: dependenciesBut(INLINED),
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
    // libjpeg's loader assigns to `import.meta.url` where there is none, and here there always is.
    logOverride: { "assign-to-define": "silent" },
    banner: { js: "// The licences of the packages in this file are in licences.txt." },
  });
  await build({ ...FOR_NODE, entryPoints: ["src/cli/bin.ts"], outfile: manifest.bin.minirt });
  chmodSync(manifest.bin.minirt, 0o755);
}

/** V8 compiles a function when it is first called, so the cache is taken after a render. That ends the process. */
function cacheBytecode(): void {
  process.argv = [
    process.execPath,
    "minirt",
    "scenes/first.rt",
    "--quiet",
    "--no-config",
    "-r",
    "32x18",
    "-o",
    devNull,
  ];
  const makeCache = runBundle(resolve("dist"), createRequire(import.meta.url));
  process.on("exit", () => writeFileSync(`dist/${CACHE_NAME}`, makeCache()));
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeLicences();
await Promise.all([buildLibrary(), buildPage(), buildCommand()]);
cacheBytecode();
