import { expect, test } from "vitest";
import { Canvas, decodeImage } from "../../src/index.js";
import { html } from "../../src/report/html.js";
import { figureOf } from "../../src/report/pictures.js";

test("text stays text, in elements and attributes, and templates nest", () => {
  expect(html`<p title="${`"'`}">${["<b>&\x1b\n", html`<i>${0}</i>`, false, undefined]}</p>`.markup).toBe(
    '<p title="&#34;&#39;">&#60;b&#62;&#38;\\x1b\n<i>0</i></p>',
  );
});

test("a large picture is made smaller for a page, and a small one is not made larger", async () => {
  const sizeOf = async (width, height) => decodeImage((await figureOf("", new Canvas(width, height))).bytes);
  expect(await sizeOf(1280, 720)).toMatchObject({ width: 640, height: 360 });
  expect(await sizeOf(30, 20)).toMatchObject({ width: 30, height: 20 });
});
