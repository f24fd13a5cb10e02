import { basename } from "node:path";
import type { FileStatus } from "../../../shared/protocol";
import type { FileSetup } from "../project/workspace-interface";
import { describeProblem } from "./diagnostics";
import type { FileName } from "./documents";
import type { Conclusion } from "./results";
import type { Session } from "./session";
import { locationOf } from "./snapshot";
import { counted, standingReports } from "./views";

/** Whether a file was analyzed, how, and what was left out. */
export function statusOf({ documents, results, scheduler }: Session, name: FileName): FileStatus {
  const analysis = results.of(name.key);
  const conclusion = analysis?.conclusion;
  const state = scheduler.isRunning(name.key) ? "analyzing" : conclusion ? stateAfter(conclusion) : "waiting";
  const reportCount = standingReports(analysis).length;
  const present = documents.withKey(name.key)?.text.source;
  const uri = documents.uriFor(name);
  const start = { line: 0, character: 0 };
  return {
    uri,
    state,
    summary: summarize(state, conclusion, reportCount),
    edited: !!analysis && !!present && analysis.snapshot.of(analysis.file).source?.text !== present.text,
    reportCount,
    flags: conclusion?.setup.commands[0]?.arguments ?? [],
    flagsOrigin: conclusion ? describeOrigin(conclusion.setup, (file) => file) : "",
    problems: (analysis?.problems ?? []).map((problem) => ({
      kind: problem.kind,
      message: describeProblem({ ...problem, skipped: [] }),
      location:
        analysis && problem.range.file
          ? locationOf(analysis.snapshot.locate(problem.range))
          : { uri, range: { start, end: start } },
      skipped: problem.skipped ?? [],
    })),
  };
}

/** The whole status as plain text. */
export function describeStatus({ summary, edited, flags, flagsOrigin, problems }: FileStatus): string {
  return [
    summary + (edited ? " (edited since)" : ""),
    ...(flagsOrigin ? [`Flags (${flagsOrigin}): ${flags.join(" ") || "none"}`] : []),
    ...problems.map(
      ({ message, skipped }) => message + (skipped.length > 0 ? ` Not analyzed: ${skipped.join(", ")}` : ""),
    ),
  ].join("\n");
}

export function stateAfter({ problems, functionCount }: Conclusion): FileStatus["state"] {
  if (problems.every(({ kind }) => kind === "warning")) return "analyzed";
  return functionCount > 0 ? "partial" : "not-analyzed";
}

function summarize(state: FileStatus["state"], conclusion: Conclusion | undefined, reportCount: number): string {
  if (state === "analyzing") return "Analyzing…";
  if (!conclusion) return "Not analyzed yet";
  const cause = conclusion.problems.find(({ kind }) => kind !== "warning")?.message;
  if (state === "not-analyzed") return `Not analyzed: ${cause}`;
  const found = `flags ${describeOrigin(conclusion.setup, basename)}: ${counted(reportCount, "report")}`;
  if (state === "analyzed") return `Analyzed with ${found}`;
  const { length } = conclusion.skipped;
  return `Partly analyzed with ${found}; ${length > 0 ? `${counted(length, "function")} skipped` : cause}`;
}

function describeOrigin({ origin, includer }: FileSetup, show: (file: string) => string): string {
  const context = includer === undefined ? "" : `, as included by ${show(includer)}`;
  switch (origin.kind) {
    case "command-line":
      return `from the command line${context}`;
    case "database":
      return `from ${show(origin.database)}${context}`;
    case "neighbour":
      return `borrowed from ${show(origin.neighbour)} in ${show(origin.database)}${context}`;
    case "guessed":
      return `guessed for want of a compilation database${context}`;
  }
}
