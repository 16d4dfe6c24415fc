import { relative, resolve } from "node:path";
import { type Diagnostic, escapeControls } from "../../text/diagnostic.js";

const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** The workflow command that makes GitHub Actions show a diagnostic on its line of the scene. */
export function annotation(scene: string, { severity, message, line, column, length, hints }: Diagnostic): string {
  const file =
    scene === "-" ? undefined : relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(scene)).replaceAll("\\", "/");
  const endColumn = column && column + Math.max(0, (length ?? 1) - 1);
  const properties = Object.entries({ file, line, col: column, endColumn })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escapeControls(String(value)).replace(/[%:,]/g, percentEncode)}`);
  const text = [message, ...hints].map(escapeControls).join("\n").replace(/[%\n]/g, percentEncode);
  return `::${severity} ${properties.join(",")}::${text}`;
}
