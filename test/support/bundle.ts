import { buildSync } from "esbuild";

/** As a user would bundle a program of their own. */
export function bundle(entry, outfile, format) {
  buildSync({ entryPoints: [entry], outfile, bundle: true, format, platform: "node", logLevel: "error" });
}
