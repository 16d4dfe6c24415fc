import { inspectScene } from "../../src/parse/inspect.js";

export const CAMERA = "C 0,0,0 0,0,1 70\n";

/** Reads text as a scene. `said` has each diagnostic as "line:column severity: message", with its hints after a bar. */
export async function inspect(text, options = {}) {
  const inspection = await inspectScene(
    { chunks: [Buffer.from(text)], folder: options.folder, path: options.path },
    options,
  );
  const said = inspection.diagnostics.map(({ line, column, severity, message, hints }) =>
    [`${line ?? ""}:${column ?? ""} ${severity}: ${message}`, ...hints].join(" | "),
  );
  return { ...inspection, said };
}

export const rgb = (red, green, blue) => ({ red: red / 255, green: green / 255, blue: blue / 255 });
