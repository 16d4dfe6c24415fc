import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { minirt } from "../support/command.js";
import { folderWith } from "../support/folder.js";

test("view does not read a scene that links out of the root", () => {
  const folder = folderWith({ "secret.rt": "password", "in/b.rt": "" });
  symlinkSync("../secret.rt", folder.path("in/a.rt"));
  const { status, stderr } = minirt(folder, "view in/a.rt --root in --no-open");
  expect([status, stderr]).toEqual([1, expect.stringContaining("--root")]);
  expect(stderr).not.toContain("password");
});

test("--values with no scene reads no .minirtrc outside the root", () => {
  const folder = folderWith({ ".minirtrc": "password", "in/b.rt": "" });
  expect(minirt(folder, "--values").stderr).toContain("password");
  expect(minirt(folder, "--values --root in")).toMatchObject({ status: 0, stderr: "" });
});
