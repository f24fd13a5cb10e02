import type { Problem, Report } from "../../../shared/report";
import type { SourceTexts } from "../support/source-texts";
import type { PathNames } from "./path-names";

/** What a format writes out. The reports have their hash and review status, and are in order. */
export interface ReportSet {
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  readonly sources: SourceTexts;
  readonly paths: PathNames;
  /** The stored result that a report was read from, if it was. */
  readonly resultFileOf?: (report: Report) => string | undefined;
}

export interface TextStyle {
  readonly locations: "clang" | "msvc" | "vi";
  readonly color: boolean;
  readonly columns: boolean;
  readonly carets: boolean;
  readonly checkerNames: boolean;
  readonly steps: boolean;
  readonly fixHints: boolean;
  readonly parseableFixes: boolean;
  readonly absolutePaths: boolean;
}

export const PLAIN_TEXT: TextStyle = {
  locations: "clang",
  color: false,
  columns: true,
  carets: true,
  checkerNames: true,
  steps: true,
  fixHints: true,
  parseableFixes: false,
  absolutePaths: false,
};

export interface GerritOptions {
  /** Relative to the repository. Reports in other files go into the review's message. Undefined for all files. */
  readonly changedFiles?: readonly string[];
  readonly reportUrl?: string;
}

export interface FormatOptions {
  readonly text: TextStyle;
  readonly gerrit?: GerritOptions;
}

export type Format = (reportSet: ReportSet, options: FormatOptions) => string;

export const analyzerOf = (report: Report) => report.analyzer ?? "bugpath";

export const toJson = (value: unknown) => `${JSON.stringify(value, undefined, 2)}\n`;

/** The expansions that no step tells in full, for a format that shows the steps too. */
export function macrosBesideSteps({ macros, steps }: Report): Report["macros"] {
  const told = steps.filter(({ kind }) => kind === "macro").map(({ message }) => message);
  return macros.filter(({ expansion }) => !told.some((message) => message.includes(`\`${expansion}\``)));
}
