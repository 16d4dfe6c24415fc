import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, vi } from "vitest";
import { start } from "./command.js";
import { folderWith } from "./folder.js";
import { MAP_IMAGES } from "./maps.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
export const browser = await chromium.launch({ executablePath });
afterAll(() => browser.close());

export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

/** Runs `minirt view` on this text, and waits for its picture in Chromium. */
export async function open(name, text, options = "") {
  const folder = folderWith({ ...MAP_IMAGES, [name]: text });
  const command = start(folder, ["view", name, "--no-open", ...options.split(" ").filter(Boolean)]);
  const context = await browser.newContext({
    viewport: { width: 640, height: 400 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  onTestFinished(() => Promise.all([command.child.kill(), context.close()]));
  const page = await context.newPage();
  const [address] = await vi.waitUntil(() => /http\S+/.exec(command.said()), { timeout: 20_000 });
  await page.goto(address);
  const colorAt = (x = 0.5, y = 0.5) =>
    page.$eval(
      "#picture",
      (canvas, [u, v]) =>
        canvas
          .getContext("2d")
          .getImageData(u * canvas.width, v * canvas.height, 1, 1)
          .data.slice(0, 3)
          .join(),
      [x, y],
    );
  const camera = async () => {
    await page.keyboard.press("c");
    return (await page.evaluate(() => navigator.clipboard.readText())).split(/[ ,]/).slice(1).map(Number);
  };
  /** Holds a key until `isEnough`. */
  const hold = async (key, isEnough) => {
    await page.keyboard.down(key);
    await eventually(isEnough).toBe(true);
    await page.keyboard.up(key);
  };
  await page.waitForFunction(() => /\d sample/.test(document.querySelector("#samples").textContent));
  return { folder, command, page, colorAt, camera, hold };
}
