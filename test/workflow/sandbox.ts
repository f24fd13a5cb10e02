// A temporary project, in which the built command is run as a user would run it.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const BUGPATH = path.resolve(import.meta.dirname, "../../server/dist/bugpath.js");

export function sandbox(files = {}) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-workflow-")));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  const root = path.join(home, "my project");
  const env = { PATH: process.env.PATH, HOME: home, BUGPATH_CACHE_DIR: path.join(home, "cache") };
  const at = (name) => path.resolve(root, name);
  const write = (name, content, options?) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content, options);
  };
  const run = (program, ...words) => spawnSync(program, words, { cwd: root, env, encoding: "utf8" });
  const bugpath = (...words) => run(process.execPath, BUGPATH, ...words);
  /** The reports that a command prints as JSON. */
  const reports = (command, ...words) => JSON.parse(bugpath(command, "--format", "json", ...words).stdout).reports;
  fs.mkdirSync(root);
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, env, at, write, read: (name) => fs.readFileSync(at(name), "utf8"), run, bugpath, reports };
}

export const brief = (reports) =>
  reports.map((report) => `${path.basename(report.file.path)}:${report.line} ${report.checker_name}`);
