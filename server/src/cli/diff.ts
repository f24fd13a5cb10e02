import { type Command, Option } from "commander";
import type { Problem } from "../../../shared/report";
import { formatHashes } from "../formats/baseline";
import { textOnDisk } from "../project/files/input-text";
import { isBaseline, readBaseline } from "../project/results/baseline";
import type { ReadResult } from "../project/results/read-results";
import { hashesOf, isAmong } from "../reports/identity/compare";
import { problemAt } from "../reports/review/status";
import { counted } from "../support/printable";
import { UsageError } from "../support/usage-error";
import { examples, EXIT } from "./command";
import { addOutputOptions, type OutputOptions } from "./output/options";
import { hasWantedStatus, present } from "./output/present";
import { addSelectionOptions } from "./selection";
import { changeWarnings, selectedResults, type StoredOptions } from "./stored-results";

interface DiffOptions extends OutputOptions, StoredOptions {
  readonly basename?: readonly string[];
  readonly newname?: readonly string[];
  readonly resolved?: boolean;
  readonly unresolved?: boolean;
}

/** One side of the comparison, with only the reports of the wanted review statuses. */
interface Side {
  readonly results: readonly ReadResult[];
  /** Those that baseline files list, of which nothing more is known. */
  readonly bareHashes: ReadonlySet<string>;
  readonly hashes: ReadonlySet<string>;
}

export function define(command: Command): void {
  command
    .argument("[old]", "results or a baseline file")
    .argument("[new]", "results or a baseline file")
    .option("-b, --basename <results...>", "the old side, if it has several parts")
    .option("-n, --newname <results...>", "the new side, if it has several parts")
    .addOption(
      new Option("--new", "show what only the new side has (the default)").conflicts(["resolved", "unresolved"]),
    )
    .addOption(new Option("--resolved", "show what only the old side has").conflicts("unresolved"))
    .option("--unresolved", "show what both have");
  addSelectionOptions(addOutputOptions(command, "stored"))
    .addHelpText(
      "after",
      examples(
        ["bugpath diff main-results results --new", "what this branch adds"],
        ["bugpath diff main-results results --resolved", "what it repairs"],
        ["bugpath diff -b known.baseline -n part1 part2 -e sarif", "shards against a baseline"],
      ),
    )
    .action(async () => {
      const options = command.opts<DiffOptions>();
      const operands = [...command.args];
      const [older, newer] = [options.basename ?? operands.splice(0, 1), options.newname ?? operands.splice(0, 1)];
      if (older.length === 0 || newer.length === 0 || operands.length > 0) {
        throw new UsageError("name two sides to compare: the old results or baseline, and the new");
      }
      process.exitCode = await diff(await readSide(older, options), await readSide(newer, options), options);
    });
}

async function readSide(inputs: readonly string[], options: DiffOptions): Promise<Side> {
  const bareHashes = new Set(inputs.filter(isBaseline).flatMap((file) => [...readBaseline(file)]));
  const stored = await selectedResults(
    inputs.filter((input) => !isBaseline(input)),
    options,
  );
  const results = stored.map((result) => ({
    ...result,
    reports: result.reports.filter((report) => hasWantedStatus(report, options)),
  }));
  return {
    results,
    bareHashes,
    hashes: new Set([...bareHashes, ...hashesOf(results.flatMap((result) => result.reports))]),
  };
}

async function diff(older: Side, newer: Side, options: DiffOptions): Promise<number> {
  // What both have is told by the side that knows more than hashes.
  const fromOlder = options.resolved || (options.unresolved && newer.results.length === 0);
  const [shown, other] = fromOlder ? [older, newer] : [newer, older];
  const inBoth = options.unresolved ?? false;
  const results = shown.results.map((result) => ({
    ...result,
    reports: result.reports.filter((report) => isAmong(report, other.hashes) === inBoth),
    problems: fromOlder ? [] : result.problems,
  }));
  const bare = [...shown.bareHashes].filter((hash) => other.hashes.has(hash) === inBoth);

  // A gap on the new side may hide a report, and so fails the run. One on the old side can only add some.
  const problemsOf = (side: Side) => side.results.flatMap((result) => result.problems);
  const problems: Problem[] = [
    ...problemsOf(newer),
    ...problemsOf(older)
      .filter((problem) => problem.kind !== "warning")
      .map(({ range, message }) => problemAt("warning", range.file, range.start.line, `on the old side: ${message}`)),
    ...changeWarnings(results.filter((result) => result.reports.length > 0)),
  ];
  const takesHashes = ["text", "baseline"].includes(options.format ?? "text");
  if (bare.length > 0) {
    const list = takesHashes ? "" : `: ${bare.join(", ")}`;
    problems.push(
      problemAt("warning", "", 1, `a baseline holds only the hashes of ${counted(bare.length, "report")}${list}`),
    );
  }
  const appendix = takesHashes ? formatHashes(bare) : "";
  const quiet = options.quiet || results.length === 0;
  const status = await present(
    { results, problems, readText: textOnDisk, appendix },
    { printSteps: false, ...options, quiet },
  );
  return status === EXIT.clean && bare.length > 0 && !options.exitZero ? EXIT.reports : status;
}
