import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { encodePng, parseScene, render } from "../../src/index.js";
import { cpuQuota } from "../../src/render/threads/cores.js";
import { minirt, NOISY_SCENE, run } from "../support/command.js";
import { folderWith } from "../support/folder.js";

test.each([
  [1, 1],
  [3, 5],
  [64, 35],
  [333, 217],
])("any number of threads gives the same %i by %i bytes, in the library and the command", async (width, height) => {
  const folder = folderWith({ "scene.rt": NOISY_SCENE });
  const { world } = await parseScene(NOISY_SCENE);
  const files = [];
  for (const threads of [1, 2, 7]) {
    const words = ["scene.rt", "-r", `${width}x${height}`, "-a", "8", "-j", `${threads}`, "-o", "-"];
    files.push(Buffer.from(await encodePng(await render(world, { width, height, antialiasing: 8, threads }))));
    files.push(minirt(folder, words).bytes);
  }
  expect(new Set(files.map((file) => file.toString("base64"))).size).toBe(1);
});

test("the command's threads give the same bytes from source as from the bundle", () => {
  const folder = folderWith({ "scene.rt": NOISY_SCENE });
  const words = "scene.rt -r 333x217 -a 8 -j 7 -o -".split(" ");
  const fromSource = run(folder, [resolve("node_modules/.bin/tsx"), resolve("src/cli/main.ts"), ...words]);
  expect([fromSource.status, fromSource.bytes.equals(minirt(folder, words).bytes)]).toEqual([0, true]);
});

describe("a container's CPU quota", () => {
  test.each([
    ["version 2", { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "150000 100000\n" }, 1.5],
    ["version 2, unlimited", { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "max 100000\n" }, Infinity],
    [
      "set on a group above",
      {
        "/proc/self/cgroup": "0::/a/b\n",
        "/sys/fs/cgroup/a/b/cpu.max": "800000 100000",
        "/sys/fs/cgroup/a/cpu.max": "300000 100000",
      },
      3,
    ],
    [
      "version 1",
      {
        "/proc/self/cgroup": "4:cpu,cpuacct:/docker/x\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "200000\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
      },
      2,
    ],
    [
      "version 1, unlimited",
      {
        "/proc/self/cgroup": "4:cpu:/\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
      },
      Infinity,
    ],
    ["no control groups", {}, Infinity],
  ])("%s", (_, files, cores) => expect(cpuQuota((path) => files[path])).toBe(cores));
});
