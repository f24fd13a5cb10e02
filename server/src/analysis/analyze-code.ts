import path from "node:path";
import type { Problem, Report } from "../../../shared/report";
import { DEFAULT_SETTINGS, type ProjectSettings } from "../../../shared/settings";
import { builtinCheckers } from "../checkers";
import type { Checker } from "../engine/checker";
import type { Dialect } from "../frontend/options";
import { hostOf } from "../frontend/source-file";
import { standaloneOptions } from "../frontend/standalone";
import type { Target } from "../frontend/target";
import { reviewReports } from "../reports/review/review";
import { isOpen } from "../reports/review/status";
import { UsageError } from "../support/usage-error";
import { oneForEachCause } from "./causes";
import { configure, createEngine } from "./configuration";
import type { DebugOutput, FunctionResult } from "./function-result";
import { needsCalls } from "./statistics/checks";
import { Habits } from "./statistics/habits";
import { summaryEngine } from "./summaries/infer";
import { TranslationUnit } from "./translation-unit";
import { type AnalysisContext, UnitAnalysis } from "./unit-analysis";
import { factsOfUnit } from "./unit-facts";
import { UnitKnowledge } from "./unit-knowledge";

type SharedSettings =
  "checks" | "checkerConfig" | "analyzerConfig" | "functions" | "resources" | "z3Refutation" | "reportHash";

export interface AnalyzeOptions extends Partial<Pick<ProjectSettings, SharedSettings>> {
  /** The name that the source goes by; `/input.c` unless given. Relative names start at the root. */
  readonly file?: string;
  /** Headers, and files that options name, by name. `#include <…>` finds those in the source's folder too. */
  readonly files?: Readonly<Record<string, string>>;
  /** As after `-D`: `NDEBUG`, `SIZE=8`. */
  readonly defines?: readonly string[];
  /** x86-64 Linux and GNU C17 unless given. */
  readonly target?: Target;
  readonly dialect?: Dialect;
  /** Checkers beside the built-in ones. Their checks are on if they are in the `default` profile, or named in `checks`. */
  readonly checkers?: readonly Checker[];
}

export interface CodeResult {
  /** Sorted by place, without those that the source suppresses. */
  readonly reports: readonly Report[];
  /** What was not analyzed, and why. */
  readonly problems: readonly Problem[];
  readonly debug: readonly DebugOutput[];
}

/** Rejects with a UsageError if an option is wrong. */
export async function analyzeText(
  source: string,
  options: AnalyzeOptions,
  isImpossible: AnalysisContext["isImpossible"],
): Promise<CodeResult> {
  const absolute = (name: string) => path.resolve("/", name);
  const file = absolute(options.file ?? "input.c");
  const others = Object.entries(options.files ?? {}).map(([name, text]) => [absolute(name), text] as const);
  const texts: Record<string, string> = { ...Object.fromEntries(others), [file]: source };
  const refuse = (message: string): never => {
    throw new UsageError(message);
  };
  const checkers = [...builtinCheckers, ...(options.checkers ?? [])];
  const readFile = (name: string) => texts[absolute(name)] ?? refuse(`\`files\` has no ${name}`);
  const configuration = configure(checkers, [{ settings: options, readFile, fault: (_, message) => refuse(message) }]);

  const host = hostOf(texts);
  const standalone = standaloneOptions(options);
  const unit = new TranslationUnit(
    file,
    {
      ...standalone,
      includeDirectories: [{ path: path.dirname(file), kind: "user" }, ...standalone.includeDirectories],
      macros: [...standalone.macros, ...(options.defines ?? []).map((text) => ({ kind: "define" as const, text }))],
    },
    host,
  );
  const engine = createEngine(checkers, configuration);
  const knowledge = new UnitKnowledge(unit, { engine: summaryEngine(configuration), records: undefined });
  const context: AnalysisContext = {
    knowledge,
    engine,
    host,
    keepsRecords: false,
    isImpossible: configuration.refutation ? isImpossible : undefined,
  };
  const functionResults: FunctionResult[] = [];
  for (const headerFunctions of [undefined, unit.headerEntries().map(({ name }) => name)]) {
    const analysis = new UnitAnalysis(unit, file, context, headerFunctions);
    for (const entry of analysis.entries) functionResults.push((await analysis.analyze(entry))!.result);
  }

  const { calls = [] } = factsOfUnit(unit, { calls: needsCalls(configuration), code: false, fingerprints: false });
  const lapses = new Habits(calls).reportsOn(calls, configuration.enabled, DEFAULT_SETTINGS);
  const found = [...functionResults.flatMap(({ reports }) => reports), ...lapses].filter(
    (report) => !report.inSystemHeader,
  );
  const hash = options.reportHash ?? DEFAULT_SETTINGS.reportHash;
  const reviewed = reviewReports(oneForEachCause(found), {
    ...unit.marks,
    readText: (name) => texts[name],
    hash,
    rules: [],
  });
  return {
    reports: reviewed.reports.filter(isOpen),
    problems: [...unit.problems, ...functionResults.flatMap(({ problem }) => problem ?? []), ...reviewed.problems],
    debug: functionResults.flatMap(({ debug }) => debug),
  };
}
