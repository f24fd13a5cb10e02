/** compile_commands.json and compile_flags.txt. */
import path from "node:path";
import type { Problem } from "../../../../../shared/report";
import { SourceFile } from "../../../frontend/source-file";
import { messageOf } from "../../../support/usage-error";
import { canonicalPath } from "../../files/canonical-path";
import type { CurrentTexts } from "../../files/current-texts";
import { kindOf } from "../../files/file-kind";
import { startOf } from "../../files/start-of";
import { readTextFile } from "../../files/text-file";
import type { Derived } from "../../running/cache/store";
import type { CompileCommand } from "../../workspace-interface";
import { splitCommand, unwrap } from "./command-words";

export const COMMANDS_FILE = "compile_commands.json";
export const FLAGS_FILE = "compile_flags.txt";

export interface Database extends Derived {
  readonly file: string;
  /** By canonical path. */
  readonly commands: ReadonlyMap<string, readonly CompileCommand[]>;
  /** Those of a compile_flags.txt, which hold for any file. */
  readonly flags: readonly string[] | undefined;
  /** An `unreadable` one means that the whole database is lost. */
  readonly problems: readonly Problem[];
}

function commandOf(entry: unknown, folder: string): CompileCommand {
  const { directory = ".", file, command, arguments: words, output } = Object(entry) as Record<string, unknown>;
  if (typeof file !== "string" || file === "") throw new SyntaxError("it has no `file`");
  if (typeof directory !== "string") throw new SyntaxError("its `directory` is not a string");
  const isWindows = /^([a-z]:[\\/]|\\\\)/i.test(directory) || process.platform === "win32";
  const portable = (name: string) => (isWindows || /^\.+\\/.test(name) ? name.replaceAll("\\", "/") : name);
  const place = path.resolve(folder, portable(directory));
  const found = {
    file: canonicalPath(portable(file), place),
    directory: place,
    ...(typeof output === "string" && { output }),
  };
  if (Array.isArray(words) && words.every((word) => typeof word === "string")) return { ...found, ...unwrap(words) };
  if (typeof command === "string") return { ...found, ...unwrap(splitCommand(command, isWindows)) };
  throw new SyntaxError("it has neither a `command` string nor an `arguments` list of strings");
}

/** JSON.parse does not always say where it stumbled, and never where an entry stands. */
async function inspect(source: SourceFile) {
  const { parseTree, printParseErrorCode } = await import("jsonc-parser");
  const errors: import("jsonc-parser").ParseError[] = [];
  const tree = parseTree(source.text, errors, { disallowComments: true });
  const rangeAt = (offset = 0) => {
    const { line, column } = source.positionAt(offset);
    return startOf(source.path, line, column);
  };
  const cause = errors[0] && printParseErrorCode(errors[0].error).replace(/(?<=.)[A-Z]/g, " $&");
  return {
    fault: {
      range: rangeAt(errors[0]?.offset),
      cause: cause ? `it is not valid JSON (${cause.toLowerCase()})` : "it is not a list of commands",
    },
    entryAt: (index: number) => rangeAt(tree?.children?.[index]?.offset),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function readCommands(source: SourceFile, folder: string): Promise<Pick<Database, "commands" | "problems">> {
  const commands = new Map<string, CompileCommand[]>();
  const entries = parseJson(source.text);
  if (!Array.isArray(entries)) {
    const { range, cause } = (await inspect(source)).fault;
    const message = `The compilation database cannot be read: ${cause}`;
    return { commands, problems: [{ kind: "unreadable", message, range }] };
  }
  const problems: Problem[] = [];
  let places: Awaited<ReturnType<typeof inspect>> | undefined;
  for (const [index, entry] of entries.entries()) {
    try {
      const command = commandOf(entry, folder);
      if (!commands.get(command.file)?.push(command)) commands.set(command.file, [command]);
    } catch (error) {
      places ??= await inspect(source);
      const message = `This entry of the compilation database is left out: ${messageOf(error)}`;
      problems.push({ kind: "syntax", message, range: places.entryAt(index) });
    }
  }
  const kind = commands.size === 0 ? "unreadable" : "syntax";
  return { commands, problems: problems.map((problem) => ({ ...problem, kind })) };
}

export async function readDatabase(file: string, files: CurrentTexts): Promise<Database> {
  const input = files.stampedInput(file);
  const read = readTextFile(file);
  const source = read && "text" in read ? new SourceFile(file, read.text) : read;
  const empty = { file, inputs: [input], commands: new Map(), flags: undefined, problems: [] };
  if (!(source instanceof SourceFile)) {
    const message = `The compilation database cannot be read: ${source?.reason ?? "there is no such file"}`;
    return { ...empty, problems: [{ kind: "unreadable", message, range: startOf(file) }] };
  }
  if (path.extname(file) !== ".txt") return { ...empty, ...(await readCommands(source, path.dirname(file))) };
  // Each line is one argument, but people also write `-I include` on one.
  const lines = source.text.split(/[\r\n]+/).map((line) => line.trim());
  const flags = lines.filter((line) => line !== "" && !line.startsWith("#"));
  return { ...empty, flags: flags.flatMap((line) => /^(-[a-zA-Z]+) +(.+)$/.exec(line)?.slice(1) ?? line) };
}

/** The listed files that are most like this one come first: by the folders that they share, then by name. */
export function byLikeness(file: string, candidates: Iterable<string>): string[] {
  const parts = path.dirname(file).split(path.sep);
  const likeness = (other: string) => {
    const otherParts = path.dirname(other).split(path.sep);
    const differing = parts.findIndex((part, index) => part !== otherParts[index]);
    const shared = differing < 0 ? parts.length : differing;
    const sameName = path.parse(other).name === path.parse(file).name;
    const sameLanguage = (kindOf(other) === "c++") === (kindOf(file) === "c++");
    return Number(sameLanguage) * 1e6 + shared * 100 + Number(sameName) * 250 - (otherParts.length - shared);
  };
  const scored = [...candidates].map((other) => ({ other, score: likeness(other) }));
  return scored.sort((a, b) => b.score - a.score || (a.other < b.other ? -1 : 1)).map(({ other }) => other);
}
