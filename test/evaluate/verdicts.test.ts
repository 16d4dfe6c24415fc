import { expect, test } from "vitest";
import { verdictOf } from "../../src/evaluate/check.js";
import { memoryFindings } from "../../src/evaluate/leaks.js";
import { groupAlike, headline, lastOutput } from "../../src/evaluate/summary.js";

const checkWith = (...verdicts) => ({ findings: verdicts.map((verdict) => ({ verdict })) });

test("a check's verdict is that of its most severe finding", () => {
  expect(verdictOf(checkWith("choice", "fails", "departs"))).toBe("fails");
});

test.each([
  [["unchecked", "departs", "fails"], "would fail the evaluation"],
  [["unclear", "departs"], "departs from the subject"],
  [["unchecked", "unclear"], "look at them yourself"],
  [["choice", "unchecked"], "not everything was checked"],
  [["choice"], "Every check passed"],
])("the headline for %j says %j", (verdicts, words) => {
  expect(headline(verdicts.map((verdict) => checkWith(verdict)))).toContain(words);
});

test("checks with the same findings are grouped, the most severe first", () => {
  const groups = groupAlike(["choice", "fails", "departs", "fails"].map((verdict) => checkWith(verdict)));
  expect(groups.map((group) => group.map(verdictOf))).toEqual([["fails", "fails"], ["departs"], ["choice"]]);
});

test("of a program's output, the last six lines are shown, without blanks and repeats", () => {
  expect(lastOutput({ output: "1\n2\n3\r4\n\n5\n5\n6\n7\nError\n" })).toEqual(["3", "4", "5", "6", "7", "Error"]);
});

const errorXml = (kind, name = "main", bytes = 0) =>
  `<error><kind>${kind}</kind><leakedbytes>${bytes}</leakedbytes>
  <stack><frame><obj>/project/miniRT</obj><fn>${name}</fn></frame></stack></error>`;
const findingsOf = (...errors) => memoryFindings(`<valgrindoutput>${errors.join("")}</valgrindoutput>`);

test.each([
  ["InvalidRead", "fails", "invalid-access"],
  ["InvalidWrite", "fails", "invalid-access"],
  ["InvalidFree", "fails", "invalid-access"],
  ["Leak_StillReachable", "choice", "still-reachable"],
])("valgrind's %s has the verdict %s", (error, verdict, kind) => {
  expect(findingsOf(errorXml(error))).toMatchObject([{ verdict, kind }]);
});

test("the largest leak is the one that is named", () => {
  const leaks = [8, 100, 16].map((bytes) => errorXml("Leak_DefinitelyLost", `allocate${bytes}`, bytes));
  expect(findingsOf(...leaks)).toMatchObject([{ happened: expect.stringContaining("allocate100") }]);
});
