/** Runs a build and records how it calls the compilers, with no native code. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { messageOf, UsageError } from "../../../support/usage-error";
import { type Call, type DatabaseEntry, databaseOf } from "./compiler-calls";
import { EchoReader } from "./echoed-calls";
import { CALLS_VARIABLE, installShims, notedCalls } from "./shims";

export interface RecordedBuild {
  readonly entries: readonly DatabaseEntry[];
  /** How the build ended, in words, if not well. */
  readonly failure: string | undefined;
}

export const NOTHING_RECORDED =
  "the build compiled no C or C++ file that could be seen. Clean it first; and if it names its compiler by a path, make it print its commands (V=1 or VERBOSE=1)";

/** `command` is the user's own, and runs in a shell. What it prints goes on to `output`, if that is given. */
export async function recordBuild(command: string, output: NodeJS.WritableStream | undefined): Promise<RecordedBuild> {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-log-"));
  try {
    const calls = path.join(scratch, "calls");
    fs.mkdirSync(calls);
    const env = process.platform === "win32" ? process.env : shimmedEnvironment(installShims(scratch), calls);
    const build = spawn(command, { shell: true, env, stdio: ["inherit", "pipe", "inherit"] });
    const echoes = new EchoReader(process.cwd());
    readline.createInterface({ input: build.stdout, crlfDelay: Infinity }).on("line", (line) => echoes.read(line));
    build.stdout.on("data", (chunk: Buffer) => output?.write(chunk));
    const [code, signal] = await once(build, "close").catch((error) => {
      throw new UsageError(`cannot start the build: ${messageOf(error)}`);
    });
    const failure = signal
      ? `the build was ended by ${signal}`
      : code
        ? `the build failed with status ${code}`
        : undefined;
    return { entries: combine(notedCalls(calls), echoes.calls), failure };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

function shimmedEnvironment(shims: string, calls: string): NodeJS.ProcessEnv {
  return { ...process.env, PATH: `${shims}:${process.env.PATH ?? ""}`, [CALLS_VARIABLE]: calls };
}

/** What a shim saw is exact, so what was printed counts only for the files that no shim saw. */
function combine(noted: readonly Call[], echoed: readonly Call[]): DatabaseEntry[] {
  const exact = databaseOf(noted);
  const seen = new Set(exact.map((entry) => entry.file));
  return [...exact, ...databaseOf(echoed).filter((entry) => !seen.has(entry.file))];
}
