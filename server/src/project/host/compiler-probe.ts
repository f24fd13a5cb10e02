import fs from "node:fs";
import { delimiter, dirname } from "node:path";
import type { Macros } from "../../frontend/predefined";
import { canonicalPath } from "../files/canonical-path";
import type { ToolchainPolicy } from "../planning/toolchain/compilation";
import { DiskCache } from "../running/cache/disk-cache";
import { trustedSearchPath } from "./trust";

/** What a compiler says of itself. */
export interface CompilerFacts {
  readonly macros: Macros;
  readonly directories: readonly string[];
}

/** A failure is a clause, such as "it failed: unknown option". */
export type Answer = CompilerFacts | { readonly failure: string; readonly isLasting: boolean };

const QUESTION = ["-x", "c", "-E", "-dM", "-v", "-"];
const TIMEOUT_MS = 15_000;
/** The variables that change a compiler's answer. */
const VARIABLES = ["CPATH", "C_INCLUDE_PATH", "SDKROOT", "DEVELOPER_DIR", "NIX_CFLAGS_COMPILE"];

/** Asks compilers for their macros and include folders, once for each version of a compiler and set of flags. */
export class CompilerProbe {
  private readonly answers = new Map<string, Promise<Answer>>();
  private readonly cache: DiskCache | undefined;

  constructor(private readonly policy: ToolchainPolicy) {
    this.cache = policy.cacheFolder === undefined ? undefined : new DiskCache(policy.cacheFolder);
  }

  /** The caller answers for it that the compiler is trusted and the flags are safe. */
  ask(compiler: string, flags: readonly string[]): Promise<Answer> {
    const stats = fs.statSync(compiler, { throwIfNoEntry: false });
    const environment = VARIABLES.map((name) => process.env[name]);
    const key = JSON.stringify(["compiler", compiler, stats?.size, stats?.mtimeMs, flags, environment]);
    let answer = this.answers.get(key);
    if (!answer) this.answers.set(key, (answer = this.recallOrRun(key, compiler, flags)));
    return answer;
  }

  private async recallOrRun(key: string, compiler: string, flags: readonly string[]): Promise<Answer> {
    const kept = this.cache?.get<Answer>(key);
    // A wrapper script stays the same when the compiler behind it is replaced, but its folders go.
    if (kept && ("failure" in kept || kept.directories.every((folder) => fs.existsSync(folder)))) return kept;
    const answer = await this.run(compiler, flags);
    if (!("failure" in answer) || answer.isLasting) this.cache?.set(key, answer);
    return answer;
  }

  private async run(compiler: string, flags: readonly string[]): Promise<Answer> {
    const { execFile } = await import("node:child_process");
    // Neither the folder nor PATH may lead a wrapper script to a program of the project's.
    const env = { ...process.env, LC_ALL: "C", PATH: trustedSearchPath(this.policy).join(delimiter) };
    const options = {
      cwd: dirname(compiler),
      env,
      timeout: TIMEOUT_MS,
      killSignal: "SIGKILL",
      windowsHide: true,
    } as const;
    return new Promise<Answer>((resolve) => {
      const child = execFile(compiler, [...flags, ...QUESTION], options, (error, stdout, stderr) => {
        const facts = parseAnswer(stdout, stderr);
        if (!error && "__CHAR_BIT__" in facts.macros) return resolve(facts);
        const complaint = /\berror: (.*)/.exec(stderr)?.[1];
        const reason = error?.killed
          ? `no answer in ${TIMEOUT_MS / 1000} s`
          : (complaint ?? "it did not list its macros");
        resolve({ failure: `it failed: ${reason}`, isLasting: complaint !== undefined && flags.length > 0 });
      });
      child.stdin?.on("error", () => undefined).end();
    }).catch((error: unknown) => ({ failure: `it could not be started: ${String(error)}`, isLasting: false }));
  }
}

function parseAnswer(stdout: string, stderr: string): CompilerFacts {
  const definitions = [...stdout.matchAll(/^#define (\w+(?:\([^)]*\))?) ?(.*)$/gm)];
  const list = /#include <\.\.\.> search starts here:(.*)End of search list/s.exec(stderr)?.[1] ?? "";
  const folders = list.split("\n").map((line) => line.trim());
  return {
    macros: Object.fromEntries(definitions.map(([, name, value]) => [name!, value!]).sort()),
    directories: folders
      .filter((line) => line && !line.endsWith("(framework directory)"))
      .map((line) => canonicalPath(line)),
  };
}
