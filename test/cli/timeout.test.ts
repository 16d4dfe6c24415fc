import { chmodSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { MINIRT, minirt, run, SCENE } from "../support/command.js";
import { folderWith } from "../support/folder.js";

const TOO_LONG = "the scene took longer than the 2 s that --timeout allows";
/** Even one tile of it takes minutes. */
const ENDLESS = `${SCENE}${"L 0,9,0 0.001 255,255,255 radius=1\n".repeat(2000)}set antialiasing=65535 noise=0\n`;

/** An ended process that nobody has waited for yet is listed as Z. */
const isRunning = (folder, pid) =>
  /^[^Z]/.test(run(folder, ["ps", "-o", "stat=", "-p", `${pid}`.trim()]).stdout.trim());

test("a scene that takes too long fails, and the batch goes on", () => {
  const folder = folderWith({ "a.rt": SCENE, "b.rt": ENDLESS, "c.rt": "x", "d.rt": SCENE });
  const { status, stderr, json } = minirt(folder, "a.rt b.rt c.rt d.rt -r 32 24 -j 1 -o out --json --timeout 2");
  expect(json()).toMatchObject([
    { scene: "a.rt", ok: true },
    { scene: "b.rt", ok: false, output: null, diagnostics: [{ severity: "error", message: TOO_LONG }] },
    { scene: "c.rt", ok: false },
    { scene: "d.rt", ok: true },
  ]);
  expect(json()[1].seconds).toBeGreaterThanOrEqual(2);
  expect(stderr).toMatch(/\n4 scenes in ([2-9]|\d\d)\.\d+ s: 2 rendered, 2 failed\n$/);
  expect([status, folder.list("out")]).toEqual([1, ["a.png", "d.png"]]);
});

test("check gives up on a pipe that never ends, and still reads a shell's pipe and standard input", () => {
  const folder = folderWith({ "a.rt": SCENE });
  const line = 'mkfifo p.rt; exec 5<>p.rt; cat a.rt | "$0" "$1" check p.rt <(cat a.rt) - --timeout 2';
  const { status, stderr } = run(folder, ["bash", "-c", line, process.execPath, MINIRT]);
  expect(stderr).toContain(`p.rt: ${TOO_LONG}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(": 2 ok, 1 failed")]);
});

test("within its time, a command gives the same picture and exit codes", () => {
  const folder = folderWith({ "a.rt": SCENE });
  const line = "a.rt -r 16 12 -o -";
  expect(minirt(folder, `${line} --timeout 40`)).toMatchObject({ status: 0, bytes: minirt(folder, line).bytes });
  expect(minirt(folder, `${line} --exposure 1 --timeout 40`).status).toBe(2);
});

test("frames that were written before a timeout stay safe from a later scene", () => {
  const moving = `${SCENE}sp 0,0,0 1->2 9,9,9\nset frames=2\n`;
  const folder = folderWith({ "x.rt": moving, "slow.rt": ENDLESS, "o/x.rt": moving });
  const [, , last] = minirt(folder, "x.rt slow.rt o/x.rt -r 32 24 -j 1 -o out --json --timeout 2").json();
  expect(last.diagnostics[0].message).toContain("x-0001.png is already the output of x.rt");
});

test("the reading of all scenes before a batch has the limit too, and loses no piped scene", () => {
  const folder = folderWith({ "a.rt": SCENE, "a.png": "older" });
  const line = 'mkfifo p.rt; exec 5<>p.rt; cat a.rt | "$0" "$1" - p.rt a.rt -r 8 8 --timeout 2';
  const { status, stderr } = run(folder, ["bash", "-c", line, process.execPath, MINIRT], { timeout: 20_000 });
  expect(stderr).toContain(`p.rt: ${TOO_LONG}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(": 2 rendered, 1 failed")]);
});

test("the time that a scene takes to be read ahead is not given again", () => {
  const folder = folderWith({ "a.rt": SCENE, "a.png": "older", "b.rt": SCENE });
  // The scene's pipe is slow to fill and the picture's to drain: each is within the limit, but not both.
  const line = `mkfifo p.rt p.png; (exec 5>p.rt; sleep 1.4; cat b.rt >&5; exec 5>&-; sleep 1.4; timeout 1 cat p.png) >/dev/null &
    "$0" "$1" p.rt a.rt -r 2 2 -j 1 --json --timeout 2; wait`;
  expect(run(folder, ["bash", "-c", line, process.execPath, MINIRT], { timeout: 20_000 }).json()).toMatchObject([
    { ok: false, diagnostics: [{ message: TOO_LONG }] },
    { ok: true },
  ]);
});

/** A folder whose ffmpeg notes its own and its parent's numbers, and then hangs. */
function withHangingFfmpeg() {
  const ffmpeg =
    '#!/bin/sh\ncase "$*" in *-encoders*) echo " libx264 "; exit;; esac\necho $$ $PPID > bin/pids\nexec sleep 40\n';
  const folder = folderWith({ "a.rt": SCENE, "a.mp4": "older", "bin/ffmpeg": ffmpeg });
  chmodSync(folder.path("bin/ffmpeg"), 0o755);
  return folder;
}
const FILM = 'PATH="$PWD/bin:$PATH" exec "$0" "$1" a.rt -r 16 12 --turntable -o a.mp4 --timeout "$2"';

test.each([
  ["a timeout", 2, "", 1],
  ["SIGTERM", 40, "kill -TERM $!;", 143],
  ["SIGKILL", 40, "kill -KILL $!;", 137],
])("%s leaves no ffmpeg and no child behind", async (cause, seconds, interruption, code) => {
  const folder = withHangingFfmpeg();
  const line = `(${FILM}) & until [ -s bin/pids ]; do sleep 0.05; done; ${interruption} wait $!`;
  expect(run(folder, ["bash", "-c", line, process.execPath, MINIRT, `${seconds}`], { timeout: 20_000 }).status).toBe(
    code,
  );
  for (const pid of folder.read("bin/pids").toString().split(" "))
    await vi.waitFor(() => expect(isRunning(folder, pid)).toBe(false), 5000);
  expect(folder.read("a.mp4").toString()).toBe("older");
  if (cause !== "SIGKILL") expect(folder.list().filter((name) => name.endsWith(".tmp"))).toEqual([]);
});
