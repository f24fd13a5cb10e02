import { basename } from "node:path";
import type { FileStatus } from "../../../shared/protocol";
import type { FileSetup } from "../project/service";
import { describeProblem } from "./diagnostics";
import type { FileName } from "./documents";
import type { Outcome } from "./results";
import type { Session } from "./session";
import { locationOf } from "./snapshot";
import { counted, standingFindings } from "./views";

/** Whether a file was analyzed, how, and what was left out. */
export function statusOf({ documents, results, scheduler }: Session, name: FileName): FileStatus {
  const analysis = results.of(name.key);
  const outcome = analysis?.outcome;
  const state = scheduler.isRunning(name.key) ? "analyzing" : outcome ? stateAfter(outcome) : "waiting";
  const reportCount = standingFindings(analysis).length;
  const present = documents.withKey(name.key)?.text.source;
  const uri = documents.uriFor(name);
  const start = { line: 0, character: 0 };
  return {
    uri,
    state,
    summary: summarize(state, outcome, reportCount),
    edited: !!analysis && !!present && analysis.snapshot.of(analysis.file).source?.text !== present.text,
    reportCount,
    flags: outcome?.setup.commands[0]?.arguments ?? [],
    flagsOrigin: outcome ? describeOrigin(outcome.setup, (file) => file) : "",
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

export function stateAfter({ problems, functionCount }: Outcome): FileStatus["state"] {
  if (problems.every(({ kind }) => kind === "warning")) return "analyzed";
  return functionCount > 0 ? "partial" : "not-analyzed";
}

function summarize(state: FileStatus["state"], outcome: Outcome | undefined, reportCount: number): string {
  if (state === "analyzing") return "Analyzing…";
  if (!outcome) return "Not analyzed yet";
  const cause = outcome.problems.find(({ kind }) => kind !== "warning")?.message;
  if (state === "not-analyzed") return `Not analyzed: ${cause}`;
  const found = `flags ${describeOrigin(outcome.setup, basename)}: ${counted(reportCount, "report")}`;
  if (state === "analyzed") return `Analyzed with ${found}`;
  const { length } = outcome.skipped;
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
