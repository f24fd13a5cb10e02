/** The options that say how to analyze, which every command that analyzes has in common. */
import path from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { REPORT_HASHES, type Settings, type SettingsLayer } from "../../../shared/settings";
import type { WorkspaceOptions } from "../project/workspace-interface";
import { append } from "./output/options";

type Assignments = Readonly<Record<string, string>>;

export interface AnalysisOptions {
  readonly checks?: readonly string[];
  readonly compileCommands?: string;
  readonly settings?: string;
  readonly checkerConfig?: Assignments;
  readonly analyzerConfig?: Assignments;
  readonly plugin?: readonly string[];
  readonly trustCompiler?: readonly string[];
  readonly jobs?: number;
  readonly timeout?: number;
  readonly cache: boolean;
  readonly ctu?: boolean;
  readonly stats?: boolean;
  readonly statsMinSampleCount?: number;
  readonly statsRelevanceThreshold?: number;
  readonly z3Refutation?: "on" | "off";
  readonly systemHeaders?: boolean;
  readonly reportHash?: Settings["reportHash"];
  readonly reviewStatusConfig?: string;
}

function numberParser(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (text.trim() === "" || !accepts(Number(text))) throw new InvalidArgumentError(`Expected ${expected}.`);
    return Number(text);
  };
}

const positiveInteger = numberParser("a positive integer", (value) => Number.isSafeInteger(value) && value > 0);
const seconds = numberParser("a positive number of seconds", (value) => value > 0 && value < 2e6);
const fraction = numberParser("a number from 0 to 1", (value) => value >= 0 && value <= 1);

/** As for clang, one argument may hold several assignments, with commas between them. */
function assign(text: string, earlier: Assignments = {}): Assignments {
  const pairs = text.split(/,(?=[\w.:-]+=)/).map((pair) => {
    const equals = pair.indexOf("=");
    if (equals < 1) throw new InvalidArgumentError("Expected NAME=VALUE.");
    return [pair.slice(0, equals), pair.slice(equals + 1)];
  });
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** `-e` and `-d` count in the order given, so they share one list. */
function addSelectionOptions(command: Command): void {
  const select = (sign: string) => (names: string) => {
    const earlier: string[] = command.getOptionValue("checks") ?? [];
    command.setOptionValue("checks", [...earlier, ...names.split(",").map((name) => sign + name)]);
  };
  command
    .option("-e, --enable <name>", "turn on a checker, group or profile; applied in order")
    .option("-d, --disable <name>", "turn off a checker, group or profile")
    .option("--enable-all", "turn on every checker but the debug ones")
    .option("--disable-all", "turn off every checker")
    .on("option:enable", select(""))
    .on("option:disable", select("-"))
    .on("option:enable-all", () => select("")("all"))
    .on("option:disable-all", () => select("-")("all"));
}

/** What decides the flags and the checks of a file. */
export function addSetupOptions(command: Command): Command {
  command
    .option("-p, --compile-commands <path>", "the compilation database, or its folder")
    .option("--settings <file>", "read this in place of the nearest .bugpath.yaml");
  addSelectionOptions(command);
  return command
    .option("--checker-config <checker:option=value>", "set an option of a checker", assign)
    .option("--analyzer-config <option=value>", "set an option of the engine", assign)
    .option("--plugin <file>", "load checkers from a JavaScript file", append)
    .option("--trust-compiler <glob>", "allow running this compiler to learn its include paths", append);
}

/** How the files of a program are read. */
export function addReadingOptions(command: Command): Command {
  return command
    .option("-j, --jobs <n>", "how many threads analyze (default: one for each core)", positiveInteger)
    .option("--timeout <seconds>", "give up on a file after this long", seconds)
    .option("--no-cache", "neither read nor write cached results")
    .option("--ctu", "take the files as one program (the default)")
    .option("--no-ctu", "analyze each file alone");
}

export function addAnalysisOptions(command: Command): Command {
  return addReadingOptions(addSetupOptions(command))
    .option("--stats", "report calls whose result is not checked as the project usually checks it")
    .option("--stats-min-sample-count <n>", "how many calls make a habit (default: 10)", positiveInteger)
    .option("--stats-relevance-threshold <x>", "the share of calls that must check (default: 0.85)", fraction)
    .addOption(new Option("--z3-refutation <state>", "drop paths that Z3 proves impossible").choices(["on", "off"]))
    .option("--system-headers", "also show reports that lie in system headers")
    .addOption(new Option("--report-hash <kind>", "how reports are identified").choices(REPORT_HASHES))
    .option("--review-status-config <file>", "the review-status YAML file");
}

export function workspaceOptions(
  options: AnalysisOptions,
  flags: readonly string[] | undefined,
  directory = process.cwd(),
): WorkspaceOptions {
  const absolute = (file: string | undefined) => file && path.resolve(directory, file);
  const settings: SettingsLayer = {
    checks: options.checks,
    checkerConfig: options.checkerConfig,
    analyzerConfig: options.analyzerConfig,
    compilationDatabase: absolute(options.compileCommands),
    crossFile: options.ctu,
    statistics: options.stats,
    statisticsMinSamples: options.statsMinSampleCount,
    statisticsThreshold: options.statsRelevanceThreshold,
    z3Refutation: options.z3Refutation && options.z3Refutation === "on",
    systemHeaders: options.systemHeaders,
    reportHash: options.reportHash,
    reviewStatusFile: absolute(options.reviewStatusConfig),
    trustedCompilers: options.trustCompiler,
    plugins: options.plugin?.map((file) => path.resolve(directory, file)),
  };
  return {
    roots: [directory],
    settings,
    settingsFile: absolute(options.settings),
    flags: flags && { arguments: flags, directory },
    jobs: options.jobs,
    cache: options.cache,
    timeout: options.timeout,
    oneShot: true,
  };
}
