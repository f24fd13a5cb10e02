// A temporary copy of a folder of fixtures, in which the built command is run as a user would run it.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, expect } from "vitest";

/** The built package under test. */
export const PACKAGE = path.resolve(process.env.BUGPATH_PACKAGE ?? path.join(import.meta.dirname, "../.."));
export const manifest = JSON.parse(fs.readFileSync(path.join(PACKAGE, "package.json"), "utf8"));

/** With no compiler on PATH the headers are the bundled ones, so this gives every machine the same reports. */
export const TARGET = ["--", "--target=x86_64-linux-gnu"];

export const fixture = (name) => path.join(import.meta.dirname, name);

export function readFixture(name) {
  const bytes = fs.readFileSync(fixture(name));
  return (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("utf8");
}

/** Call it at the top of a test file. The copy goes when the file's tests have ended. */
export function workspace(folder?) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-released-")));
  afterAll(() => fs.rmSync(home, { recursive: true }));
  const root = path.join(home, "project");
  if (folder) fs.cpSync(fixture(folder), root, { recursive: true });
  else fs.mkdirSync(root);
  const env = { PATH: "", HOME: home, BUGPATH_CACHE_DIR: path.join(home, "cache") };
  const at = (name) => path.resolve(root, name);
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
    return at(name);
  };
  const node = (...words) =>
    spawnSync(process.execPath, words, { cwd: root, env, encoding: "utf8", maxBuffer: 1 << 26 });
  const run = (...words) => node(path.join(PACKAGE, manifest.bin.bugpath), ...words);
  /** What a command prints. It must have been used rightly, and have analyzed everything. */
  const output = (...words) => {
    const { status, stdout, stderr } = run(...words);
    expect([0, 2], stderr).toContain(status);
    return stdout;
  };
  const reports = (command, ...words) => JSON.parse(output(command, "--format", "json", ...words)).reports;
  return { home, root, at, write, node, run, output, reports };
}

export const linesOf = (name) => readFixture(name).split("\n").filter(Boolean);

/** The package as a program gets it. */
export const library = () => createRequire(import.meta.url)(path.join(PACKAGE, manifest.main));

/** Each option that a help text lists, and each of its choices, after the command's name. */
export function optionsIn(command, help) {
  return help
    .split(/^ {2}(?=-)/m)
    .slice(1)
    .flatMap((entry) => {
      const [, flags, value] = entry.match(/^(-\S+(?: --\S+)?)( [<[])?/);
      const choices = entry.match(/choices:((?:\s+"[^"]*",?)+)/)?.[1].match(/[\w-]+/g) ?? [];
      const names = flags.split(", ").map((flag) => `${command} ${flag}${value ? " VALUE" : ""}`);
      return [...names, ...choices.map((choice) => `${command} ${flags.split(", ").at(-1)} ${choice}`)];
    });
}
