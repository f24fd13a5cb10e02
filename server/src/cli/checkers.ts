import path from "node:path";
import { type Command, Option } from "commander";
import { checksNamed, hasLabel, labelsOf, PROFILES, profilesOf, unknownCheck } from "../analysis/check-selection";
import { ALL_ANALYZER_OPTIONS } from "../analysis/configuration";
import { unknownName } from "../support/nearest-name";
import { expectation } from "../analysis/option-values";
import type { Check, OptionDeclaration } from "../engine/declaration";
import { UsageError } from "../support/usage-error";
import { addSetupOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples } from "./command";
import { setupProblems, withWorkspace } from "./run-analysis";

interface Options extends AnalysisOptions {
  readonly profile?: string | true;
  readonly label?: readonly string[];
  readonly severity?: string;
  readonly cwe?: string;
  readonly cert?: string;
  readonly onlyEnabled?: boolean;
  readonly details?: boolean;
  readonly options?: boolean;
  readonly format: "text" | "json" | "names";
}

const SEVERITIES = ["critical", "high", "medium", "low", "style", "unspecified"];

export function define(command: Command): void {
  command
    .argument("[name...]", "only these checkers, groups or profiles")
    .option("--profile [name]", "only the checkers of a profile; with no name, list the profiles")
    .option("--label <label...>", "only those with a label, such as severity:HIGH or sei-cert-c:exp34-c")
    .option("--severity <level>", `only those of a severity: ${SEVERITIES.join(", ")}`)
    .option("--cwe <number>", "only those that find this weakness")
    .option("--cert <rule>", "only those that check this SEI CERT C rule")
    .option("--only-enabled", "only those that are on here")
    .option("--details", "also show labels, options and notes")
    .option("--options", "list what --checker-config and --analyzer-config take")
    .addOption(new Option("--format <format>", "how to print").choices(["text", "json", "names"]).default("text"));
  addSetupOptions(command)
    .addHelpText(
      "after",
      examples(
        ["bugpath checkers", "all of them; + marks those that are on"],
        ["bugpath checkers --profile sensitive", "what a profile holds"],
        ["bugpath checkers unix.Malloc --details", "all about one"],
        ["bugpath checkers --cwe 416 --format json", "for a script"],
      ),
    )
    .action(async (names: string[], options: Options) => void process.stdout.write(await listing(names, options)));
}

async function listing(names: readonly string[], options: Options): Promise<string> {
  if (options.profile === true) {
    const profiles = Object.entries(PROFILES).map(([name, { summary }]) => ({ name, summary }));
    return print(options, profiles, ({ name, summary }) => [name, summary]);
  }
  const { all, enabled } = await withWorkspace({ ...workspaceOptions(options, []), jobs: 0 }, async (workspace) => {
    const anyFile = path.resolve("any.c");
    await setupProblems(workspace, [anyFile]);
    return { all: await workspace.checks(), enabled: (await workspace.setupOf(anyFile)).checks };
  });
  const checks = filtered(all, names, options).filter(({ name }) => !options.onlyEnabled || enabled.includes(name));
  if (checks.length === 0) process.stderr.write("No checker matches.\n");
  if (options.options) {
    const engine = checks.length === all.length ? optionRows(ALL_ANALYZER_OPTIONS, "") : [];
    const rows = [...engine, ...checks.flatMap((check) => optionRows(check.options, `${check.name}:`))];
    return print(options, rows, (row) => [
      row.name,
      `${row.summary} (${row.expects}; default: ${JSON.stringify(row.default)})`,
    ]);
  }
  const described = checks.map((check) => describe(check, enabled.includes(check.name)));
  if (options.details && options.format === "text") return described.map(details).join("\n");
  return print(options, described, (check) => [`${check.enabled ? "+" : "-"} ${check.name}`, check.summary]);
}

function filtered(all: readonly Check[], names: readonly string[], options: Options): Check[] {
  const { profile, severity, cwe, cert, label = [] } = options;
  const expect = (what: string, given: unknown, known: readonly string[]) => {
    if (typeof given === "string" && !known.includes(given.toLowerCase())) {
      throw new UsageError(unknownName(what, given, known));
    }
  };
  expect("profile", profile, Object.keys(PROFILES));
  expect("severity", severity, SEVERITIES);
  const named = names.flatMap((name) => {
    const checks = checksNamed(all, name, "on");
    if (!checks) throw new UsageError(unknownCheck(all, name));
    return checks;
  });
  const filters = Object.entries({ profile, severity, cwe, cert }).filter(([, value]) => value !== undefined);
  const labels = [...label, ...filters.map((filter) => filter.join(":"))];
  return all.filter(
    (check) => (names.length === 0 || named.includes(check)) && labels.every((each) => hasLabel(check, each)),
  );
}

function optionRows(options: Readonly<Record<string, OptionDeclaration>> | undefined, prefix: string) {
  return Object.entries(options ?? {}).map(([name, option]) => ({
    name: prefix + name,
    expects: expectation(option),
    default: option.default,
    summary: option.summary,
  }));
}

function describe(check: Check, enabled: boolean) {
  const { name, summary, severity, cwe, cert = [], aliases = [], doc = "" } = check;
  const [profiles, labels, options] = [profilesOf(check), labelsOf(check), optionRows(check.options, `${name}:`)];
  return { name, enabled, summary, severity, cwe, cert, profiles, labels, aliases, options, doc };
}

function details({ name, enabled, summary, labels, aliases, options, doc }: ReturnType<typeof describe>): string {
  const lines = [
    summary,
    ...(doc ? doc.trim().split("\n") : []),
    `Labels: ${labels.join(" ")}`,
    ...(aliases.length > 0 ? [`Also named: ${aliases.join(", ")}`] : []),
    ...options.map(
      (row) => `Option ${row.name} (${row.expects}; default: ${JSON.stringify(row.default)}): ${row.summary}`,
    ),
  ];
  return `${name} (${enabled ? "on" : "off"})\n${lines.map((line) => `  ${line}`.trimEnd()).join("\n")}\n`;
}

function print<T extends { name: string }>(
  { format }: Options,
  items: readonly T[],
  columns: (item: T) => [string, string],
): string {
  if (format === "json") return `${JSON.stringify(items, undefined, 2)}\n`;
  if (format === "names") return items.map(({ name }) => `${name}\n`).join("");
  const rows = items.map(columns);
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `${first.padEnd(width)}  ${second}\n`).join("");
}
