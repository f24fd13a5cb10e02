// A small repository with its tables, on which `npm run accuracy` is run.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const ROOT = path.resolve(import.meta.dirname, "../..");

export function openYard() {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-accuracy-")));
  const env = { PATH: process.env.PATH, HOME: home };
  const at = (name) => path.join(home, name);
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
    return at(name);
  };
  const git = (...words) =>
    execFileSync("git", ["-c", "user.name=test", "-c", "user.email=", ...words], {
      cwd: at("repos/acme/notes"),
      env,
      encoding: "utf8",
      stdio: "pipe",
    }).trim();
  fs.mkdirSync(at("repos/acme/notes"), { recursive: true });
  git("init");
  return {
    at,
    write,
    git,
    remove: () => fs.rmSync(home, { recursive: true }),

    commit(files) {
      for (const [name, content] of Object.entries(files)) write(`repos/acme/notes/${name}`, content);
      git("add", "--all");
      git("commit", "--allow-empty", "-m", "Change");
      return git("rev-parse", "HEAD");
    },

    table(name, rows) {
      const heads = [...new Set(["repository", ...rows.flatMap(Object.keys)])];
      const lines = rows.map((row) => heads.map((head) => ({ repository: "acme/notes", ...row })[head] ?? ""));
      return write(name, [heads, ...lines].map((cells) => `${cells.join("\t")}\n`).join(""));
    },

    /** A build that is this checkout's with more arguments. Each run of it adds a line to the file `runs`. */
    buildWith(name, ...words) {
      const command = path.join(ROOT, "server/dist/bugpath.js");
      write(`${name}/package.json`, "{}");
      write(`${name}/grammars/none`, "");
      write(
        `${name}/server/dist/bugpath.js`,
        `require("node:fs").appendFileSync(${JSON.stringify(at("runs"))}, process.cwd() + "\\n");
         const words = [${JSON.stringify(command)}, ...process.argv.slice(2), ...${JSON.stringify(words)}];
         process.exitCode = require("node:child_process").spawnSync(process.execPath, words, { stdio: "inherit" }).status;`,
      );
      return at(name);
    },

    accuracy(...words) {
      fs.rmSync(at("results.json"), { force: true });
      const given = [
        ...(words.includes("--repos") ? [] : ["--repos", at("repos")]),
        ...(words.includes("--peers") ? [] : ["--no-peers"]),
        ...["--work", at("work"), "--json", at("results.json"), ...words],
      ];
      const script = path.join(ROOT, "test/bench/accuracy.mjs");
      const ran = spawnSync(process.execPath, [script, ...given], { cwd: home, env, encoding: "utf8" });
      const results = fs.existsSync(at("results.json")) && JSON.parse(fs.readFileSync(at("results.json"), "utf8"));
      return { ...ran, ...results };
    },
  };
}

export const outcomes = (cases, tool = "bugpath") =>
  Object.fromEntries(cases.map((each) => [each.function, each.scores[tool].outcome]));
