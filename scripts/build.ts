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
import { embedWasm, importBuiltins, requireSidecars, withoutSpawning } from "./bundling.js";

const FOR_NODE: BuildOptions = { bundle: true, platform: "node", target: "node20" };

/** These go into the command's own file: two are needed at every start, and the others cannot be required. */
const INLINED = ["commander", "fastest-levenshtein", "earcut", "gifenc", "@jsquash/jpeg", "@jsquash/webp"];

/** These go into the library, wholly or in part, so that it works inside a user's bundle. */
const IN_LIBRARY = ["pngjs", "@jsquash/jpeg", "@jsquash/webp"];

/**
 * Parts of packages that only glTF needs, with the names taken from each. They are ES modules or need one, so the
 * command requires each from a file of its own, and the library has them in its chunks.
 */
const SIDECARS = {
  "@gltf-transform/core": { file: "gltf-core.cjs", names: "*" },
  "@gltf-transform/extensions": { file: "gltf-extensions.cjs", names: "{ KHRDracoMeshCompression }" },
  "meshoptimizer/decoder": { file: "meshopt.cjs", names: "*" },
};
const IN_SIDECARS = [
  "@gltf-transform/core",
  "@gltf-transform/extensions",
  "property-graph",
  "ktx-parse",
  "meshoptimizer",
];

/** The library holds its loader. The package has no licence file to copy. */
const DRACO = "draco3dgltf";

const dependenciesBut = (inlined: readonly string[]): string[] =>
  Object.keys(manifest.dependencies).filter((name) => !inlined.includes(name));

async function buildLibrary(): Promise<void> {
  const entryPoints = { index: "src/index.ts", math: "src/math/index.ts" };
  await build({
    ...FOR_NODE,
    entryPoints,
    outdir: "dist",
    external: dependenciesBut([...IN_LIBRARY, DRACO]),
    // Draco's loader asks for its folder, which an ES module does not have, though it is handed its code.
    define: { __dirname: '""' },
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
  const libwebp = `This package includes libwebp.\n\n${readFileSync("node_modules/@jsquash/webp/codec/LICENSE.codec.md", "utf8")}`;
  const draco = `This package includes part of ${DRACO}, by the Draco Authors, under the Apache License 2.0:\nhttps://www.apache.org/licenses/LICENSE-2.0\n`;
  writeFileSync(
    "dist/licences.txt",
    [...new Set([...INLINED, ...IN_LIBRARY, ...IN_SIDECARS])]
      .map(licenceOf)
      .concat(libjpeg, libwebp, draco)
      .join("\n\n"),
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
    plugins: [requireSidecars(SIDECARS), withoutSpawning],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "__filename" },
    // A codec's loader assigns to `import.meta.url` where there is none, and here there always is.
    logOverride: { "assign-to-define": "silent" },
    banner: { js: "// The licences of the packages in this file are in licences.txt." },
  });
  await build({ ...FOR_NODE, entryPoints: ["src/cli/bin.ts"], outfile: manifest.bin.minirt });
  chmodSync(manifest.bin.minirt, 0o755);
}

async function buildSidecars(): Promise<void> {
  for (const [name, { file, names }] of Object.entries(SIDECARS)) {
    const { [name as keyof typeof SIDECARS]: _, ...others } = SIDECARS;
    await build({
      ...FOR_NODE,
      stdin: { contents: `export ${names} from "${name}";`, resolveDir: "." },
      outfile: `dist/${file}`,
      minify: true,
      plugins: [requireSidecars(others)],
    });
  }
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
await Promise.all([buildLibrary(), buildPage(), buildCommand(), buildSidecars()]);
cacheBytecode();
