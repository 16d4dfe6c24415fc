import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";
import { browser } from "../support/window.js";

const ball = (color) => `A 1 255,255,255\nC 0,0,-5 0,0,1 60\nsp 0,0,0 3 ${color}\n`;
const ODD_NAME = "a #1 <img src=x>";

test("a report shows the failures first, then every picture with its warnings, in light and dark", async () => {
  const folder = folderWith({
    [`in/${ODD_NAME}.rt`]: `${ball("0,255,0")}zz 1 2\n`,
    "in/changed.rt": ball("255,0,0"),
  });
  minirt(folder, "in -r 32x24 --lenient -o golden");
  folder.write("in/changed.rt", ball("0,0,255"));
  folder.write("in/empty.rt", "");
  folder.write("in/new.rt", `${ball("255,255,0")}sp 0,0,9 1 <b>red</b>\n`);
  expect(minirt(folder, "in -r 32x24 --lenient -o out --expect golden --report report.html").status).toBe(1);

  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(folder.path("report.html")).href);
  expect(requests.filter((url) => !url.startsWith("data:"))).toHaveLength(1);
  const texts = (selector) => page.locator(selector).allTextContents();
  expect(await texts("h1, h2")).toEqual(["3 of 4 files need a look", "Failures", "Pictures"]);
  expect(await texts(".card h3")).toEqual(["in/changed.rt", "in/empty.rt", "in/new.rt"]);
  expect((await texts(".card pre"))[2]).toContain("<b>red</b>");
  expect(await texts(".sheet h3")).toEqual([`in/${ODD_NAME}.rt`, "in/changed.rt", "in/new.rt"]);
  expect(await texts(".sheet li:first-child .remark")).toEqual([expect.stringMatching(/^Line 4: .*"zz"/)]);

  const middles = await page.$$eval("img", (images) =>
    images.map((image) => {
      const context = new OffscreenCanvas(32, 24).getContext("2d");
      context.drawImage(image, 0, 0);
      return context.getImageData(16, 12, 1, 1).data.slice(0, 3).join();
    }),
  );
  expect(middles).toEqual(["255,0,0", "0,0,255", "230,0,40", "0,255,0", "0,0,255", "255,255,0"]);

  const pageLevel = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.$eval("body", (body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor)));
  };
  expect(await pageLevel("light")).toBeGreaterThan(200);
  expect(await pageLevel("dark")).toBeLessThan(50);

  await page.click(".sheet a");
  await page.waitForURL((url) => fileURLToPath(url) === folder.path(`out/${ODD_NAME}.png`));
});
