// The command from source; bin.ts runs the built one.
import { runCommand } from "./command.js";

runCommand();
