import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { folderWith } from "../support/folder.js";
import { HAS_FFMPEG, writeMovie } from "../support/movies.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
const browser = executablePath && (await chromium.launch({ executablePath }));
afterAll(() => browser?.close());

/** Image decoders exist only in a secure context, which a file is. */
async function inPage(format, shape, read, type) {
  const folder = folderWith({ "index.html": "" });
  await writeMovie(folder.path(`a.${format}`), shape);
  const page = await browser.newPage();
  await page.goto(pathToFileURL(folder.path("index.html")).href);
  return page.evaluate(read, { bytes: [...readFileSync(folder.path(`a.${format}`))], type });
}

async function readAnimation({ bytes, type }) {
  const decoder = new ImageDecoder({ data: new Uint8Array(bytes), type });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const { frameCount, repetitionCount } = decoder.tracks.selectedTrack;
  let microseconds = 0;
  for (let frameIndex = 0; frameIndex < frameCount; frameIndex++)
    microseconds += (await decoder.decode({ frameIndex })).image.duration;
  return { frameCount, repetitionCount, microseconds };
}

async function playVideo({ bytes, type }) {
  const video = Object.assign(document.createElement("video"), { muted: true });
  video.src = URL.createObjectURL(new Blob([new Uint8Array(bytes)], { type }));
  await new Promise((onended, onerror) => Object.assign(video, { onended, onerror }).play());
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  context.drawImage(video, 0, 0);
  const frames = video.getVideoPlaybackQuality().totalVideoFrames;
  return { frames, seconds: video.duration, color: [...context.getImageData(0, 0, 1, 1).data] };
}

test.skipIf(!browser).each([
  ["gif", "image/gif"],
  ["apng", "image/png"],
])("Chromium loops a %s at its rate", async (format, type) => {
  const animation = await inPage(format, { fps: 12.5 }, readAnimation, type);
  expect(animation).toEqual({ frameCount: 6, repetitionCount: Infinity, microseconds: 480_000 });
});

test.skipIf(!browser || !HAS_FFMPEG).each([
  ["mp4", 1],
  ["mp4", 33],
  ["webm", 1],
  ["webm", 33],
])("Chromium plays a %s of %d pixels a side", async (format, side) => {
  const shape = { width: side, height: side, fps: 12.5 };
  const { frames, seconds, color } = await inPage(format, shape, playVideo, `video/${format}`);
  expect([frames, seconds]).toEqual([6, expect.closeTo(0.48, 2)]);
  // Chromium converts blue more coarsely than red and green.
  for (const [channel, level] of [200, 200, 60].entries())
    expect(Math.abs(color[channel] - level)).toBeLessThan(channel === 2 ? 10 : 5);
});
