import { escapeControls } from "../text/diagnostic.js";
import { describe, EXIT, UsageError } from "./errors.js";
import { runProgram } from "./program.js";
import { sayError } from "./reporter.js";
import { handleSignals } from "./signals.js";
import { exit, showStatus } from "./terminal.js";

// For code-cache.ts, which runs the bundle of this file.
export { useModuleStore } from "../lanes/module-cache.js";

function fail(error: unknown): void {
  const isUsage = error instanceof UsageError;
  sayError(escapeControls(describe(error)) + (isUsage ? "\nminirt --help lists the commands and options" : ""));
  exit(isUsage ? EXIT.usage : EXIT.failed);
}

handleSignals();
process.on("exit", () => showStatus(""));
process.on("uncaughtException", fail);
runProgram(process.argv.slice(2)).then(exit, fail);
