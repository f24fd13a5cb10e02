import { type Command, Option } from "commander";
import type { Fix, Report } from "../../../shared/report";
import { PLAIN_TEXT } from "../formats/format";
import { PathNames } from "../formats/path-names";
import { formatProblems } from "../formats/text";
import { textOnDisk } from "../project/files/input-text";
import { applyToFile, applyToText, type FixResult, type StoredFix } from "../project/results/apply-fixes";
import type { ReadResult } from "../project/results/read-results";
import { textDigest } from "../project/results/stored";
import { mergeReports } from "../reports/identity/merge";
import { isOpen } from "../reports/review/status";
import { counted, printable } from "../support/printable";
import { SourceTexts } from "../support/source-texts";
import { wildcardMatcher } from "../support/wildcard";
import { examples, EXIT } from "./command";
import { addSelectionOptions } from "./selection";
import { selectedResults, type StoredOptions } from "./stored-results";

interface FixitOptions extends StoredOptions {
  readonly list?: boolean;
  readonly checkerName?: readonly string[];
}

interface Candidate extends StoredFix {
  readonly report: Report;
  /** The file that is edited. */
  readonly file: string;
}

const paths = new PathNames(process.cwd());

export function define(command: Command): void {
  command
    .argument("<results...>", "folders that `analyze` filled")
    .option("-l, --list", "show the fixes, and change nothing")
    .addOption(new Option("--apply", "apply them (the default)").conflicts("list"))
    .option("--checker-name <glob...>", "only the fixes of these checkers or groups");
  addSelectionOptions(command)
    .addHelpText(
      "after",
      examples(
        ["bugpath fixit results --list", "see what would change"],
        ["bugpath fixit results --checker-name unix.Malloc", "apply one checker's fixes"],
        ["bugpath fixit results --file 'src/net/*'", "apply those in one folder"],
      ),
    )
    .action(async (inputs: string[]) => {
      const options = command.opts<FixitOptions>();
      const results = await selectedResults(inputs, options);
      const problems = results.flatMap((result) => result.problems).filter(({ kind }) => kind === "unreadable");
      const sources = new SourceTexts(textOnDisk);
      process.stderr.write(formatProblems({ reports: [], problems, sources, paths }, PLAIN_TEXT));
      const candidates = candidatesIn(results, options.checkerName);
      const status = options.list ? await list(candidates, sources) : apply(candidates);
      process.exitCode = problems.length > 0 ? EXIT.incomplete : status;
    });
}

function candidatesIn(results: readonly ReadResult[], checkers: readonly string[] = ["*"]): Candidate[] {
  const matchers = checkers.flatMap((glob) => [wildcardMatcher(glob), wildcardMatcher(`${glob}.*`)]);
  const origins = new Map(results.flatMap((result) => result.reports.map((report) => [report, result])));
  return mergeReports([...origins.keys()]).flatMap((report) => {
    const file = report.fix?.edits[0]?.range.file;
    const isWanted = isOpen(report) && matchers.some((matches) => matches(report.checker));
    return report.fix && file && isWanted
      ? [{ report, fix: report.fix, file, digest: origins.get(report)?.sources[file] }]
      : [];
  });
}

function heading({ report: { place, checker }, fix }: Candidate, verdict: string): string {
  return `${printable(`${paths.short(place.file)}:${place.caret.line}:${place.caret.column}: ${verdict}: ${fix.title} [${checker}]`)}\n`;
}

const countFixes = (count: number) => `${count} ${count === 1 ? "fix" : "fixes"}`;

async function list(candidates: readonly Candidate[], sources: SourceTexts): Promise<number> {
  const { structuredPatch } = await import("diff");
  const preview = (text: string, fix: Fix) => {
    const sides = [text, applyToText(text, [fix.edits]).text].map((side) => side.replace(/\r\n?/g, "\n"));
    const { hunks } = structuredPatch("", "", sides[0]!, sides[1]!, undefined, undefined, { context: 1 });
    return hunks.flatMap((hunk) => hunk.lines).map((line) => `  ${printable(line.replaceAll("\t", "    "))}\n`);
  };
  for (const candidate of candidates) {
    const text = sources.of(candidate.file)?.text;
    const isCurrent = text !== undefined && textDigest(text) === candidate.digest;
    const lines = isCurrent ? preview(text, candidate.fix) : ["  (the file has changed since it was analyzed)\n"];
    process.stdout.write(heading(candidate, "fix") + lines.join(""));
  }
  process.stderr.write(`${countFixes(candidates.length)} available.\n`);
  return EXIT.clean;
}

function apply(candidates: readonly Candidate[]): number {
  const counts: Record<FixResult["kind"], number> = { applied: 0, overlaps: 0, refused: 0 };
  const edited = new Set<string>();
  for (const file of new Set(candidates.map((candidate) => candidate.file))) {
    const own = candidates.filter((candidate) => candidate.file === file);
    applyToFile(file, own).forEach((fixResult, index) => {
      counts[fixResult.kind]++;
      if (fixResult.kind === "applied") edited.add(file);
      if (fixResult.kind === "refused")
        process.stderr.write(heading(own[index]!, `error: refused (${fixResult.reason})`));
      else
        process.stdout.write(
          heading(own[index]!, fixResult.kind === "applied" ? "applied" : "skipped (overlaps another fix)"),
        );
    });
  }
  const sentences = [
    `Applied ${countFixes(counts.applied)} in ${counted(edited.size, "file")}.`,
    counts.overlaps > 0 && `Skipped ${counts.overlaps}: analyze again to get them.`,
    counts.refused > 0 && `Refused ${counts.refused}.`,
  ];
  process.stderr.write(`${sentences.filter(Boolean).join(" ")}\n`);
  return counts.refused > 0 ? EXIT.wrongUse : EXIT.clean;
}
