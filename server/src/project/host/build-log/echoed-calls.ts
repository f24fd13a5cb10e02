/** Finds compiler calls in what a build prints, for those that pass the shims by, as `/opt/arm/bin/gcc` does. */
import fs from "node:fs";
import path from "node:path";
import { kindOf } from "../../files/file-kind";
import { splitCommand, unwrap } from "../../planning/commands/command-words";
import { type Call, isCompiler } from "./compiler-calls";

const DIRECTORY = /^\S+: (Entering|Leaving) directory [`'](.*)'$/;
/** What only the shell could tell the value of. */
const EXPANSION = /`|\$[({\w]/;

export class EchoReader {
  readonly calls: Call[] = [];
  /** Those that make has entered and not left. Under `-j`, a command may belong to any. */
  private readonly directories: string[];
  private continued = "";

  constructor(directory: string) {
    this.directories = [directory];
  }

  read(printed: string): void {
    const line = this.continued + printed;
    this.continued = line.endsWith("\\") ? line.slice(0, -1) : "";
    if (this.continued) return;
    const [, movement, directory = ""] = DIRECTORY.exec(line) ?? [];
    if (movement === "Entering") this.directories.push(path.resolve(directory));
    else if (movement === undefined) this.readCommands(line.replace(/^(\[\d+\/\d+\]|libtool: compile:)/, ""));
    else if (this.directories.lastIndexOf(directory) > 0)
      this.directories.splice(this.directories.lastIndexOf(directory), 1);
  }

  private readCommands(line: string): void {
    let moved = ".";
    for (const words of simpleCommands(line)) {
      if (words[0] === "cd") moved = path.isAbsolute(words[1] ?? "") ? words[1]! : path.join(moved, words[1] ?? "");
      const { compiler, arguments: flags } = unwrap(words);
      const source = flags.findLast((word) => ["c", "c++"].includes(kindOf(word)));
      if (!compiler || !isCompiler(compiler) || !source || words.some((word) => EXPANSION.test(word))) continue;
      const directory = this.directories
        .map((entered) => path.resolve(entered, moved))
        .findLast((candidate) => fs.existsSync(path.resolve(candidate, source)));
      if (directory) this.calls.push({ directory: fs.realpathSync(directory), words });
    }
  }
}

/** The words of each command in a list such as `cd src && cc -c a.c 2>log`, without redirections. */
function simpleCommands(line: string): string[][] {
  const commands = line.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|>&|[^;&|])+/g) ?? [];
  try {
    return commands.map((command) => {
      const words = splitCommand(command, process.platform === "win32");
      const redirection = words.findIndex((word) => /^\d?[<>]/.test(word));
      return redirection < 0 ? words : words.slice(0, redirection);
    });
  } catch {
    // A quote that is not closed: this is prose, not a command.
    return [];
  }
}
