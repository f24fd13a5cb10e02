/**
 * What the server offers beyond standard LSP. Ranges are LSP's own: counted from 0, in the negotiated position
 * encoding, and valid for the text as it is now, wherever edits have moved them since the analysis.
 */
import type { Problem, Severity, StepKind } from "./report";

export interface EditorPosition {
  readonly line: number;
  readonly character: number;
}

export interface EditorRange {
  readonly start: EditorPosition;
  readonly end: EditorPosition;
}

export interface EditorLocation {
  readonly uri: string;
  readonly range: EditorRange;
}

/** The `initializationOptions` of `initialize`. All are optional. */
export interface InitializationOptions {
  /** False while the workspace is not trusted: the editor's `trustedCompilers` and `plugins` are then ignored. */
  readonly trusted?: boolean;
  /** "client" if the client draws the selected path itself: the server then offers no inlay hints. */
  readonly pathDisplay?: "server" | "client";
  /** For a client whose own hover has the message and the steps: the server's then adds only the values. */
  readonly briefHover?: boolean;
  /** The editor's settings (the `bugpath` section), for a client that answers no `workspace/configuration`. */
  readonly settings?: unknown;
  /** Whether to send the `bugpath/…` notifications. */
  readonly notifications?: boolean;
}

/** The `data` of a report's diagnostic. */
export interface DiagnosticData {
  /** Names the report for as long as it is found, through edits and new analyses. */
  readonly id: string;
}

export interface StepView {
  /** Counts from 1, over the whole path. */
  readonly number: number;
  readonly kind: StepKind;
  readonly location: EditorLocation;
  /** Plain text, with names in backquotes. */
  readonly message: string;
  readonly functionName: string;
  readonly values: readonly (readonly [name: string, value: string])[];
  /** The steps inside the call that this step enters. */
  readonly children: readonly StepView[];
}

export interface ReportView {
  readonly id: string;
  readonly checker: string;
  readonly title: string;
  readonly message: string;
  readonly severity: Severity;
  readonly cwe: number;
  /** May lie in another file than the one analyzed, such as a header. */
  readonly location: EditorLocation;
  readonly functionName: string;
  readonly steps: readonly StepView[];
  readonly stepCount: number;
  /** The tool that found it, when that is not bugpath. */
  readonly analyzer?: string;
}

export interface FileReports {
  /** The file that was analyzed. */
  readonly uri: string;
  readonly reports: readonly ReportView[];
}

export interface ProblemView {
  readonly kind: Problem["kind"];
  readonly message: string;
  readonly location: EditorLocation;
  /** The functions that were left out because of it. */
  readonly skipped: readonly string[];
}

export interface FileStatus {
  readonly uri: string;
  /** "waiting": not asked for yet. "partial": some functions were left out. "not-analyzed": all were. */
  readonly state: "waiting" | "analyzing" | "analyzed" | "partial" | "not-analyzed";
  /** One line for a person: "Analyzed with flags from compile_commands.json: 2 reports". */
  readonly summary: string;
  /** The text has changed since it was analyzed. */
  readonly edited: boolean;
  readonly reportCount: number;
  readonly flags: readonly string[];
  /** Where the flags came from, in words. Empty until the file has been analyzed. */
  readonly flagsOrigin: string;
  readonly problems: readonly ProblemView[];
}

/** The one path that is being walked. */
export interface PathSelection {
  /** The file that was analyzed. */
  readonly uri: string;
  readonly report: ReportView;
  /** The `number` of the current step. */
  readonly step: number;
  /** Where the current step is. */
  readonly location: EditorLocation;
}

/** A report by its id, or else the report at or nearest to a position. */
export type ReportTarget = { readonly id: string } | { readonly uri: string; readonly position: EditorPosition };

export interface GraphBlock {
  readonly id: number;
  /** The block's instructions, as plain text. */
  readonly lines: readonly string[];
  /** The code that the block stands for, in the requested document. */
  readonly range?: EditorRange;
  readonly successors: readonly { readonly id: number; readonly label?: string }[];
}

export interface ControlFlowGraph {
  readonly functionName: string;
  readonly entry: number;
  readonly blocks: readonly GraphBlock[];
}

export interface WorkspaceTotals {
  readonly files: number;
  readonly reports: number;
  /** How many of the files were not analyzed whole. */
  readonly incomplete: number;
  readonly cancelled: boolean;
}

/** Requests from the client, by method. None of them moves the editor's cursor. */
export interface Requests {
  "bugpath/status": { params: { uri: string }; result: FileStatus | null };
  /** The reports of one file, or with no `uri` of every file that has some. */
  "bugpath/reports": { params: { uri?: string }; result: FileReports[] };
  /** Selects a path, at its first step unless told otherwise. With no `target`, selects none. */
  "bugpath/selectPath": { params: { target?: ReportTarget; step?: number }; result: PathSelection | null };
  /** Moves along the selected path, stopping at its ends. If `from` is in a file that it does not touch, selects the one there. */
  "bugpath/step": { params: { by: number; from?: ReportTarget }; result: PathSelection | null };
  /** Answers when the analysis is over. */
  "bugpath/analyzeFile": { params: { uri: string }; result: FileStatus | null };
  /** Reports progress on `workDoneToken`, or else on a token of its own. Cancel the request, or the progress. */
  "bugpath/analyzeWorkspace": { params: { workDoneToken?: number | string }; result: WorkspaceTotals };
  "bugpath/controlFlowGraph": { params: { uri: string; position: EditorPosition }; result: ControlFlowGraph | null };
}

/** Notifications from the server, sent if `InitializationOptions.notifications` is set. */
export interface ServerNotifications {
  "bugpath/statusChanged": FileStatus;
  /** New results, or edits that moved them. An empty list removes the file. */
  "bugpath/reportsChanged": FileReports;
  /** Another path or step was selected, by whatever means, or its steps moved, or its report is gone. */
  "bugpath/selectionChanged": { selection: PathSelection | null };
}

export interface ClientNotifications {
  "bugpath/trustChanged": { trusted: boolean };
}

/**
 * Commands of `workspace/executeCommand`, for editors with no extension. Those that choose a step also show it, through
 * `window/showDocument` where the client has that, and return the `PathSelection`.
 */
export const commands = {
  /** Arguments: a `ReportTarget`. */
  showPath: "bugpath.showPath",
  hidePath: "bugpath.hidePath",
  /** Arguments: optionally a `ReportTarget`, for when no path is selected. */
  nextStep: "bugpath.nextStep",
  previousStep: "bugpath.previousStep",
  /** Arguments: a URI; with none, every open file. */
  analyzeFile: "bugpath.analyzeFile",
  analyzeWorkspace: "bugpath.analyzeWorkspace",
  /** Arguments: a URI. Shows the file's status as a message. */
  showStatus: "bugpath.showStatus",
  /** Arguments: a URI and a checker's name. Turns it off in the `.bugpath.yaml` that governs that file. */
  disableChecker: "bugpath.disableChecker",
} as const;
