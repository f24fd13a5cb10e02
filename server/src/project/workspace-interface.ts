/** What both doors ask of a project. `openWorkspace` in workspace.ts gives one. All paths are absolute. */
import type { Position, Problem, Report } from "../../../shared/report";
import type { Settings, SettingsLayer } from "../../../shared/settings";
import type { Explanation } from "../analysis/explaining/explanation";
import type { DebugOutput } from "../analysis/function-result";
import type { Check } from "../engine/declaration";
import type { SourceGraph } from "../ir/source-graph";
import type { Compilation } from "./planning/toolchain/compilation";

export interface WorkspaceOptions {
  /** The folders that the user opened, or the working directory. May be empty. */
  readonly roots: readonly string[];
  /** The editor's or the command line's settings, laid over the project's. Wrong ones become settings problems. */
  readonly settings?: SettingsLayer;
  /** A file to read in place of the nearest `.bugpath.yaml`. */
  readonly settingsFile?: string;
  /** Compiler flags for all files, in place of any database. */
  readonly flags?: { readonly arguments: readonly string[]; readonly directory: string };
  /** How many worker threads may run; by default one for each core. With 0, analysis runs in the calling thread. */
  readonly jobs?: number;
  /** Whether results are kept on disk. They are by default. */
  readonly cache?: boolean;
  /** Set by a command that ends before files change: each file is then looked at once, not once for each request. */
  readonly oneShot?: boolean;
  /** The longest that one file may take, in seconds. */
  readonly timeout?: number;
}

export interface CompileCommand {
  /** The file that is compiled. */
  readonly file: string;
  readonly directory: string;
  /** As it is named, without wrappers such as ccache. Undefined for the system's own. */
  readonly compiler: string | undefined;
  /** Without the compiler. */
  readonly arguments: readonly string[];
  /** What it makes, if the database has a field for that. */
  readonly output?: string;
}

/** Where a file's flags come from. */
export type FlagsOrigin =
  | { readonly kind: "command-line" }
  /** A compile_commands.json that lists the file, or a compile_flags.txt. */
  | { readonly kind: "database"; readonly database: string }
  /** The database does not list the file, so it borrows from the most alike one that is listed. */
  | { readonly kind: "neighbour"; readonly database: string; readonly neighbour: string }
  | { readonly kind: "guessed" };

export interface FileSetup {
  readonly file: string;
  readonly language: "c" | "c++";
  /** At least one. The file is analyzed under each, and the reports are merged. */
  readonly commands: readonly CompileCommand[];
  readonly origin: FlagsOrigin;
  /** What the first command comes to. Undefined for C++. */
  readonly toolchain: Compilation | undefined;
  /** For a header: the file whose flags and context it borrows. `commands` and `origin` are that file's. */
  readonly includer: string | undefined;
  readonly settings: Settings;
  /** The project's settings file in force. */
  readonly settingsFile: string | undefined;
  /** The names of the checks that are on. */
  readonly checks: readonly string[];
  /**
   * What is wrong in the settings or the database, each at its own file and line; the rest still applies.
   * For a wrong value in `WorkspaceOptions.settings`, `range.file` is empty.
   */
  readonly problems: readonly Problem[];
}

export interface AnalyzedFunction {
  readonly name: string;
  /** The file that holds its definition, and the first line of that. */
  readonly file: string;
  readonly line: number;
  /** Whether its paths were followed to their ends, rather than until the step budget ran out. */
  readonly complete: boolean;
  readonly steps: number;
}

export interface FileResult {
  readonly file: string;
  readonly setup: FileSetup;
  /** Sorted by place, with `hash` and `review` filled in; suppressed ones are included. Some may lie in other files. */
  readonly reports: readonly Report[];
  /** What was not analyzed, and why. Those of `setup` are not repeated. */
  readonly problems: readonly Problem[];
  readonly analyzed: readonly AnalyzedFunction[];
  /** The names of the functions that were left out. */
  readonly skipped: readonly string[];
  /** Every file that was read for it: itself, its headers, and the files of callees that were followed. */
  readonly dependencies: readonly string[];
  readonly debug: readonly DebugOutput[];
  /** Whether nothing had to be analyzed again. */
  readonly cached: boolean;
}

export interface PartialResult {
  /** `functions`: some are still to come. `file`: the file alone is done, and only the cross-file phase is left. */
  readonly stage: "functions" | "file";
  /** All that is known so far, in the form of `FileResult.reports`. */
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  /** The functions that are still to come. Earlier reports with such an `entryFunction` are worth keeping on show. */
  readonly pending: readonly string[];
}

/** An `interactive` request interrupts `background` ones, which then go on where they were. */
export type Priority = "interactive" | "background";

export interface FileRequest {
  /** Aborting makes the promise reject with the signal's reason. The functions that were finished stay cached. */
  readonly signal?: AbortSignal;
  readonly priority?: Priority;
  /** The names of the functions that were just edited. They go first, and `onPartial` is called after each. */
  readonly first?: readonly string[];
  /** Leaves out all that needs the rest of the program, such as the functions of its headers. */
  readonly alone?: boolean;
  readonly onPartial?: (partial: PartialResult) => void;
}

export interface Progress {
  readonly phase: "files" | "index" | "summaries" | "cross-file";
  readonly done: number;
  readonly total: number;
  /** The one that was just finished. */
  readonly file: string;
}

export interface BatchRequest {
  readonly signal?: AbortSignal;
  /** The files that make up the program with those analyzed, when they are only a part of it, as in a shard. */
  readonly program?: readonly string[];
  /**
   * The files among which the functions of headers are shared out: those analyzed, with those of the other shards.
   * Unless given, those analyzed and all that their database lists and the settings do not exclude.
   */
  readonly selected?: readonly string[];
  /** Whether the functions of a header are to be left out. */
  readonly skips?: (header: string) => boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Called with each file's final result, in no fixed order. */
  readonly onResult?: (result: FileResult) => void;
}

export interface ExplainRequest extends Pick<BatchRequest, "signal" | "onProgress"> {
  /** Only the definition in this file, or the one that this file includes. */
  readonly file?: string;
}

export interface ExplainResult {
  /** One, or one for each of several definitions. */
  readonly explanations: readonly Explanation[];
  /** What could not be read of the files that define the function; of all files, if none does. */
  readonly problems: readonly Problem[];
}

export type { Explanation };

export type FunctionGraph = SourceGraph;

export interface Workspace {
  /** Every check that can be turned on, those of the user's plugins included. */
  checks(): Promise<readonly Check[]>;
  setupOf(file: string): Promise<FileSetup>;
  /**
   * The source files that the paths stand for, sorted: a file as it is, a folder as the files in it (those that its
   * database lists, if it has one). With no path, all files of the roots' databases. Throws a UsageError if a path
   * does not exist.
   */
  sourceFiles(paths: readonly string[]): Promise<readonly string[]>;

  /** Never rejects but for an abort: what goes wrong is among the result's problems. */
  analyzeFile(file: string, request?: FileRequest): Promise<FileResult>;
  /** In the background, as one program. The results are in the order of `files`. */
  analyzeFiles(files: readonly string[], request?: BatchRequest): Promise<readonly FileResult[]>;
  /**
   * What the analysis of these files takes a function to do.
   * Throws a UsageError if neither the program, the settings nor the tables know the name.
   */
  explain(name: string, files: readonly string[], request?: ExplainRequest): Promise<ExplainResult>;
  /** The control-flow graph of the function at the position, if there is one. */
  graphAt(file: string, position: Position): Promise<FunctionGraph | undefined>;

  /** The text of a file as analysis sees it: its overlay, or else decoded from disk. Undefined if it cannot be read. */
  readText(file: string): string | undefined;
  /** Lays an editor's text over a file, which need not exist, or takes it away again. Cheap enough for each key. */
  setOverlay(file: string, text: string | undefined): void;
  /**
   * Says that files were saved, created or deleted: sources, headers, settings or databases.
   * Returns the files analyzed so far whose results may now differ.
   */
  filesChanged(files: readonly string[]): readonly string[];
  /**
   * The files analyzed so far whose program has since been found to define other names, or to have other habits or
   * hooks. Each is named once.
   */
  takeOutdated(): readonly string[];
  /** Replaces the roots, the editor's settings or the flags. Any result may then differ. */
  configure(options: Pick<WorkspaceOptions, "roots" | "settings" | "flags">): void;
  /** Frees what is kept in memory for a file that is no longer open. */
  release(file: string): void;
  /** Stops the workers. */
  close(): Promise<void>;
}
