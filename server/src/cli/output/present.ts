/** The end of `check`, `parse` and `diff`: filters the reports, prints them, and decides the exit status. */
import type { Problem, Report } from "../../../../shared/report";
import { oneForEachCause } from "../../analysis/causes";
import type { ReportSet } from "../../formats/format";
import { render } from "../../formats/formats";
import { PathNames } from "../../formats/path-names";
import { tallyLine, tallyTables, type Tally } from "../../formats/tally";
import { formatProblems } from "../../formats/text";
import { isAmong } from "../../reports/identity/compare";
import { mergeProblems } from "../../reports/identity/merge";
import { isOpen, statusOf } from "../../reports/review/status";
import { type ReadText, SourceTexts } from "../../support/source-texts";
import { EXIT } from "../command";
import { type OutputOptions, textStyle } from "./options";

/** What came of one file, now or in an earlier run. */
export interface Analyzed {
  readonly file: string;
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  /** Where it was stored. */
  readonly resultFile?: string;
}

export interface Presentation {
  readonly results: readonly Analyzed[];
  /** Those that belong to no one result. */
  readonly problems?: readonly Problem[];
  readonly readText: ReadText;
  /** Printed after the reports. */
  readonly appendix?: string;
}

const isFault = (problem: Problem) => problem.kind !== "warning";

export function hasWantedStatus(report: Report, { reviewStatus }: OutputOptions): boolean {
  return reviewStatus?.includes(statusOf(report)) ?? isOpen(report);
}

/** Merges the results and leaves out what the options hide. */
export async function sift(
  { results, problems = [], readText }: Presentation,
  options: OutputOptions,
): Promise<{ reportSet: ReportSet; tally: Tally; status: number }> {
  const baseline = options.baseline && (await import("../../project/results/baseline"));
  const known = baseline ? await baseline.readKnownHashes(options.baseline) : new Set<string>();
  const all = oneForEachCause(results.flatMap((result) => result.reports));
  const fresh = all.filter((report) => !isAmong(report, known));
  const reports = fresh.filter((report) => hasWantedStatus(report, options));
  const origins = new Map(results.flatMap((result) => result.reports.map((report) => [report, result.resultFile])));
  const root = (options.format === "gerrit" && process.env.CC_REPO_DIR) || process.cwd();
  const reportSet: ReportSet = {
    // SARIF has its own way to say that a report is suppressed.
    reports: options.format === "sarif" && !options.reviewStatus ? fresh : reports,
    problems: mergeProblems([...problems, ...results.flatMap((result) => result.problems)]),
    sources: new SourceTexts(readText),
    paths: new PathNames(root, options.trimPathPrefix),
    resultFileOf: (report) => origins.get(report),
  };
  const incomplete = results.filter((result) => result.problems.some(isFault)).map((result) => result.file);
  const tally: Tally = {
    reports,
    files: new Set(results.map((result) => result.file)).size,
    incomplete: [...new Set(incomplete)].sort(),
    reviewed: fresh.length - reports.length,
    known: all.length - fresh.length,
  };
  const fails = reports.length > 0 && !options.exitZero;
  const status = reportSet.problems.some(isFault) ? EXIT.incomplete : fails ? EXIT.reports : EXIT.clean;
  return { reportSet, tally, status };
}

/** Standard output gets the chosen format alone; problems and the summary go to standard error. */
export async function present(presentation: Presentation, options: OutputOptions): Promise<number> {
  const { reportSet, tally, status } = await sift(presentation, options);
  const { format = "text", output } = options;
  const text = textStyle(options, output === undefined && process.stdout.isTTY);
  const gerrit = format === "gerrit" ? (await import("./gerrit-environment")).gerritOptions() : undefined;
  const content = (await render(format, reportSet, { text, gerrit })) + (presentation.appendix ?? "");
  if (output === undefined || output === "-") process.stdout.write(content);
  else (await import("./destination")).writeOutput(output, format, content);

  process.stderr.write(formatProblems(reportSet, textStyle(options, process.stderr.isTTY)));
  if (!options.quiet) {
    const tables = options.summary ? tallyTables(tally, reportSet.paths) : "";
    process.stderr.write((tables && `\n${tables}`) + tallyLine(tally));
  }
  return status;
}
