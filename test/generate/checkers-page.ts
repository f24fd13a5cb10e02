// docs/checkers.md, from what the checks say of themselves.
import { PROFILES, profilesOf } from "../../server/src/analysis/check-selection";
import { ALL_ANALYZER_OPTIONS } from "../../server/src/analysis/configuration";
import { expectation } from "../../server/src/analysis/option-values";

const code = (text) => `\`${text}\``;
const anchorOf = (name) => name.toLowerCase().replace(/[^\w-]/g, "");
const source = (text) => `\`\`\`c\n${text.trim()}\n\`\`\``;

function table(heads, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
}

function optionTable(options) {
  const rows = Object.entries(options).map(([name, option]) => [
    code(name),
    expectation(option),
    option.default === "" ? "" : code(option.default),
    option.summary,
  ]);
  return table(["Option", "Takes", "Default", "Meaning"], rows);
}

function entry(check) {
  const { name, summary, doc, severity, cwe, cert = [], aliases = [], options, example } = check;
  const profiles = profilesOf(check);
  const facts = [
    `Severity: ${severity}.`,
    cwe !== 0 && `[CWE-${cwe}](https://cwe.mitre.org/data/definitions/${cwe}.html).`,
    cert.length > 0 && `SEI CERT: ${cert.join(", ")}.`,
    profiles.length > 0 ? `Profiles: ${profiles.map(code).join(", ")}.` : "It runs only when it is named.",
    aliases.length > 0 && `Also named ${aliases.map(code).join(", ")}.`,
  ];
  const flags = example?.flags ? `, with ${code(example.flags.join(" "))}` : "";
  return [
    `### ${name}`,
    summary,
    doc?.trim(),
    facts.filter(Boolean).join(" "),
    options && optionTable(options),
    ...(example ? [`Faulty${flags}:`, source(example.faulty), "Repaired:", source(example.repaired)] : []),
  ];
}

export function checkersPage(checks) {
  const profiles = Object.entries(PROFILES).map(([name, { summary }]) => [
    code(name),
    checks.filter((check) => profilesOf(check).includes(name)).length,
    summary,
  ]);
  const overview = checks.map((check) => [
    `[${check.name}](#${anchorOf(check.name)})`,
    profilesOf(check)[0] ?? "",
    check.summary,
  ]);
  const blocks = [
    "# Checkers",
    "<!-- `npm run generate` writes this page from the checkers' declarations. -->",
    "`bugpath checkers` lists the same checks, and [the command line](command-line.md#choosing-checks) says how to choose them. The tests run every example on this page.",
    "## Profiles",
    table(["Profile", "Checks", "Meaning"], profiles),
    "## All checks",
    table(["Check", "From profile", "Finds"], overview),
    "## Options of the engine",
    "Set them with `--analyzer-config NAME=VALUE`, or under `analyzerConfig` in the [settings](settings.md).",
    optionTable(ALL_ANALYZER_OPTIONS),
    "## Reference",
    "Set a check's option with `--checker-config CHECK:OPTION=VALUE`, or under `checkerConfig` in the settings.",
    ...checks.flatMap(entry),
  ];
  return blocks.filter(Boolean).join("\n\n");
}
