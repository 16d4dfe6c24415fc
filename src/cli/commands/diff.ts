import { escapeControls } from "../../text/diagnostic.js";
import { EXIT } from "../errors.js";
import type { Flags } from "../options/flags.js";
import { judge, readPicture, writeDifference } from "../outputs/expect.js";
import { checkStandardOutput, soleOutput } from "../outputs/outputs.js";
import { Ledger } from "../outputs/write-file.js";
import { sayError } from "../reporting/reporter.js";
import { printJson, say } from "../reporting/terminal.js";

export async function diffCommand([a, b]: readonly string[], flags: Flags): Promise<number> {
  const { json, quiet } = flags;
  const output = flags.output && soleOutput(flags.output, "diff.png");
  checkStandardOutput(flags);
  if (output) new Ledger([a, b]).claim(output, "diff");
  const [actual, expected] = [await readPicture(a), await readPicture(b)];
  const judgement = judge(actual, expected, flags);
  const { matches, summary, figures } = judgement;
  if (output) await writeDifference(output, judgement, expected);
  const text = escapeControls(`${a} and ${b} ${matches ? "match" : "differ"}: ${summary}`);
  if (!matches) sayError(text);
  else if (!quiet) say(text);
  if (json) await printJson({ a, b, ok: matches, ...figures, difference: output ?? null });
  return matches ? EXIT.done : EXIT.differs;
}
