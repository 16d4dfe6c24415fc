import fc from "fast-check";
import { expect, test } from "vitest";
import { LineSplitter, readLines } from "../../src/text/lines.js";

async function linesOf(...chunks) {
  const lines = [];
  await readLines(chunks, (line) => lines.push(`${line.number}:${line.text()}`));
  return lines;
}

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

test.each(Object.entries(ENCODINGS))("any chunking of %s gives the same lines", (_, encode) => {
  const texts = fc
    .array(fc.constantFrom("a", " ", "é", "−", "😀", "\n", "\r", "\r\n"), { maxLength: 30 })
    .map((pieces) => `#${pieces.join("")}`);
  const property = fc.asyncProperty(texts, fc.array(fc.nat(70), { size: "medium" }), async (text, cuts) => {
    const file = encode(text);
    const starts = [0, ...cuts.sort((a, b) => a - b)];
    const expected = text.replace(/(\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/);
    expect(await linesOf(...starts.map((start, i) => file.subarray(start, starts[i + 1])))).toEqual(
      expected.map((line, i) => `${i + 1}:${line}`),
    );
  });
  return fc.assert(property, { seed: 42, numRuns: 300 });
});

test("a line that is no UTF-8 is Windows-1252", async () => {
  expect(await linesOf(Buffer.from([0xe9, 0x63, 0x80, 0x9c, 10, 0xc3, 0xa9]))).toEqual(["1:éc€œ", "2:é"]);
});

test("nothing has no lines", async () => expect(await linesOf()).toEqual([]));

test("several sources can be open at once, and a chunk may be reused", () => {
  const lines = [];
  const [first, second] = [0, 1].map(() => new LineSplitter((line) => lines.push(line.text())));
  const chunk = Buffer.alloc(4);
  for (const [splitter, text] of [
    [first, "abcd"],
    [second, "wxyz"],
    [first, "ef\ng"],
    [second, "\n\n12"],
  ])
    splitter.push(chunk.fill(text));
  first.end();
  second.end();
  expect(lines).toEqual(["abcdef", "wxyz", "", "g", "12"]);
});

test("a line without end is refused at 1 MiB", async () => {
  let taken = 0;
  function* endless() {
    for (yield Buffer.from("ok\n"); ; taken++) yield Buffer.alloc(65_536, "x");
  }
  await expect(readLines(endless(), () => undefined)).rejects.toMatchObject({
    line: 2,
    message: expect.stringContaining("1 MiB"),
  });
  expect(taken).toBe(16);
});
