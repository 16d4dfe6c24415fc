// The command on a real program, under Xvfb. It needs cc, Xlib, Xvfb and valgrind.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { openScreen } from "../../src/evaluate/screen.js";
import { decodeImage } from "../../src/index.js";
import { MINIRT } from "../support/command.js";

const folder = mkdtempSync(join(tmpdir(), "minirt-"));
beforeAll(() =>
  execFileSync("cc", ["-O2", "-g", "test/programs/student.c", "-o", join(folder, "student"), "-lX11", "-lm"]),
);
afterAll(() => rmSync(folder, { recursive: true }));

let runs = 0;
function evaluate(line, env = {}) {
  const words = [MINIRT, "evaluate", "--json", "-o", `out-${runs++}`, ...line.split(" ")];
  return new Promise((resolve) =>
    execFile(process.execPath, words, { cwd: folder, env: { ...process.env, ...env } }, (error, stdout) =>
      resolve({ status: error?.code ?? 0, ...JSON.parse(stdout) }),
    ),
  );
}

/** All but what passed or is a free choice. */
const findingsOf = ({ checks }) =>
  checks.flatMap(({ id, findings }) =>
    findings.filter(({ verdict }) => verdict !== "choice").map(({ kind }) => `${id}: ${kind}`),
  );

describe.concurrent("a right program is cleared", () => {
  test.for(["", " --right-handed --highlight --roll --colorless-light", " --sky --window-first --progressive --busy"])(
    "with the choices%s",
    async (habits) => {
      const result = await evaluate(`./student${habits}`);
      expect(findingsOf(result)).toEqual([]);
      expect(result).toMatchObject({ status: 0, ok: true });
      expect(result.counts.passed).toBeGreaterThan(65);
      expect(result.conventions.includes("right-handed")).toBe(habits.includes("right-handed"));
    },
  );

  test("by valgrind", async () => {
    const result = await evaluate("./student --leaks --only color-256,escape");
    expect(result.checks.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual(
      ["color-256", "escape", "leaks-color-256", "leaks-escape"].map((id) => `${id} passed`),
    );
  });
});

// Beside the checks that show a bug, each row runs some that must not be blamed for it.
// biome-ignore format: a table
const BUGS = [
  ["crash", "identifier-alone,missing-field", ["identifier-alone: crash"]],
  ["hang", "unknown-element,empty", ["unknown-element: hang"]],
  ["no-error", "color-256,plain", ["color-256: no-error"]],
  ["color-range", "color-256,color-negative", ["color-256: accepted"]],
  ["atof", "letter-in-number,fov-181", ["letter-in-number: accepted"]],
  ["extension", "extension-txt,extension-rtx", ["extension-rtx: accepted"]],
  ["no-empty-lines", "empty-lines,any-order", ["empty-lines: refused"]],
  ["sphere-radius", "spheres,planes", ["spheres: sphere-radius"]],
  ["vertical-fov", "spheres,camera-x", ["spheres: vertical-fov"]],
  ["cylinder-base", "cylinder,turned-cylinders", ["cylinder: cylinder-base"]],
  ["no-shadows", "shadows", ["shadows: no-shadows"]],
  ["no-caps", "caps", ["caps: open-cylinders"]],
  ["near-root", "inside-sphere,inside-cylinder", ["inside-sphere: invisible-inside"]],
  ["inner-normal", "inside-sphere,planes", ["inside-sphere: unlit-inside"]],
  ["plane-normal", "planes,plane-back", ["plane-back: unlit-back"]],
  ["fixed-up", "camera-down,camera-askew", ["camera-down: blank-along-y"]],
  ["acne", "spheres", ["spheres: shadow-acne"]],
  ["no-redraw", "window", ["redraw: no-redraw"]],
  ["no-escape", "window", ["escape: escape-ignored"]],
  ["no-button", "window", ["close-button: button-ignored"]],
  ["leak", "color-256,escape --leaks", ["leaks-color-256: leak"]],
];

test.concurrent.for(BUGS)("the bug %s is named, and nothing else", async ([bug, only, named]) => {
  const result = await evaluate(`./student --${bug} --only ${only}`);
  expect([...new Set(findingsOf(result))]).toEqual(named);
  expect(result).toMatchObject({ status: 3, ok: false });
});

test("a failure's command repeats it, and the program's output stays text", async () => {
  const { checks, report } = await evaluate("./student --only color-256 -- --markup --no-error");
  expect(() => execFileSync("sh", ["-c", checks[0].command], { cwd: folder, stdio: "pipe" })).toThrow("<script>");
  const page = readFileSync(join(folder, report), "utf8");
  expect(page).toContain("&#60;script&#62;alert(1)&#60;/script&#62;\\x07");
  expect(page).not.toContain("<script");
});

test("the page's expected picture is free of the bug that it names", async () => {
  const { report } = await evaluate("./student --near-root --only inside-sphere");
  const pictures = [...readFileSync(join(folder, report), "utf8").matchAll(/base64,([^"]+)/g)].slice(-3, -1);
  const [expected, theirs] = await Promise.all(pictures.map(([, text]) => decodeImage(Buffer.from(text, "base64"))));
  // The blue of the top left pixel, where the large sphere should be.
  expect([expected.data[2] > 40, theirs.data[2]]).toEqual([true, 0]);
});

test("shading of an unknown kind, the brighter of ambient and diffuse light, is not taken for a bug", async () => {
  const { status, checks } = await evaluate(
    "./student --brighter-only --only planes,turned-plane,side-light,back-light",
  );
  expect([status, checks.length]).toEqual([0, 5]);
});

test("Error counts though the other stream is in the middle of a line", async () => {
  writeFileSync(join(folder, "chatty"), '#!/bin/sh\nprintf "Reading..."\nexec ./student "$@"\n', { mode: 0o755 });
  expect(await evaluate("./chatty --only color-256")).toMatchObject({ counts: { passed: 1 } });
});

test("a program that refuses everything earns nothing", async () => {
  writeFileSync(join(folder, "refuser"), '#!/bin/sh\nprintf "Error\\n"\ncat "$1"\nexit 1\n', { mode: 0o755 });
  const { status, counts } = await evaluate("./refuser");
  expect([status, counts.passed]).toEqual([3, 0]);
});

test("with no display, files are checked and pictures are not cleared", async () => {
  const result = await evaluate("./student --crash --only color-256,identifier-alone,spheres,escape", {
    PATH: folder,
    DISPLAY: "",
  });
  expect(result.checks.map(({ verdict }) => verdict)).toEqual(["fails", "passed", "unchecked", "unchecked"]);
});

test("with no Xvfb, the user's display serves, and another program's window there is left alone", async () => {
  const screen = await openScreen(folder, () => () => undefined);
  await evaluate("--write-scenes -o suite");
  const other = spawn("./student", ["--sky", "suite/scenes/planes.rt"], { cwd: folder, env: screen.env });
  try {
    await vi.waitFor(async () => expect(await screen.display.findWindow([])).toBeDefined(), 10_000);
    const result = await evaluate("./student --only spheres,window", { ...screen.env, PATH: folder });
    expect([result.counts.passed, findingsOf(result), other.exitCode]).toEqual([4, [], null]);
  } finally {
    other.kill();
    await screen.close();
  }
});

test("screenshots are judged like windows, and a scene without one is not cleared", async () => {
  await evaluate("./student --cylinder-base --only cylinder -o shots");
  const result = await evaluate("--screenshots shots/windows --only cylinder,caps");
  expect(findingsOf(result)).toEqual(["cylinder: cylinder-base", "caps: unchecked"]);
});

describe("a program's children are ended", () => {
  const script = '#!/bin/sh\nsleep 600 &\necho $! >> "$1"\nsetsid sleep 600 &\necho $! >> "$1"\nwait\n';
  const pidsIn = (name) => readFileSync(join(folder, name), "utf8").match(/\d+/g);
  const isAlive = (pid) => existsSync(`/proc/${pid}`) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  beforeAll(() => writeFileSync(join(folder, "parent"), script, { mode: 0o755 }));

  test("after each run", async () => {
    await evaluate("./parent ran --only plain");
    expect(pidsIn("ran").map(isAlive)).toEqual([false, false]);
  });

  test("on Ctrl-C", async () => {
    const command = spawn(process.execPath, [MINIRT, "evaluate", "./parent", "stopped"], { cwd: folder });
    await vi.waitFor(() => expect(pidsIn("stopped").length).toBeGreaterThan(1), 10_000);
    command.kill("SIGINT");
    expect(await once(command, "exit")).toEqual([130, null]);
    await vi.waitFor(() => expect(pidsIn("stopped").filter(isAlive)).toEqual([]));
  });
});
