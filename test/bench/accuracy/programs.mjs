// Running other programs.
import { spawn, spawnSync } from "node:child_process";

export function run(command, args, options) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    child.on("error", reject);
    child.on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
}

/** The first line of `--version`, or undefined if the program is not installed. */
export function versionOf(command) {
  const { status, stdout } = spawnSync(command, ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split("\n")[0] : undefined;
}

/** A function that runs the tasks it is given, in order, at most `size` at a time. */
export function queue(size) {
  const waiting = [];
  let free = size;
  return async (task) => {
    if (free > 0) free--;
    else await new Promise((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      if (waiting.length > 0) waiting.shift()();
      else free++;
    }
  };
}

/** Those of the Debian packages that are not installed. On another system that is not known, and it returns none. */
export function missingPackages(packages) {
  if (packages.length === 0) return [];
  const format = "--showformat=${Package} ${db:Status-Status}\n";
  const { error, stdout } = spawnSync("dpkg-query", ["--show", format, "--", ...packages], { encoding: "utf8" });
  return error ? [] : packages.filter((name) => !stdout.split("\n").includes(`${name} installed`));
}

export const shellWord = (word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
