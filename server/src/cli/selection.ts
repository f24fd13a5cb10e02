/** The options that narrow a command to some files. */
import type { Command } from "commander";
import type { Report } from "../../../shared/report";
import { pathMatcher } from "../project/files/path-pattern";
import { readSkipList } from "../project/results/skip-list";
import { UsageError } from "../support/usage-error";
import { append } from "./output/options";

export interface SelectionOptions {
  readonly skip?: readonly string[];
  readonly file?: readonly string[];
}

export function addSelectionOptions(command: Command): Command {
  return command
    .option("-i, --skip <file>", "a list of `-glob` and `+glob` lines; the first that matches a file decides", append)
    .option("--file <glob...>", "only these files");
}

export class Selection {
  private readonly skipLists: readonly ((file: string) => boolean)[];
  private readonly wanted: readonly ((file: string) => boolean)[] | undefined;

  constructor({ skip = [], file }: SelectionOptions) {
    this.skipLists = skip.map(readSkipList);
    this.wanted = file?.map((glob) => pathMatcher(glob, process.cwd()));
  }

  includes(file: string): boolean {
    return !this.skips(file) && (this.wanted?.some((matches) => matches(file)) ?? true);
  }

  /** The files to analyze. That a `--file` names none of them is wrong use, and never a clean result. */
  among(files: readonly string[]): string[] {
    const isMissed = this.wanted && !files.some((file) => this.wanted?.some((matches) => matches(file)));
    if (isMissed) throw new UsageError(`--file matches none of the files to analyze, such as ${files[0]}`);
    const included = files.filter((file) => this.includes(file));
    // No error, since a skip file is often made from the files that a change touches.
    if (included.length === 0) process.stderr.write("bugpath: warning: the skip file leaves out every file\n");
    return included;
  }

  /** A skipped file is not reported on, even if another one includes or calls it. */
  withoutSkipped<T extends { readonly reports: readonly Report[] }>(result: T): T {
    return { ...result, reports: result.reports.filter((report) => !this.skips(report.place.file)) };
  }

  readonly skips = (file: string): boolean => this.skipLists.some((skips) => skips(file));
}
