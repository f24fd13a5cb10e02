/** What each setting takes and means. Validation and the JSON schema both follow from this table. */
import { REPORT_HASHES, type Settings } from "../../../../../shared/settings";

export type SettingType =
  | { readonly type: "boolean" | "count" | "fraction" | "path" | "names" | "paths" | "globs" | "flags" }
  | { readonly type: "choice"; readonly oneOf: readonly string[] }
  /** Maps by name, whose entries the checkers and the engine validate. */
  | { readonly type: "options" | "models" };

export type SettingDeclaration = SettingType & {
  readonly summary: string;
  /** It makes code run, so a project may not set it. */
  readonly needsTrust?: true;
};

export const SETTINGS: Readonly<Record<keyof Settings, SettingDeclaration>> = {
  checks: {
    type: "names",
    summary: "Checkers, groups and profiles, applied in order on top of `default`. A leading `-` turns one off.",
  },
  checkerConfig: { type: "options", summary: "Options of checkers, by `checker:Option`." },
  analyzerConfig: { type: "options", summary: "Options of the engine, such as its budgets." },
  functions: {
    type: "models",
    summary: "Models of the project's own allocators, releasers and noreturn functions, by name.",
  },
  resources: {
    type: "models",
    summary: "The project's own kinds of handle, lock and reference, by name, for `functions` to speak of.",
  },
  compilationDatabase: {
    type: "path",
    summary: "A compile_commands.json, a compile_flags.txt, or the folder of one. Empty to look above each file.",
  },
  extraFlags: { type: "flags", summary: "Compiler flags that are added to those of every file." },
  exclude: { type: "globs", summary: "Files that are left out when a folder or a whole project is analyzed." },
  crossFile: { type: "boolean", summary: "Follow calls into the project's other files." },
  statistics: {
    type: "boolean",
    summary: "Report calls whose result is not checked in the way that the project almost always checks it.",
  },
  statisticsMinSamples: { type: "count", summary: "How many calls of a function the statistics need." },
  statisticsThreshold: { type: "fraction", summary: "The share of those calls that must check the result." },
  z3Refutation: { type: "boolean", summary: "Drop reports whose path Z3 proves impossible." },
  systemHeaders: { type: "boolean", summary: "Also show reports that lie in system headers." },
  reportHash: {
    type: "choice",
    oneOf: REPORT_HASHES,
    summary: "How a report is identified from one run to the next.",
  },
  reviewStatusFile: { type: "path", summary: "A review-status YAML file in CodeChecker's format." },
  analyzeOn: {
    type: "choice",
    oneOf: ["save", "type", "command"],
    summary: "When the editor analyzes: on open and save, also on a pause in typing, or only on command.",
  },
  typingDelay: { type: "count", summary: "The pause in typing, in milliseconds, after which `type` analyzes." },
  trustedCompilers: {
    type: "names",
    needsTrust: true,
    summary: "Globs of compilers that may be run although they are not on PATH, or lie inside the project.",
  },
  plugins: { type: "paths", needsTrust: true, summary: "JavaScript files that export checkers." },
};
