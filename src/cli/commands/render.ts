import { join } from "node:path";
import { Renderer } from "../../index.js";
import { settingsFor } from "../../render/options.js";
import { defaultThreads } from "../../render/threads/cores.js";
import { EXIT, Failure } from "../errors.js";
import type { Flags } from "../flags.js";
import { Outputs } from "../outputs.js";
import { diagnosticsOf, Reporter } from "../reporter.js";
import { SceneJob } from "../scene-job.js";
import { listScenes } from "../scene-list.js";
import { listSettings, renderOptions } from "../settings.js";
import { print } from "../terminal.js";
import { prepareToWrite } from "../write-file.js";

export async function renderCommand(words: readonly string[], flags: Flags): Promise<number> {
  const options = renderOptions(flags);
  if (flags.values && words.length === 0 && !flags.file) {
    await print(
      `${listSettings(flags, settingsFor(undefined, options), { threads: flags.threads ?? defaultThreads() })}\n`,
    );
    return EXIT.done;
  }
  // Its threads start up while the first scene is read.
  const renderer = new Renderer({ threads: flags.threads });
  const scenes = await listScenes(words, flags);
  const outputs = new Outputs(scenes, flags);
  // One error for a folder that cannot be written, not one for each scene.
  if (outputs.folder !== undefined && scenes.mine.length > 1) prepareToWrite(join(outputs.folder, "*.png"));
  await outputs.protectAssets();

  const reporter = new Reporter(flags);
  for (const entry of scenes.mine) {
    const job = new SceneJob(entry, { flags, options, renderer, outputs });
    let isLast = false;
    try {
      await job.run();
    } catch (error) {
      job.fail(diagnosticsOf(error));
      isLast = error instanceof Failure && error.endsBatch;
    }
    await reporter.report(job.outcome());
    if (isLast) break;
  }
  return reporter.close("rendered", scenes.isBatch);
}
