// The course of an evaluation.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Image } from "../image/image.js";
import { figureOf } from "../report/pictures.js";
import type { Resolution } from "../world/camera.js";
import { Candidate, type Outcome, SECOND_LOOK, shellLine } from "./candidate.js";
import { type Check, type Evaluation, SECTIONS, type Subject, unchecked, verdictOf } from "./check.js";
import { BAD_FILES, GOOD_FILES, PLAIN_CASE } from "./file-cases.js";
import {
  checkGoodFile,
  checkPlainFile,
  checkRefusal,
  findingsOnTaking,
  goodFileSubject,
  isDrawn,
  isTaken,
  refusalSubject,
} from "./files.js";
import { checkLeaks, leakSubject } from "./leaks.js";
import { PictureJudge } from "./pictures.js";
import type { TidyOnExit } from "./run.js";
import { SCENES, type SceneCase } from "./scenes.js";
import { openScreen } from "./screen.js";
import type { Suite } from "./suite.js";
import { changeBetween } from "./watch.js";
import { checkWindow, WINDOW_CASES } from "./window.js";

export interface Screenshots {
  readonly folder: string;
  /** Undefined if there is none of that scene. */
  read(id: string): Promise<Image | undefined>;
}

export interface EvaluateOptions {
  /** The program and its own arguments. Empty, if there are only screenshots. */
  readonly words: readonly string[];
  readonly suite: Suite;
  /** They take the place of the program's windows. */
  readonly screenshots?: Screenshots;
  readonly leaks: boolean;
  /** The ids and sections to check; all, if absent. */
  readonly only?: readonly string[];
  readonly limitSeconds: number;
  readonly threads: number;
  readonly tidyOnExit: TidyOnExit;
  /** `done` is from 0 to 1. */
  onProgress(done: number, next: Subject): void;
  onWindow(id: string, picture: Image): Promise<void>;
}

interface Step {
  readonly subject: Subject;
  /** The check, or why it cannot be made. */
  run(earlier: readonly Check[]): Promise<Check> | Check | string;
}

const NOT_DRAWN = "the plain scene is not drawn";
const CLEAN_EXIT = { id: "escape", title: "Drawing a scene, and closing it with Escape" };

export const CHECK_NAMES: readonly string[] = [
  ...Object.keys(SECTIONS),
  ...[...BAD_FILES, PLAIN_CASE, ...GOOD_FILES, ...SCENES, ...WINDOW_CASES].map(({ id }) => id),
];

async function checkScene(
  candidate: Candidate,
  judge: PictureJudge,
  sceneCase: SceneCase,
  options: EvaluateOptions,
): Promise<Check> {
  const words = [options.suite.scenePath(sceneCase)];
  const outcome = await candidate.try(words);
  const check = { ...sceneCase, command: outcome.command, output: outcome.output };
  const findings = findingsOnTaking(outcome, candidate, outcome.crash && "valgrind shows where");
  let { picture } = outcome;
  if (findings.length > 0) return { ...check, findings };
  if (!picture) return { ...check, findings: [unchecked("its window reaches beyond the screen, and cannot be read")] };
  let judgement = await judge.judge(sceneCase, picture);
  let { state } = outcome;
  // What looks like a fault may be a picture that is not finished.
  if (
    judgement.findings.length > 0 &&
    state === "settled" &&
    !(outcome.goesIdle && isDrawn(outcome) && judgement.match.isExplained)
  ) {
    const again = await candidate.try(words, { patience: SECOND_LOOK });
    state = again.state;
    if (again.picture && changeBetween(picture, again.picture) > 0) {
      picture = again.picture;
      judgement = await judge.judge(sceneCase, picture);
    }
  }
  await options.onWindow(sceneCase.id, picture);
  if (state === "overdue" && judgement.findings.length > 0) {
    const why = `it was still drawing after ${candidate.limitSeconds} s; --timeout allows more`;
    return { ...check, findings: [unchecked(why)], figures: [await figureOf("Yours, unfinished", picture)] };
  }
  judge.learn(judgement);
  return { ...check, findings: judgement.findings, figures: judgement.figures };
}

function screenshotSteps(screenshots: Screenshots, judge: PictureJudge, { words, suite }: EvaluateOptions): Step[] {
  return SCENES.map((subject) => ({
    subject,
    run: async () => {
      const picture = await screenshots.read(subject.id);
      if (!picture) return { ...subject, findings: [unchecked("the folder has no screenshot with this scene's name")] };
      const judgement = await judge.judge(subject, picture);
      judge.learn(judgement);
      const command = shellLine([...(words.length > 0 ? words : ["./miniRT"]), suite.scenePath(subject)]);
      return { ...subject, findings: judgement.findings, figures: judgement.figures, command };
    },
  }));
}

function leakSteps(candidate: Candidate, suite: Suite, scratch: string, noWindow: string | undefined): Step[] {
  const noValgrind = spawnSync("valgrind", ["--version"]).error && "valgrind is not installed";
  const refusals = BAD_FILES.map((fileCase): Step => {
    const [subject, path] = [leakSubject(fileCase), suite.filePath(fileCase)];
    return {
      subject,
      run: (earlier) => {
        const refusal = earlier.find(({ id }) => id === fileCase.id);
        const isRefused = !refusal?.findings.some(({ kind }) =>
          /^(taken|accepted|no-exit|hang|crash|unchecked)$/.test(kind),
        );
        if (noValgrind || !isRefused) return noValgrind ?? "the file is not refused";
        return checkLeaks(candidate, subject, fileCase.words?.(path) ?? [path], scratch, false);
      },
    };
  });
  const subject = leakSubject(CLEAN_EXIT);
  const run = (earlier: readonly Check[]): Promise<Check> | string =>
    noValgrind ??
    noWindow ??
    (earlier.some((check) => check.id === "escape" && verdictOf(check) !== "passed")
      ? "Escape does not end the program cleanly"
      : checkLeaks(candidate, subject, [suite.scenePath(SCENES[0])], scratch, true));
  return [...refusals, { subject, run }];
}

function programSteps(
  candidate: Candidate,
  plain: Outcome,
  judge: PictureJudge,
  scratch: string,
  options: EvaluateOptions,
): Step[] {
  const { suite, screenshots } = options;
  const { display } = candidate.screen;
  const notTaken = isTaken(plain, candidate) ? undefined : NOT_DRAWN;
  const unreadable = "windows cannot be read here";
  const byHand = `${unreadable}; take a screenshot of each scene in ${suite.sceneFolder}, save it there as <scene>.png, and add --screenshots ${shellLine([suite.sceneFolder])}`;
  // A program that cannot draw one of the plain file's three shapes may still draw the others.
  const noPictures = display ? (plain.state === "ended" ? undefined : notTaken) : byHand;
  return [
    ...BAD_FILES.map((each) => ({
      subject: refusalSubject(each),
      run: () => checkRefusal(candidate, each, suite.filePath(each), plain),
    })),
    {
      subject: goodFileSubject(PLAIN_CASE),
      run: () => checkPlainFile(candidate, PLAIN_CASE, plain, suite.hasLightColors),
    },
    ...GOOD_FILES.map((each) => ({
      subject: goodFileSubject(each),
      run: () => notTaken ?? checkGoodFile(candidate, each, suite.filePath(each), plain),
    })),
    ...(screenshots
      ? screenshotSteps(screenshots, judge, options)
      : SCENES.map((subject) => ({
          subject,
          run: () => noPictures ?? checkScene(candidate, judge, subject, options),
        }))),
    ...WINDOW_CASES.map((subject) => ({
      subject,
      run: () =>
        display
          ? (notTaken ?? checkWindow(candidate, display, subject, suite.filePath(PLAIN_CASE)))
          : `${unreadable}; try this by hand`,
    })),
    ...(options.leaks ? leakSteps(candidate, suite, scratch, display ? notTaken : unreadable) : []),
  ];
}

async function runSteps(all: readonly Step[], { only, suite, onProgress }: EvaluateOptions): Promise<Check[]> {
  const isNamed = ({ id, section }: Subject): boolean =>
    !only || only.includes(section) || only.includes(id.replace(/^leaks-/, ""));
  // Every picture is held to the conventions of the first.
  const hasPictures = SCENES.some(isNamed);
  const steps = all.filter(({ subject }) => isNamed(subject) || (hasPictures && subject === SCENES[0]));
  const checks: Check[] = [];
  for (const { subject, run } of steps) {
    onProgress(checks.length / steps.length, subject);
    const result = await run(checks);
    const check = typeof result === "string" ? { ...subject, findings: [unchecked(result)] } : result;
    checks.push({ ...check, scene: check.scene && suite.spell(check.scene) });
  }
  return checks;
}

/** Leaves the suite written in the form that the program takes. */
async function tryPlainFile(candidate: Candidate, suite: Suite): Promise<Outcome> {
  const words = [suite.filePath(PLAIN_CASE)];
  const plain = await candidate.try(words);
  if (plain.state !== "ended" || plain.crash) return plain;
  suite.write(false);
  const colorless = await candidate.try(words);
  if (isTaken(colorless, candidate)) return colorless;
  suite.write(true);
  return plain;
}

async function checkProgram(
  judge: PictureJudge,
  scratch: string,
  options: EvaluateOptions,
  size?: Resolution,
): Promise<Check[]> {
  const { words, suite, limitSeconds, tidyOnExit } = options;
  const screen = await openScreen(scratch, tidyOnExit, size);
  let plain: Outcome;
  try {
    const candidate = new Candidate(words, screen, limitSeconds, tidyOnExit);
    options.onProgress(0, goodFileSubject(PLAIN_CASE));
    plain = await tryPlainFile(candidate, suite);
    if (plain.window) candidate.pace = plain;
    if (size || !plain.window || plain.picture)
      return await runSteps(programSteps(candidate, plain, judge, scratch, options), options);
  } finally {
    await screen.close();
  }
  // The window is larger than the screen.
  return checkProgram(judge, scratch, options, plain.window);
}

/** Rejects with the system's error if the program cannot be started. */
export async function evaluate(options: EvaluateOptions): Promise<Evaluation> {
  const { words, screenshots, threads, tidyOnExit } = options;
  const judge = new PictureJudge(threads, !screenshots);
  if (screenshots && words.length === 0) {
    const checks = await runSteps(screenshotSteps(screenshots, judge, options), options);
    return { name: screenshots.folder, checks, ...judge.habits };
  }
  const scratch = mkdtempSync(join(tmpdir(), "minirt-"));
  const removeScratch = (): void => rmSync(scratch, { recursive: true, force: true });
  const release = tidyOnExit(removeScratch);
  try {
    const checks = await checkProgram(judge, scratch, options);
    return { name: shellLine(words), checks, ...judge.habits };
  } finally {
    removeScratch();
    release();
  }
}
