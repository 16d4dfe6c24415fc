import { rmSync } from "node:fs";
import { PngEncoder } from "../image/png-encoder.js";
import type { MovieShape } from "../image/write/movie-shape.js";
import type { Diagnostic, Image, Renderer, RenderOptions, World } from "../index.js";
import { shotFor } from "../render/options.js";
import type { Shot } from "../render/shot.js";
import { sliceHeight } from "../render/slice.js";
import type { ShootOptions } from "../render/stage.js";
import { statIfThere } from "../text/files.js";
import { Failure } from "./errors.js";
import { judge, readPicture, sizeOfPicture, writeDifference } from "./expect.js";
import { planFiles, type Take } from "./file-plan.js";
import type { Flags } from "./flags.js";
import { listSettings } from "./list-settings.js";
import { isMovieName, openMovie } from "./movie.js";
import type { Outputs, Target } from "./outputs.js";
import { PictureSequence } from "./picture-sequence.js";
import { formatSeconds, progressOf } from "./progress.js";
import { diagnosticsOf, displayName, errorDiagnostic, type Outcome, type Verdict } from "./reporter.js";
import type { SceneEntry } from "./scene-list.js";
import { checkGiFlags, chosenCameras, type LoadedScene, loadScene, refusing } from "./settings.js";
import { leaveSignalsToSystem } from "./signals.js";
import { print, say } from "./terminal.js";
import { Timeline } from "./timeline.js";
import { prepareToWrite, writeWhole } from "./write-file.js";

/** Finishing the file of a larger picture may take a while. */
const FEW_PIXELS = 2 ** 23;

/** What the scenes of one command share. */
export interface Run {
  readonly flags: Flags;
  readonly options: RenderOptions;
  readonly renderer: Renderer;
  readonly outputs: Outputs;
  /** There is one scene, so `--shard` deals out its frames. */
  readonly sharesFrames: boolean;
}

function spellOutputs(targets: readonly Target[]): string {
  const ends = targets.filter((_, i) => i === 0 || i === targets.length - 1);
  return ends.map(({ output }) => (output === "-" ? "<stdout>" : output)).join(" ... ");
}

/** Takes one scene from its text to its pictures, and keeps the account of it. */
export class SceneJob {
  private verdict: Verdict = "skipped";
  private readonly diagnostics: Diagnostic[] = [];
  private readonly lines: string[] = [];
  private readonly written: string[] = [];
  private readonly comparisons: object[] = [];
  private frames: number | undefined;
  private size: { width: number; height: number } | undefined;
  private readonly start: number = performance.now();

  constructor(
    private readonly entry: SceneEntry,
    private readonly shared: Run,
  ) {}

  /** `isWanted` may turn the scene down once it is read. */
  async run(isWanted: (timeline: Timeline) => boolean = () => true): Promise<void> {
    const { entry } = this;
    const { flags, outputs } = this.shared;
    if (entry.fault) throw new Failure(entry.fault);
    const scene = await loadScene(entry.path, flags);
    const { world, files } = scene;
    const timeline = new Timeline(entry.path, scene, flags);
    if (!isWanted(timeline)) return;
    this.diagnostics.push(...scene.diagnostics, ...timeline.doubts(isMovieName(flags.output ?? "")));
    checkGiFlags(flags, world);
    const takes = planFiles(entry, this.shared, chosenCameras(world, flags).length, timeline.frames);
    await timeline.check();
    const expectedSize =
      world.resolution || flags.resolution || flags.crop ? undefined : await sizeOfPicture(takes[0]?.expected);
    const options = { ...this.shared.options, ...expectedSize };
    const shot = refusing(() => shotFor(world, options));
    const size = shot.crop ?? {
      width: shot.width,
      height: shot.slice ? sliceHeight(shot.height, shot.slice) : shot.height,
    };
    this.size = size;
    this.frames = timeline.frames;
    const origins = { ...scene.stored.origins, ...(expectedSize && { resolution: "the expected picture" }) };
    if (flags.values) await this.printSettings({ ...scene, stored: { ...scene.stored, origins } }, shot, takes);

    const isKept = ({ output }: Target): boolean =>
      Boolean(flags.skipExisting && output !== "-" && statIfThere(output)?.isFile());
    outputs.ledger.addInputs([...files, ...takes.flatMap(({ expected }) => expected ?? [])]);
    for (const take of takes) outputs.ledger.claim(take.output, entry.path);
    const due = new Set(takes.filter((take) => !isKept(take)));
    // Frames share a folder, so one trial of it is enough.
    for (const [i, { output }] of [...due].entries())
      if (i === 0 || !timeline.frames || statIfThere(output)) prepareToWrite(output);

    const name = displayName(entry.path);
    const sequence = new PictureSequence(timeline, shot, options, {
      total: [...due].reduce((sum, { frames }) => sum + frames.length, 0),
      show: flags.quiet ? undefined : progressOf(name),
      onWarning: (warning) => this.diagnostics.push(warning),
    });
    let start = this.start;
    for (const take of takes) {
      const picture = due.has(take)
        ? await this.shoot(take, sequence, { ...size, fps: timeline.fps, transparent: shot.transparent })
        : undefined;
      this.written.push(take.output);
      if (!timeline.frames || isMovieName(take.output) || take === takes.at(-1)) {
        this.lines.push(
          `${name} -> ${this.describe(timeline.frames && !isMovieName(take.output) ? takes : [take], due, start)}`,
        );
        start = performance.now();
      }
      // A resumed batch must not pass over a picture that differed.
      if (!take.expected) continue;
      try {
        await this.check(picture ?? (await readPicture(take.output)), take.expected, take.difference);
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
      ...((flags.camera === "all" || this.frames) && { outputs: written }),
      ...(this.frames && { frames: this.frames }),
      ...(flags.skipExisting && { skipped: verdict === "skipped" }),
      ...(flags.expect && { comparisons }),
    };
    return { scene: this.entry.path, verdict, diagnostics, lines, fields };
  }

  private async printSettings(scene: LoadedScene, shot: Shot, targets: readonly Target[]): Promise<void> {
    const { flags, renderer } = this.shared;
    const output = this.frames ? spellOutputs(targets) : targets.map((target) => target.output).join(", ");
    const text = listSettings(flags, shot, scene, { scene: this.entry.path, output, threads: renderer.threads });
    if (flags.json || flags.output === "-") say(text);
    else await print(`${text}\n`);
  }

  private describe(takes: readonly Take[], due: ReadonlySet<Take>, start: number): string {
    const names = spellOutputs(takes);
    const frames = takes.reduce((sum, take) => sum + (due.has(take) ? take.frames.length : 0), 0);
    if (frames === 0) return `${names} (already there)`;
    const count = this.frames ? `${frames} frame${frames === 1 ? "" : "s"}, ` : "";
    return `${names} (${this.size?.width}x${this.size?.height}, ${count}${formatSeconds((performance.now() - start) / 1000)})`;
  }

  /** Gives the picture, unless it is a movie. */
  private async shoot(
    take: Take,
    sequence: PictureSequence,
    shape: Omit<MovieShape, "frames">,
  ): Promise<Image | undefined> {
    const { output, frames, camera } = take;
    let picture: Image | undefined;
    if (isMovieName(output)) {
      const movie = await openMovie(output, { ...shape, frames: frames.length });
      try {
        for (const frame of frames)
          await movie.add(await this.shared.renderer.render(...(await sequence.prepare(frame, camera))));
        await movie.finish();
      } finally {
        await movie.abandon();
      }
    } else picture = await this.draw(...(await sequence.prepare(frames[0], camera)), take);
    if (this.verdict === "skipped") this.verdict = "done";
    return picture;
  }

  private async draw(world: World, options: RenderOptions, { output }: Target): Promise<Image> {
    const { flags, renderer } = this.shared;
    const shot = shotFor(world, options);
    let encoder: PngEncoder | undefined;
    let film: Uint8Array | undefined;
    const listeners: ShootOptions & RenderOptions = {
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
    if (/\.(jpe?g|bmp|ppm|xpm|gif|tiff?|webp)$/i.test(output))
      this.diagnostics.push({ severity: "warning", message: `${output} is a PNG, whatever its name`, hints: [] });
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
