import { type Command, InvalidArgumentError } from "commander";
import { exists } from "../project/files/existence";
import { kindOf } from "../project/files/file-kind";

export const EXIT = { clean: 0, wrongUse: 1, reports: 2, incomplete: 3 } as const;

/**
 * What the file of a command exports. `define` adds the arguments, the options, examples and the action.
 * An action sets `process.exitCode`, and throws a UsageError for wrong use.
 */
export interface CommandModule {
  /** `flags` is what follows `--`, or undefined if there is no `--`. */
  define(command: Command, flags: readonly string[] | undefined): void;
}

/** Help text for `command.addHelpText("after", …)`, from pairs of a command line and what it does. */
export function examples(...rows: readonly (readonly [line: string, purpose: string])[]): string {
  const width = Math.max(...rows.map(([line]) => line.length));
  return `\nExamples:\n${rows.map(([line, purpose]) => `  ${line.padEnd(width)}  ${purpose}`).join("\n")}`;
}

/** Parses the name of a file to write. `-o a.c b.c` is a slip, and must not cost the user `a.c`. */
export function outputPath(given: string): string {
  if (kindOf(given) === "other" || !exists(given)) return given;
  throw new InvalidArgumentError("It is a source file that exists, and would be overwritten.");
}
