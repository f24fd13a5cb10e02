// Runs every C file below this folder as `bugpath check --verify` would, but in this process.
// A first line `// bugpath: ARGS` gives its arguments; paths in them start at the file's folder.
// One folder or file alone: CASES=memory/ npx vitest run test/cases/cases
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { mismatchesOf } from "../../server/src/cli/verify";
import { splitCommand } from "../../server/src/project/planning/commands/command-words";
import { checkInProcess } from "./in-process";

const folder = import.meta.dirname;
const cases = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith(".c") && name.includes(process.env.CASES ?? ""))
  .sort();

test.each(cases)("%s", async (name) => {
  const file = path.join(folder, name);
  const [, line = ""] = /^\/\/ bugpath:(.*)/.exec(fs.readFileSync(file, "utf8")) ?? [];
  const { results, readText } = await checkInProcess(file, splitCommand(line.trim(), false));
  expect(mismatchesOf(results, readText).join("\n")).toBe("");
});
