/** The server in the Neovim on PATH, set up as the manual says. */
import { execFile, execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { Scratch } from "./scratch";

function setUpFromManual(): string {
  const [current, older] = [...fs.readFileSync("docs/editor-setup.md", "utf8").matchAll(/```lua\n([^`]*)```/g)];
  const minor = Number(/v0\.(\d+)/.exec(execFileSync("nvim", ["--version"], { encoding: "utf8" }))?.[1] ?? Infinity);
  return (minor >= 11 ? current : older)![1]!;
}

test("report, path, fix, clear", async () => {
  const scratch = new Scratch();
  onTestFinished(() => scratch.remove());
  const before = scratch.copy("test/editors/leak.c");
  scratch.write("config/nvim/init.lua", setUpFromManual());
  scratch.write("config/nvim/plugin/bugpath.lua", fs.readFileSync("docs/neovim/bugpath.lua", "utf8"));
  fs.symlinkSync(path.resolve("server/dist/bugpath.js"), path.join(scratch.home, "bugpath"));
  const env = { ...scratch.env, PATH: scratch.home + path.delimiter + process.env.PATH };
  const script = `luafile ${path.resolve("test/editors/neovim.lua")}`;

  const run = promisify(execFile)("nvim", ["--headless", "-n", "-c", script], { cwd: scratch.project, env });
  run.child.stdin?.end();
  const seen = JSON.parse((await run).stdout);

  expect(seen.failure).toBeUndefined();
  expect(seen).toMatchObject({
    message: expect.stringMatching(/leaked.*`copy`/),
    underlined: "return -1;",
    at_last_step: "return -1;",
    steps: expect.arrayContaining([expect.stringMatching(/^1\. .*`make`/), expect.stringMatching(/^2\. > .*`malloc`/)]),
  });
  expect(seen.actions.slice(0, 2)).toEqual(["Release `copy` with `free(copy)`", "Mark as false positive"]);
  expect(scratch.read("example/leak.c")).toBe(
    before.replace(" return -1;", " {\n        free(copy);\n        return -1;\n    }"),
  );
});
