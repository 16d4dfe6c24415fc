import { execFileSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { MINIRT, minirt, NOISY_SCENE, run, SCENE, start } from "../support/command.js";
import { folderWith } from "../support/folder.js";

/** It would take hours, so a test that ends at all has stopped it. */
const ENDLESS = "-r 4000 4000 -a 65535";
const isLinux = process.platform === "linux";

const withOlderPicture = (files = {}) => folderWith({ "a.rt": NOISY_SCENE, "a.png": "older", ...files });
const inShell = (folder, script) => run(folder, ["bash", "-c", script.replace("minirt", `node ${MINIRT}`)]);

function expectOneError({ status, stderr }, cause) {
  expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^Error\n.*${cause}.*\n$`))]);
}

function expectUntouched(folder, ...others) {
  expect([String(folder.read("a.png")), folder.list()]).toEqual(["older", ["a.png", "a.rt", ...others]]);
}

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s stops a render with code %i", async (signal, code) => {
  const folder = withOlderPicture({ "first.rt": "xx" });
  const { child, ended, said } = start(folder, `first.rt a.rt ${ENDLESS} -v`);
  await new Promise((rendering) => child.stdout.once("data", () => setTimeout(rendering, 300)));
  child.kill(signal);
  expect([(await ended).status, said().split("Error").length]).toEqual([code, 2]);
  expectUntouched(folder, "first.rt");
});

test("a signal also stops the wait for a pipe", async () => {
  const folder = folderWith({ "first.rt": "xx" });
  execFileSync("mkfifo", [folder.path("pipe.rt")]);
  const { child, ended, said } = start(folder, "check first.rt pipe.rt");
  await vi.waitUntil(said, { timeout: 20_000 });
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
});

describe("an output that cannot be written", () => {
  test("is reported before the render", () => {
    expectOneError(
      minirt(withOlderPicture(), `a.rt ${ENDLESS} -o a.png/b.png`),
      "cannot write a.png/b.png: not a directory",
    );
  });

  test.runIf(isLinux)("is one error for a whole batch", () => {
    expectOneError(
      minirt(withOlderPicture({ "b.rt": SCENE }), `a.rt b.rt ${ENDLESS} -o /proc/minirt/out`),
      "cannot write /proc/minirt/out",
    );
  });

  test.runIf(isLinux)("a full disk", () =>
    expectOneError(minirt(withOlderPicture(), "a.rt -r 8 8 -o /dev/full"), "no space left on device"),
  );

  test("a write that fails half way leaves the older picture", () => {
    const folder = withOlderPicture();
    expectOneError(
      inShell(folder, "trap '' XFSZ; ulimit -f 4; minirt a.rt -r 200 200"),
      "cannot write a.png: file too large",
    );
    expectUntouched(folder);
  });

  test.each(["-o -", "--json -q"])("a closed pipe, with %s", async (words) => {
    const { child, ended } = start(withOlderPicture(), `a.rt -r 64 64 ${words}`);
    child.stdout.destroy();
    expectOneError(await ended, "cannot write to standard output: broken pipe");
  });
});

test.runIf(isLinux)("memory that cannot be had", () => {
  const folder = withOlderPicture();
  expectOneError(inShell(folder, "ulimit -v 4000000; minirt a.rt"), "not enough memory");
  expectUntouched(folder);
});

describe("a thread that dies", () => {
  const killer = `const { Worker } = require("node:worker_threads");
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (order) {
      postMessage.call(this, order);
      if (order.task !== "tile" || order.count < 1000) return;
      Worker.prototype.postMessage = postMessage;
      setTimeout(() => this.terminate(), 100);
    };`;
  const runKilling = (folder, line) => run(folder, [process.execPath, "-r", "./kill.cjs", MINIRT, ...line.split(" ")]);

  test("is an error, not a hang", () => {
    const folder = withOlderPicture({ "kill.cjs": killer });
    expectOneError(runKilling(folder, `a.rt ${ENDLESS}`), "a render thread died");
    expectUntouched(folder, "kill.cjs");
  });

  test("costs a batch one scene", () => {
    const folder = withOlderPicture({ "kill.cjs": killer, "a.rt": `${SCENE}R 4000 4000`, "b.rt": `${SCENE}R 2 2` });
    // With many threads, ending them takes long enough for a stray one to be started.
    expect(runKilling(folder, "a.rt b.rt -a 65535 -j 8 --json").json()).toMatchObject([{ ok: false }, { ok: true }]);
  });
});
