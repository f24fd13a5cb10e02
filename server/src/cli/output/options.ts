/** The options that say what is printed and how, which `check`, `parse` and `diff` have in common. */
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReviewStatus } from "../../../../shared/report";
import { PLAIN_TEXT, type TextStyle } from "../../formats/format";
import { FORMAT_NAMES, type FormatName } from "../../formats/formats";
import { REVIEW_STATUSES } from "../../reports/review/status";
import { outputPath } from "../command";

export interface OutputOptions {
  readonly format?: FormatName;
  readonly output?: string;
  readonly baseline?: readonly string[];
  readonly reviewStatus?: readonly ReviewStatus[];
  readonly trimPathPrefix?: readonly string[];
  readonly printSteps?: boolean;
  readonly color?: "auto" | "always" | "never";
  /** What clang's `-f…` options have set. */
  readonly f?: Partial<TextStyle>;
  readonly summary?: boolean;
  readonly quiet?: boolean;
  readonly exitZero?: boolean;
}

export const append = (text: string, earlier: readonly string[] = []) => [...earlier, text];

const CLANG_SWITCHES = new Map<string, keyof TextStyle>([
  ["color-diagnostics", "color"],
  ["diagnostics-color", "color"],
  ["caret-diagnostics", "carets"],
  ["show-column", "columns"],
  ["diagnostics-show-option", "checkerNames"],
  ["diagnostics-fixit-info", "fixHints"],
  ["diagnostics-parseable-fixits", "parseableFixes"],
  ["diagnostics-absolute-paths", "absolutePaths"],
]);

const CLANG_VALUES = new Map<string, Partial<TextStyle>>([
  ["diagnostics-format=clang", { locations: "clang" }],
  ["diagnostics-format=msvc", { locations: "msvc" }],
  ["diagnostics-format=vi", { locations: "vi" }],
  ["diagnostics-color=always", { color: true }],
  ["diagnostics-color=never", { color: false }],
  ["diagnostics-color=auto", {}],
]);

function clangOption(text: string, earlier: Partial<TextStyle> = {}): Partial<TextStyle> {
  const key = CLANG_SWITCHES.get(text.replace(/^no-/, ""));
  const change = key ? { [key]: !text.startsWith("no-") } : CLANG_VALUES.get(text);
  if (change) return { ...earlier, ...change };
  const switches = [...CLANG_SWITCHES.keys()].map((name) => `-f[no-]${name}`).join(", ");
  throw new InvalidArgumentError(
    `Expected -fdiagnostics-format=clang|msvc|vi, ${switches}. Compiler flags go after --.`,
  );
}

function statuses(text: string, earlier: readonly ReviewStatus[] = []): ReviewStatus[] {
  const named = text.split(",").flatMap((name) => {
    const known = REVIEW_STATUSES.filter((status) => name === status || name === "all");
    if (known.length === 0) throw new InvalidArgumentError(`Expected ${REVIEW_STATUSES.join(", ")} or all.`);
    return known;
  });
  return [...earlier, ...named];
}

export function addExitOption(command: Command): Command {
  return command.option("--exit-zero", "exit with 0 rather than 2 when there are reports");
}

/** For a command that reads stored results, CodeChecker's `-e` and lists after one option are taken too. */
export function addOutputOptions(command: Command, from: "analysis" | "stored"): Command {
  const list = from === "stored" ? "..." : "";
  command.addOption(new Option("--format <format>", "what to print (default: text)").choices(FORMAT_NAMES));
  if (from === "stored") {
    command
      .addOption(new Option("-e, --export <format>", "the same as --format").choices(FORMAT_NAMES))
      .on("option:export", (format: string) => command.setOptionValue("format", format));
  }
  command
    .option("-o, --output <path>", "write there rather than to standard output", outputPath)
    .option("--baseline <path>", "leave out the reports of this baseline file or result folder", append)
    .option(`--review-status <status${list}>`, "which reports to show (default: unreviewed,confirmed)", statuses)
    .option(`--trim-path-prefix <folder${list}>`, "leave this start out of file names", append)
    .option("--print-steps", `show the path to each bug${from === "analysis" ? " (the default)" : ""}`)
    .option("--no-print-steps", "show only where each bug is")
    .addOption(new Option("--color <when>", "colour the text (default: auto)").choices(["auto", "always", "never"]))
    .option(
      "-f <option>",
      "one of clang's text options, as -fdiagnostics-format=msvc or -fno-caret-diagnostics",
      clangOption,
    )
    .option("--summary", "close with counts by severity, checker and file")
    .option("-q, --quiet", "show no progress and no summary");
  return addExitOption(command);
}

export function textStyle(options: OutputOptions, isTerminal: boolean, env = process.env): TextStyle {
  const isForced = env.FORCE_COLOR !== undefined && !["", "0", "false"].includes(env.FORCE_COLOR);
  const byDefault = !env.NO_COLOR && (isForced || (isTerminal && env.TERM !== "dumb"));
  const color = options.color === "always" || (options.color !== "never" && byDefault);
  return { ...PLAIN_TEXT, color, steps: options.printSteps ?? true, ...options.f };
}
