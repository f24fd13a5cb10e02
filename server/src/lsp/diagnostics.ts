import { type Diagnostic, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import type { DiagnosticData } from "../../../shared/protocol";
import type { Problem, Severity } from "../../../shared/report";
import { documentationOf } from "./manual";
import type { Analysis, Results } from "./results";
import { locationOf } from "./snapshot";
import { inclusionOf, saidFromAfar, type Shown, shownIn, stepsOf } from "./views";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  critical: DiagnosticSeverity.Error,
  high: DiagnosticSeverity.Error,
  medium: DiagnosticSeverity.Warning,
  low: DiagnosticSeverity.Warning,
  unspecified: DiagnosticSeverity.Warning,
  style: DiagnosticSeverity.Information,
};

/** The code of a diagnostic that tells of a problem, and not of a bug, starts with this. */
export const PROBLEM_CODE_PREFIX = "bugpath.";
const MAX_NAMED_FUNCTIONS = 5;

export function diagnosticsOf(results: Results, key: string): Diagnostic[] {
  const problems = new Map<string, Diagnostic>();
  for (const analysis of results.concerning(key)) {
    for (const diagnostic of analysis.problems.map((problem) => problemDiagnostic(analysis, problem, key))) {
      if (diagnostic) problems.set(JSON.stringify([diagnostic.range, diagnostic.message]), diagnostic);
    }
  }
  return [...shownIn(results, key).map(reportDiagnostic), ...problems.values()];
}

export function reportDiagnostic({ tracked, at, message, isElsewhere }: Shown): Diagnostic {
  const { id, report, snapshot } = tracked;
  const href = documentationOf(report);
  return {
    range: at.range,
    severity: SEVERITIES[report.severity],
    code: report.checker,
    codeDescription: href === undefined ? undefined : { href },
    source: report.analyzer ? `bugpath (${report.analyzer})` : "bugpath",
    message,
    tags: report.unnecessary && !isElsewhere ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: [
      ...stepsOf(tracked).map(({ number, location, message }) => ({ location, message: `${number}. ${message}` })),
      ...report.notes.map(({ place, message }) => ({
        location: locationOf(snapshot.locate(place)),
        message: `Note: ${message}`,
      })),
    ],
    data: { id } satisfies DiagnosticData,
  };
}

export function describeProblem({ kind, message, skipped = [] }: Problem): string {
  const sentences = [message];
  if (skipped.length > 0) {
    const more = skipped.length - MAX_NAMED_FUNCTIONS;
    const names = skipped.slice(0, MAX_NAMED_FUNCTIONS).map((name) => `\`${name}\``);
    sentences.push(`Not analyzed: ${names.join(", ")}${more > 0 ? ` and ${more} more` : ""}.`);
  }
  if (kind === "missing-header" && !message.includes("-I")) {
    sentences.push(
      "Give its folder with -I: in compile_commands.json, in compile_flags.txt, or under `extraFlags` in .bugpath.yaml.",
    );
  }
  return sentences
    .map((sentence, index) => (index < sentences.length - 1 ? sentence.replace(/\.?$/, ".") : sentence))
    .join(" ");
}

/** A problem shows where it is; and in the analyzed file too, if it cost some of that file's analysis. */
function problemDiagnostic(analysis: Analysis, problem: Problem, key: string): Diagnostic | undefined {
  const { snapshot } = analysis;
  if (problem.range.file === "") return undefined;
  const place = snapshot.locate(problem.range);
  const common = { severity: DiagnosticSeverity.Warning, code: PROBLEM_CODE_PREFIX + problem.kind, source: "bugpath" };
  const message = describeProblem(problem);
  if (place.key === key) return { ...common, range: place.range, message };
  if (analysis.key !== key || problem.kind === "warning") return undefined;
  return {
    ...common,
    range: snapshot.locate(inclusionOf(snapshot, analysis, problem.range.file)).range,
    message: saidFromAfar(problem.range, place, message),
    relatedInformation: [{ location: locationOf(place), message: problem.message }],
  };
}
