import { expect, test, vi } from "vitest";
import { MINIRT, run, SCENE, start } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { HAS_FFMPEG } from "../support/movies.js";

const MOVING = SCENE.replace("sp -1,1,0", "sp -1,1,0->1,1,0");

/** Runs the command where no file may grow beyond this many blocks of 512 bytes. */
const withRoomFor = (blocks, folder, line) =>
  run(folder, ["sh", "-c", `ulimit -f ${blocks}; exec "$@"`, "sh", process.execPath, MINIRT, ...line.split(" ")]);

test.each(["a.gif", ...(HAS_FFMPEG ? ["a.mp4"] : [])])("SIGHUP leaves no trace of a new %s", async (name) => {
  const folder = folderWith({ "a.rt": MOVING, [name]: "older" });
  const { child, ended } = start(folder, `a.rt --frames 2000 -r 64 64 -j 1 -o ${name}`);
  await vi.waitUntil(() => folder.list().length > 2, { timeout: 20_000 });
  child.kill("SIGHUP");
  await ended;
  expect([child.signalCode, folder.list().length, String(folder.read(name))]).toEqual(["SIGHUP", 2, "older"]);
});

test.each(["a.gif", "a.apng"])("a full disk spares an older %s", (name) => {
  const folder = folderWith({ "a.rt": MOVING, [name]: "older" });
  const { status, stderr } = withRoomFor(1, folder, `a.rt --frames 9 -r 32 32 -j 1 -o ${name}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`cannot write ${name}`)]);
  expect([folder.list().length, String(folder.read(name))]).toEqual([2, "older"]);
});

test.each([0, 1])("init with room for %i blocks leaves no file", (blocks) => {
  const folder = folderWith();
  const { status, stderr } = withRoomFor(blocks, folder, "init");
  expect([status, stderr, folder.list()]).toEqual([1, expect.stringContaining("cannot write scene.rt"), []]);
});
