import { rmSync } from "node:fs";
import { PngEncoder } from "../image/png-encoder.js";
import type { Diagnostic, Image, Renderer, RenderOptions, World } from "../index.js";
import { shotFor } from "../render/options.js";
import type { Shot } from "../render/shot.js";
import { sliceHeight } from "../render/slice.js";
import type { ShootOptions } from "../render/stage.js";
import { statIfThere } from "../text/files.js";
import { Failure } from "./errors.js";
import { judge, readPicture, sizeOfPicture, writeDifference } from "./expect.js";
import type { Flags } from "./flags.js";
import { listSettings } from "./list-settings.js";
import type { Outputs, Target } from "./outputs.js";
import { formatSeconds, progressOf } from "./progress.js";
import { diagnosticsOf, displayName, errorDiagnostic, type Outcome, type Verdict } from "./reporter.js";
import type { SceneEntry } from "./scene-list.js";
import { checkGiFlags, chosenCameras, type LoadedScene, loadScene, refusing } from "./settings.js";
import { handleSignals, leaveSignalsToSystem } from "./signals.js";
import { print, say } from "./terminal.js";
import { prepareToWrite, writeWhole } from "./write-file.js";

/** Finishing the file of a larger picture may take a while. */
const FEW_PIXELS = 2 ** 23;

/** What the scenes of one command share. */
export interface Run {
  readonly flags: Flags;
  readonly options: RenderOptions;
  readonly renderer: Renderer;
  readonly outputs: Outputs;
}

/** Takes one scene from its text to its pictures, and keeps the account of it. */
export class SceneJob {
  private verdict: Verdict = "skipped";
  private readonly diagnostics: Diagnostic[] = [];
  private readonly lines: string[] = [];
  private readonly written: string[] = [];
  private readonly comparisons: object[] = [];
  private size: { width: number; height: number } | undefined;
  private readonly start: number = performance.now();

  constructor(
    private readonly entry: SceneEntry,
    private readonly shared: Run,
  ) {}

  async run(): Promise<void> {
    const { entry } = this;
    const { flags, outputs } = this.shared;
    if (entry.fault) throw new Failure(entry.fault);
    const scene = await loadScene(entry.path, flags);
    const { world, files } = scene;
    this.diagnostics.push(...scene.diagnostics);
    checkGiFlags(flags, world);
    const cameras = chosenCameras(world, flags);
    const targets = cameras.map((_, i) => outputs.target(entry, i + 1));
    const expectedSize =
      world.resolution || flags.resolution || flags.crop ? undefined : await sizeOfPicture(targets[0].expected);
    const options = { ...this.shared.options, ...expectedSize };
    const shot = refusing(() => shotFor(world, options));
    this.size = shot.crop ?? {
      width: shot.width,
      height: shot.slice ? sliceHeight(shot.height, shot.slice) : shot.height,
    };
    const origins = { ...scene.stored.origins, ...(expectedSize && { resolution: "the expected picture" }) };
    if (flags.values) await this.printSettings({ ...scene, stored: { ...scene.stored, origins } }, shot, targets);

    const isKept = ({ output }: Target): boolean =>
      Boolean(flags.skipExisting && output !== "-" && statIfThere(output)?.isFile());
    outputs.ledger.addInputs([...files, ...targets.flatMap(({ expected }) => expected ?? [])]);
    for (const target of targets) {
      outputs.ledger.claim(target.output, entry.path);
      if (!isKept(target)) prepareToWrite(target.output);
    }
    for (const [i, target] of targets.entries()) {
      const picture = isKept(target)
        ? this.keep(target)
        : await this.draw(world, { ...options, camera: cameras[i] }, target);
      this.written.push(target.output);
      // A resumed batch must not pass over a picture that differed.
      if (!target.expected) continue;
      try {
        await this.check(picture ?? (await readPicture(target.output)), target.expected, target.difference);
      } catch (error) {
        // A missing reference does not cost the other cameras their pictures.
        if (!(error instanceof Failure) || error.endsBatch) throw error;
        this.fail(diagnosticsOf(error));
      }
    }
  }

  fail(diagnostics: readonly Diagnostic[]): void {
    this.verdict = "failed";
    this.diagnostics.push(...diagnostics);
  }

  outcome(): Outcome {
    const { verdict, diagnostics, lines, written, comparisons, size } = this;
    const { flags } = this.shared;
    const fields = {
      output: written[0] ?? null,
      width: size?.width ?? null,
      height: size?.height ?? null,
      seconds: Math.round(performance.now() - this.start) / 1000,
      ...(flags.camera === "all" && { outputs: written }),
      ...(flags.skipExisting && { skipped: verdict === "skipped" }),
      ...(flags.expect && { comparisons }),
    };
    return { scene: this.entry.path, verdict, diagnostics, lines, fields };
  }

  private async printSettings(scene: LoadedScene, shot: Shot, targets: readonly Target[]): Promise<void> {
    const { flags, renderer } = this.shared;
    const output = targets.map((target) => target.output).join(", ");
    const text = listSettings(flags, shot, scene, { scene: this.entry.path, output, threads: renderer.threads });
    if (flags.json || flags.output === "-") say(text);
    else await print(`${text}\n`);
  }

  private keep({ output }: Target): undefined {
    this.lines.push(`${displayName(this.entry.path)} -> ${output} (already there)`);
  }

  private async draw(world: World, options: RenderOptions, { output }: Target): Promise<Image> {
    const { flags, renderer } = this.shared;
    const shot = shotFor(world, options);
    const name = displayName(this.entry.path);
    const start = this.written.length === 0 ? this.start : performance.now();
    const showProgress = flags.quiet ? undefined : progressOf(name);
    let encoder: PngEncoder | undefined;
    let film: Uint8Array | undefined;
    const listeners: ShootOptions & RenderOptions = {
      onProgress(done) {
        handleSignals();
        showProgress?.(done);
      },
      onWarning: (warning) => this.diagnostics.push(warning),
      lendsPixels: true,
      onRows(growing, rows) {
        encoder ??= new PngEncoder(growing, shot.transparent);
        encoder.advance(rows);
      },
      onFilm(sums) {
        film = sums;
      },
    };
    const canvas = await renderer.render(world, { ...options, ...listeners });
    if (canvas.width * canvas.height > FEW_PIXELS || flags.slice) await leaveSignalsToSystem();
    const label = flags.slice ? (await import("./slice-label.js")).labelChunk(world, shot) : [];
    const extras = film ? [...label, (await import("./slice-film.js")).filmChunk(film)] : label;
    await writeWhole(output, await (encoder ?? new PngEncoder(canvas, shot.transparent)).finish(extras));
    if (this.verdict === "skipped") this.verdict = "done";
    if (/\.(jpe?g|bmp|ppm|xpm|gif|tiff?|webp)$/i.test(output))
      this.diagnostics.push({ severity: "warning", message: `${output} is a PNG, whatever its name`, hints: [] });
    const figures = `${canvas.width}x${canvas.height}, ${formatSeconds((performance.now() - start) / 1000)}`;
    this.lines.push(`${name} -> ${output === "-" ? "<stdout>" : output} (${figures})`);
    return canvas;
  }

  private async check(picture: Image, expectedPath: string, difference: string | undefined): Promise<void> {
    const { flags, outputs } = this.shared;
    const expected = await readPicture(expectedPath);
    const judgement = judge(picture, expected, flags);
    this.comparisons.push({
      expected: expectedPath,
      ...judgement.figures,
      difference: judgement.matches ? null : (difference ?? null),
    });
    if (judgement.matches) {
      // One from an earlier run would tell of a difference that is gone.
      if (difference && statIfThere(difference)?.isFile() && !outputs.ledger.objection(difference, this.entry.path))
        rmSync(difference);
      return;
    }
    if (this.verdict !== "failed") this.verdict = "differs";
    this.diagnostics.push(
      errorDiagnostic(
        `the picture differs from ${expectedPath}: ${judgement.summary}`,
        ...(difference ? [`see ${difference}`] : []),
      ),
    );
    if (!difference) return;
    outputs.ledger.claim(difference, this.entry.path);
    await writeDifference(difference, judgement, expected);
  }
}
