// The checker and the C file of docs/writing-checkers.md do what the page says.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { mismatchesOf } from "../../server/src/cli/verify";
import { checkInProcess } from "./in-process";

test("the guide's plugin finds the bugs in the guide's file", async () => {
  const guide = fs.readFileSync(path.join(import.meta.dirname, "../../docs/writing-checkers.md"), "utf8");
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-guide-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [, name, code] of guide.matchAll(/Save this as `(.+?)`[^]*?```\w+\n([^]*?)```/g)) {
    fs.writeFileSync(path.join(folder, name), code);
  }
  const { results, readText } = await checkInProcess(path.join(folder, "channels.c"), ["--plugin", "channels.cjs"]);
  expect(mismatchesOf(results, readText)).toEqual([]);
  expect(results[0].reports.flatMap(({ steps }) => steps.map(({ message }) => message))).toContain(
    "The channel is closed",
  );
});
