// Bundles the source into dist/.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";

const FOR_NODE: BuildOptions = { bundle: true, packages: "external", platform: "node", target: "node20" };

async function forBrowser(path: string): Promise<string> {
  return (await build({ entryPoints: [path], bundle: true, minify: true, write: false })).outputFiles[0].text;
}

rmSync("dist", { recursive: true, force: true });

await build({
  ...FOR_NODE,
  entryPoints: { index: "src/index.ts", math: "src/math/index.ts" },
  outdir: "dist",
  splitting: true,
  format: "esm",
});

// One small CommonJS file starts much sooner than modules do, and start-up is a large part of a short render.
await build({
  ...FOR_NODE,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/minirt.cjs",
  format: "cjs",
  minify: true,
  define: { "import.meta.url": "__filename" },
});
chmodSync("dist/minirt.cjs", 0o755);

const [style, script] = [await forBrowser("src/viewer/page/style.css"), await forBrowser("src/viewer/page/main.ts")];
const page = readFileSync("src/viewer/page/index.html", "utf8")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${script}</script>`);
writeFileSync("dist/page.html", page);
