/** C++ is not ours to analyze: it goes to the clang that the user has installed. */
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import type { Problem, Report } from "../../../../../shared/report";
import type { Check } from "../../../engine/declaration";
import { mergeProblems, mergeReports } from "../../../reports/identity/merge";
import { problemAt } from "../../../reports/review/status";
import { type ReadText, SourceTexts } from "../../../support/source-texts";
import { messageOf } from "../../../support/usage-error";
import type { ToolchainPolicy } from "../../planning/toolchain/compilation";
import { readPlist } from "../../results/read-plist";
import type { CompileCommand, FileSetup } from "../../workspace-interface";
import { programsOnPath } from "../programs-on-path";
import { findTrustedProgram } from "../trust";
import { safeClangFlags } from "./safe-flags";

export interface ClangRequest {
  readonly policy: ToolchainPolicy;
  readonly readText: ReadText;
  /** Our own checks. One of clang's that has the same name is on only if ours is. */
  readonly checks: readonly Check[];
  readonly signal?: AbortSignal;
  /** In seconds. */
  readonly timeout?: number;
}

export interface ClangResult {
  /** With no hash or review status yet. */
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  readonly dependencies: readonly string[];
}

/** On top of clang's defaults. */
const CPP_CHECKERS = "cplusplus,optin.cplusplus";
const SHOWN_ERRORS = 5;

/** The unversioned one if there is one, else the newest. The database's own compiler is never run. */
function findClang(policy: ToolchainPolicy): string | undefined {
  const versionOf = (name: string) => Number(/\d+/.exec(name)?.[0] ?? Number.MAX_SAFE_INTEGER);
  const names = programsOnPath().filter((name) => /^clang(\+\+)?(-\d+)?(\.exe)?$/.test(name));
  for (const name of names.sort((a, b) => versionOf(b) - versionOf(a))) {
    const found = findTrustedProgram(name, os.tmpdir(), policy);
    if ("path" in found) return found.path;
  }
  return undefined;
}

/** Never rejects but for an abort. */
export async function analyzeWithClang(setup: FileSetup, request: ClangRequest): Promise<ClangResult> {
  const { file } = setup;
  const failed = (kind: Problem["kind"], message: string) => ({
    reports: [],
    problems: [problemAt(kind, file, 1, message)],
    dependencies: [file],
  });
  const clang = findClang(request.policy);
  if (clang === undefined)
    return failed("unsupported", "C++ is not analyzed, because no clang was found on PATH outside the project");
  const text = request.readText(file);
  if (text === undefined) return failed("unreadable", "the file cannot be read");

  const runs: ClangResult[] = [];
  for (const command of setup.commands) {
    try {
      runs.push(await runClang(clang, { ...command, file }, text, request));
    } catch (error) {
      request.signal?.throwIfAborted();
      runs.push(failed("internal", `clang could not analyze the file: ${messageOf(error)}`));
    }
  }
  return {
    reports: mergeReports(runs.flatMap((run) => run.reports)).filter(({ checker }) =>
      isOn(checker, setup, request.checks),
    ),
    problems: mergeProblems(runs.flatMap((run) => run.problems)),
    dependencies: [...new Set(runs.flatMap((run) => run.dependencies))],
  };
}

function isOn(checker: string, setup: FileSetup, ours: readonly Check[]): boolean {
  if (ours.some((check) => check.name === checker)) return setup.checks.includes(checker);
  const last = setup.settings.checks.findLast((selector) => {
    const name = selector.replace(/^-/, "");
    return ["all", "default", checker].includes(name) || checker.startsWith(`${name}.`);
  });
  return !last?.startsWith("-");
}

async function runClang(
  clang: string,
  command: CompileCommand,
  text: string,
  request: ClangRequest,
): Promise<ClangResult> {
  const { file } = command;
  const { readText, signal, timeout = 0 } = request;
  // clang runs in a folder of its own, so that no relative name can reach the project's files.
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-clang-"));
  try {
    const [output, included] = [path.join(scratch, "reports.plist"), path.join(scratch, "included.txt")];
    const frontEnd = [
      `-analyzer-checker=${CPP_CHECKERS}`,
      "-analyzer-output=plist-multi-file",
      ...["-analyzer-config", "expand-macros=true"],
      ...["-header-include-file", included],
    ];
    const warnings: Problem[] = [];
    const words = [
      ...["--analyze", "-x", "c++", "-w", "-fno-color-diagnostics", "-fno-caret-diagnostics", "-o", output],
      ...frontEnd.flatMap((word) => ["-Xclang", word]),
      ...safeClangFlags(command, (message) => warnings.push(problemAt("warning", file, 1, message))),
      ...inputFor(scratch, file, text),
    ];
    const options = {
      cwd: scratch,
      signal,
      timeout: timeout * 1000,
      killSignal: "SIGKILL",
      maxBuffer: 2 ** 26,
    } as const;
    const problems = await promisify(execFile)(clang, words, options).then(
      () => [],
      (failure: Failure) => {
        signal?.throwIfAborted();
        return problemsOf(failure, file, timeout);
      },
    );
    const headers = fs.existsSync(included) ? fs.readFileSync(included, "utf8").split(/\r?\n/).filter(Boolean) : [];
    const found =
      problems.length > 0 ? [] : readPlist(fs.readFileSync(output, "utf8"), output, new SourceTexts(readText)).reports;
    // Without clang's hash, they get the kind that the settings ask for.
    const reports = found.map(({ hash: _hash, ...report }) => report);
    return {
      reports,
      problems: [...warnings, ...problems],
      dependencies: [file, ...headers.map((header) => path.resolve(header))],
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Makes clang see the text as we do: unsaved edits included, and in UTF-8 whatever the file's encoding. */
function inputFor(scratch: string, file: string, text: string): string[] {
  const write = (name: string, content: string) => {
    fs.writeFileSync(path.join(scratch, name), content);
    return path.join(scratch, name);
  };
  const overlay = (name: string, from: string, to: string, isRenamed: boolean) => {
    const roots = [{ type: "file", name: from, "external-contents": to }];
    return ["-ivfsoverlay", write(name, JSON.stringify({ version: 0, "use-external-names": isRenamed, roots }))];
  };
  const withText = overlay("text.json", file, write("source", text), false);
  if (fs.existsSync(file)) return [...withText, file];
  // clang's driver looks for its input on the real disk, where a buffer that was never saved is not.
  const placeholder = write("placeholder", "");
  return [...withText, ...overlay("name.json", placeholder, file, true), "-iquote", path.dirname(file), placeholder];
}

interface Failure {
  readonly killed?: boolean;
  readonly stderr?: string;
  readonly code?: string | number;
}

function problemsOf({ killed, stderr = "", code }: Failure, file: string, timeout: number): Problem[] {
  if (killed && timeout > 0) return [problemAt("limit", file, 1, `clang was stopped at the timeout of ${timeout} s`)];
  const errors = [...stderr.matchAll(/^(.+):(\d+):(\d+): (?:fatal )?error: (.*)$/gm)].slice(0, SHOWN_ERRORS);
  if (errors.length === 0) return [problemAt("internal", file, 1, `clang failed: ${stderr.split("\n")[0] || code}`)];
  return errors.map(([, where = "", line, column, cause = ""]) => {
    const start = { line: Number(line), column: Number(column) };
    const range = path.isAbsolute(where) ? { file: where, start, end: start } : problemAt("syntax", file, 1, "").range;
    return {
      kind: cause.endsWith("file not found") ? "missing-header" : "syntax",
      message: `clang cannot compile this: ${cause}`,
      range,
    };
  });
}
