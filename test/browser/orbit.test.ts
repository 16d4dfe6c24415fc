import { expect, test } from "vitest";
import { eventually, open } from "../support/window.js";

/** The front, the back and the bottom of a cube, in red, green and blue. */
function cube() {
  const faces = [
    ["-1 -1 1,1 -1 1,1 1 1,-1 1 1", "1 0 0"],
    ["1 -1 -1,-1 -1 -1,-1 1 -1,1 1 -1", "0 1 0"],
    ["-1 -1 -1,1 -1 -1,1 -1 1,-1 -1 1", "0 0 1"],
  ];
  return faces
    .flatMap(([corners, color]) => [...corners.split(",").map((corner) => `v ${corner} ${color}`), "f -4 -3 -2 -1"])
    .join("\n");
}

async function drag({ mouse }, from, to, button = "left") {
  await mouse.move(...from);
  await mouse.down({ button });
  await mouse.move(...to, { steps: 3 });
  await mouse.up({ button });
}

test.each(["", "--ortho --edges"])("a model is orbited, panned and zoomed by the mouse %s", async (option) => {
  const { page, colorAt } = await open("a.obj", cube(), `--orbit 0,0 --no-gi -a 0 ${option}`);
  const hueAt = async (x, y) => {
    const levels = (await colorAt(x, y)).split(",").map(Number);
    const most = Math.max(...levels);
    return most - Math.min(...levels) < 40 ? "grey" : ["red", "green", "blue"][levels.indexOf(most)];
  };
  expect([await hueAt(), await page.innerText("#overlay")]).toEqual(["red", expect.stringContaining("turn the model")]);
  // 400 pixels are 240 degrees.
  await drag(page, [200, 200], [500, 200]);
  await eventually(hueAt).toBe("green");
  await drag(page, [320, 390], [320, 10]);
  await eventually(hueAt).toBe("blue");
  await page.mouse.move(320, 200);
  await page.mouse.wheel(0, 1000);
  await eventually(() => hueAt(0.5, 0.25)).toBe("grey");
  await drag(page, [320, 200], [544, 100], "right");
  await eventually(async () => [await hueAt(), await hueAt(0.85, 0.25)]).toEqual(["grey", "blue"]);
  await page.keyboard.press("n");
  await eventually(hueAt).toBe("red");
});

test("in a scene, Alt and a drag orbit the selection", async () => {
  const { page, camera } = await open("a.rt", "A 1 255,255,255\nC 0,0,-10 0,0,1 90\nsp -3,0,0 2 200,0,0", "-a 0");
  await page.mouse.click(224, 200);
  await page.waitForSelector("[data-handle=move]");
  await page.keyboard.down("Alt");
  await drag(page, [224, 200], [374, 200]);
  await page.keyboard.up("Alt");
  await eventually(camera).toEqual([-13, 0, -3, 1, 0, 0, 90]);
  expect(await page.isVisible("#unsaved")).toBe(false);
});
