// Bundles the source into dist/: a few files load much faster than a hundred.
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";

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
