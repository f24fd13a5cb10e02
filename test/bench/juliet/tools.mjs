// The two analyzers, each as a function from a case's files and flags to its reports.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import * as esbuild from "esbuild";

const root = path.join(import.meta.dirname, "../../..");

/** `bugpath check FILES… SUPPORT -e sensitive -- FLAGS`, in this process, so that headers are read only once. */
export async function openBugpath(support) {
  const outfile = path.join(root, `server/dist/workspace-${process.pid}.cjs`);
  await esbuild.build({
    entryPoints: [path.join(root, "server/src/project/workspace.ts")],
    outfile,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    external: ["z3-solver"],
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: 'const importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
  const workspace = createRequire(import.meta.url)(outfile).openWorkspace({ roots: [], jobs: 0, cache: false });
  fs.rmSync(outfile);
  return async (files, flags) => {
    const settings = { checks: ["sensitive"] };
    workspace.configure({ roots: [], settings, flags: { arguments: flags, directory: path.dirname(files[0]) } });
    const results = await workspace.analyzeFiles(files, { program: [support] });
    files.forEach((file) => workspace.release(file));
    const faults = results.flatMap(({ problems }) => problems).filter(({ kind }) => kind !== "warning");
    for (const { range, message } of faults) console.error(`${range.file}:${range.start.line}: ${message}`);
    if (faults.length > 0) process.exitCode = 3;
    return results
      .flatMap(({ reports }) => reports)
      .map(({ cwe, place, message }) => ({ cwe, file: place.file, line: place.caret.line, message }));
  };
}

const CLANG_CHECKERS = "security.ArrayBound,optin.taint,alpha.unix.cstring,unix,core";

/** Clang gives no CWE, so it is read from the checker's name and the message. The first match counts. */
const CLANG_KINDS = [
  [/Untrusted data is passed to a system call/, 78],
  [/Untrusted data is used as a format string/, 134],
  [/security\.ArrayBound|cstring\.OutOfBounds|cstring\.NotNullTerminated|buffer with size/, 787],
  [/DivideZero|TaintedDiv/, 369],
  [/leak.*unix\.Stream|never closed/, 775],
  [/already closed/, 675],
  [/leak.*unix\.Malloc/, 401],
  [/(free|release) (already )?released memory/, 415],
  [/after it is (freed|released)/, 416],
  [/is offset by/, 761],
  [/not memory allocated by|allocated by '?alloca/, 590],
  [/StackAddressEscape/, 562],
  [/[Uu]ninitialized|garbage|[Uu]ndefined (pointer )?value/, 457],
  [/NullDereference|NonNullParam|NullArg|might be NULL|should not be NULL/, 476],
];

/** Clang analyzes each file alone. Its results are kept in `cache`, since it takes most of the time. */
export function openClang(command, cache) {
  const run = (args) => {
    const result = spawnSync(command, args, { encoding: "utf8" });
    if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}; --no-clang leaves it out`);
    if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${result.stderr}`);
    return result;
  };
  const version = run(["--version"]).stdout;
  const analysis = ["--analyze", "--analyzer-output", "text", "-Xclang", `-analyzer-checker=${CLANG_CHECKERS}`];
  const warningsOf = (file, flags) => {
    const args = [...analysis, "-w", "-Wno-incompatible-pointer-types", "-o", os.devNull, ...flags, file];
    const key = createHash("sha256").update([version, args, fs.readFileSync(file)].join("\0"));
    const kept = path.join(cache, key.digest("hex"));
    if (!fs.existsSync(kept))
      fs.writeFileSync(
        kept,
        run(args)
          .stderr.match(/^.*: warning: .*$/gm)
          ?.join("\n") ?? "",
      );
    return [...fs.readFileSync(kept, "utf8").matchAll(/^(.+?):(\d+):\d+: warning: (.*)$/gm)];
  };
  fs.mkdirSync(cache, { recursive: true });
  return (files, flags) =>
    files
      .flatMap((file) => warningsOf(file, flags))
      .map(([, file, line, message]) => {
        const cwe = CLANG_KINDS.find(([pattern]) => pattern.test(message))?.[1] ?? 0;
        return { cwe, file, line: Number(line), message };
      });
}
