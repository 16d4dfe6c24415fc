// Bundles the source into dist/: a few files load much faster than a hundred.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

async function bundled(path: string): Promise<string> {
  return (await build({ entryPoints: [path], bundle: true, minify: true, write: false })).outputFiles[0].text;
}

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { minirt: "src/cli/main.ts", index: "src/index.ts", math: "src/math/index.ts" },
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
});
chmodSync("dist/minirt.js", 0o755);

const [style, script] = [await bundled("src/viewer/page/style.css"), await bundled("src/viewer/page/main.ts")];
const page = readFileSync("src/viewer/page/index.html", "utf8")
  .replace("<!-- style -->", () => `<style>${style}</style>`)
  .replace("<!-- script -->", () => `<script>${script}</script>`);
writeFileSync("dist/page.html", page);
