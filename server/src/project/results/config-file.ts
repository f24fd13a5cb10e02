/** CodeChecker's configuration file: for each command, a list of arguments. */
import { parseDocument } from "yaml";
import { UsageError } from "../../support/usage-error";
import { requireText } from "../files/input-text";
import { splitCommand } from "../planning/commands/command-words";

const SECTIONS = new Map([
  ["analyze", ["analyze", "analyzer"]],
  ["parse", ["parse"]],
  ["check", ["analyze", "analyzer", "parse", "check"]],
]);
const COMMANDS = ["analyze", "analyzer", "parse", "check", "server", "store"];

const expand = (word: string) =>
  word.replace(
    /\$(?:(\w+)|\{(\w+)\})/g,
    (whole, bare?: string, braced?: string) => process.env[bare ?? braced ?? ""] ?? whole,
  );

export function configuredArguments(file: string, command: string): string[] {
  // JSON is YAML too.
  const document = parseDocument(requireText(file, "configuration").replace(/\r\n?/g, "\n"), { schema: "failsafe" });
  const [error] = document.errors;
  if (error)
    throw new UsageError(`${file}:${error.linePos?.[0].line ?? 1}: ${error.message.replace(/ at line .*/s, "")}`);
  const sections = Object(document.toJS()) as Record<string, unknown>;
  if (!COMMANDS.some((name) => name in sections)) {
    if (command !== "parse" && ("version" in sections || "checks" in sections)) return ["--settings", file];
    throw new UsageError(`${file}:1: expected a list of arguments under \`analyze\`, \`parse\` or \`check\``);
  }
  return (SECTIONS.get(command) ?? []).flatMap((name) => {
    const words = sections[name] || [];
    if (!Array.isArray(words) || !words.every((word) => typeof word === "string")) {
      throw new UsageError(`${file}: \`${name}\` must be a list of arguments`);
    }
    // An item may be an option together with its value, as `--enable core`.
    return words.flatMap((word) => (/^-[^\s=]+\s/.test(word) ? splitCommand(word, false) : word)).map(expand);
  });
}
