import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  type Diagnostic,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { commands, type DiagnosticData } from "../../../shared/protocol";
import { PROBLEM_CODE_PREFIX, reportDiagnostic } from "./diagnostics";
import type { Document } from "./documents";
import { pathCommands } from "./path-display";
import { covers } from "./positions";
import { quickFixOf } from "./quick-fix";
import type { TrackedReport } from "./results";
import type { Session } from "./session";
import type { Located } from "./snapshot";
import { type Shown, shownIn } from "./views";

/** A selection of a whole file must not have a fix worked out for each of its reports. */
const MAX_FINDINGS = 20;

const MARKS = [
  { title: "Mark as false positive", keyword: "codechecker_false_positive", reason: "this path cannot be taken" },
  { title: "Mark as intentional", keyword: "codechecker_intentional", reason: "this is meant" },
];

export async function codeActions(
  session: Session,
  document: Document,
  params: CodeActionParams,
): Promise<CodeAction[]> {
  const { only, diagnostics = [] } = params.context ?? {};
  const wants = (kind: string) =>
    only?.some((each) => each === "" || kind === each || kind.startsWith(`${each}.`)) ?? kind !== CodeActionKind.Source;
  const status = {
    title: "Show how bugpath analyzed this file",
    command: commands.showStatus,
    arguments: [document.uri],
  };
  const actions: CodeAction[] = [];
  if (wants(CodeActionKind.QuickFix)) {
    const { text } = document;
    const asked = askedAbout(shownIn(session.results, document.key), params).slice(0, MAX_FINDINGS);
    const offers = await Promise.all(asked.map((shown) => actionsFor(session, document, shown)));
    // The text has changed while the tree was parsed; the client asks again.
    if (document.text !== text) return [];
    actions.push(...offers.flat().sort((left, right) => Number(!!right.isPreferred) - Number(!!left.isPreferred)));
    if (diagnostics.some(({ code }) => String(code).startsWith(PROBLEM_CODE_PREFIX))) actions.push(running(status));
  }
  if (wants(CodeActionKind.Source)) {
    const analyze = {
      title: "Analyze this file with bugpath",
      command: commands.analyzeFile,
      arguments: [document.uri],
    };
    actions.push(running(analyze, CodeActionKind.Source), running(status, CodeActionKind.Source));
  }
  return actions;
}

/** Some clients count a request's columns in the wrong unit, so the reports are told by their ids, or by lines. */
function askedAbout(shown: readonly Shown[], { range, context }: CodeActionParams): Shown[] {
  const isFor = ({ tracked, message, at }: Shown, diagnostic: Diagnostic) => {
    const id = (diagnostic.data as Partial<DiagnosticData> | undefined)?.id;
    if (id !== undefined) return id === tracked.id;
    return diagnostic.message === message && diagnostic.range.start.line === at.range.start.line;
  };
  const named = shown.filter((each) => context?.diagnostics?.some((diagnostic) => isFor(each, diagnostic)));
  const onLines = shown.filter(
    ({ at }) => at.range.start.line <= range.end.line && range.start.line <= at.range.end.line,
  );
  const isAtCursor = ({ at }: Shown) => Number(covers(at.range, range.start));
  return (named.length > 0 ? named : onLines).sort((left, right) => isAtCursor(right) - isAtCursor(left));
}

async function actionsFor(session: Session, document: Document, shown: Shown): Promise<CodeAction[]> {
  const { tracked } = shown;
  const { checker } = tracked.report;
  const editing = (title: string, at: Located, edits: TextEdit[]): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    edit: workspaceEdit(session, at, edits),
    // So that the report clears at once, and the function's other fixes come back.
    command: session.client.runsCommands
      ? { title: "Analyze again", command: commands.analyzeFile, arguments: [session.documents.uriFor(tracked.origin)] }
      : undefined,
  });

  const fix = await quickFixOf(session, tracked);
  const { place } = tracked.report;
  const line = tracked.snapshot.locate({ ...place, start: place.caret, end: place.caret });
  const marks = tracked.report.inSystemHeader ? [] : MARKS;
  const actions = [
    ...(fix ? [{ ...editing(fix.title, fix.at, fix.edits), isPreferred: true }] : []),
    ...marks.flatMap(({ title, keyword, reason }) => {
      const edit = commentAbove(line, commentFor(session, tracked, `${keyword} [${checker}] ${reason}`));
      return edit ? [editing(title, line, [edit])] : [];
    }),
    running({
      title: `Turn ${checker} off for the project`,
      command: commands.disableChecker,
      arguments: [document.uri, checker],
    }),
    ...pathCommands(session, tracked).map((command) => running(command)),
  ];
  const diagnostics = [reportDiagnostic(shown)];
  return actions.map((action) => ({ ...action, diagnostics }));
}

function running(command: Command, kind: string = CodeActionKind.QuickFix): CodeAction {
  return { title: command.title, kind, command };
}

function workspaceEdit({ client, documents }: Session, { uri, key }: Located, edits: TextEdit[]): WorkspaceEdit {
  if (!client.versionsEdits) return { changes: { [uri]: edits } };
  return { documentChanges: [{ textDocument: { uri, version: documents.withKey(key)?.version ?? null }, edits }] };
}

/** C89 has no `//`. */
function commentFor({ results }: Session, { origin }: TrackedReport, text: string): string {
  const flags = results.of(origin.key)?.conclusion?.setup.commands[0]?.arguments ?? [];
  return flags.some((flag) => /^-(ansi|std=(c89|c90|iso9899:199[04]\d*))$/.test(flag)) ? `/* ${text} */` : `// ${text}`;
}

/** Undefined where a new line would break a macro or a comment in two. */
function commentAbove({ text, extent }: Located, comment: string): TextEdit | undefined {
  const { source } = text;
  const line = source.lineAround(extent.start);
  if (line.start > 0 && source.slice(source.lineAround(line.start - 1)).endsWith("\\")) return undefined;
  if (/^((?!\/\*).)*\*\//.test(source.text.slice(line.start, extent.start))) return undefined;
  return {
    range: text.rangeOf({ start: line.start, end: line.start }),
    newText: source.indentAt(line.start) + comment + source.eol,
  };
}
