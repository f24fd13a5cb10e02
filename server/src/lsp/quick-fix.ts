import type { TextEdit } from "vscode-languageserver";
import type { Fix, Range, Repair } from "../../../shared/report";
import { attachFixes } from "../project/syntax/attach-fixes";
import type { Syntax } from "../project/syntax/live-tree";
import { makeFix } from "../reports/fixes/fix";
import { enclosingFunction, extentOf } from "../reports/fixes/tree";
import type { IndexedText } from "../support/indexed-text";
import { Movement } from "./movement";
import type { TrackedReport } from "./results";
import type { Session } from "./session";
import type { Located } from "./snapshot";

/** A file that is not open has no tree, and is parsed in one go for its fix: so only if that is quick. */
const MAX_CLOSED_FILE_LENGTH = 100_000;

/** Editors ask for the actions at each move of the cursor. */
const made = new WeakMap<Repair, { readonly source: IndexedText; readonly fix: Fix | undefined }>();

export interface QuickFix {
  readonly title: string;
  readonly at: Located;
  readonly edits: TextEdit[];
}

/** A report's repair as edits of the present text. There is none once its function's code has been changed. */
export async function quickFixOf(
  { documents, workspace }: Session,
  { report, snapshot }: TrackedReport,
): Promise<QuickFix | undefined> {
  const { repair } = report;
  if (!repair) return undefined;
  const { key, source: analyzed } = snapshot.of(repair.at.file);
  if (!analyzed) return undefined;
  const document = documents.withKey(key);
  const inEditor = (fix: Fix | undefined): QuickFix | undefined => {
    const at = snapshot.locate(repair.at);
    const rangeOf = (range: Range) => at.text.rangeOf(at.text.source.extentOf(range));
    return (
      fix && {
        title: fix.title,
        at,
        edits: fix.edits.map(({ range, text }) => ({ range: rangeOf(range), newText: text })),
      }
    );
  };
  if (document) {
    return document.tree.read((syntax) => {
      if (made.get(repair)?.source !== syntax.source)
        made.set(repair, { source: syntax.source, fix: fixIfUnchanged(repair, analyzed, syntax) });
      return inEditor(made.get(repair)?.fix);
    });
  }
  if (analyzed.text.length > MAX_CLOSED_FILE_LENGTH || workspace.readText(repair.at.file) !== analyzed.text)
    return undefined;
  const [fixed] = await attachFixes([report], () => analyzed.text);
  return inEditor(fixed?.fix);
}

function fixIfUnchanged(repair: Repair, analyzed: IndexedText, { source, root }: Syntax): Fix | undefined {
  const movement = Movement.between(analyzed, source);
  const then = analyzed.extentOf(repair.at);
  const now = movement.forward(then);
  const node = root.descendantForIndex(now.start, now.end);
  const definition = node && enclosingFunction(node);
  if (!definition) return undefined;
  const whole = extentOf(definition);
  const wholeThen = movement.backward(whole);
  const pairs = [
    [
      { start: wholeThen.start, end: then.start },
      { start: whole.start, end: now.start },
    ],
    [then, now],
    [
      { start: then.end, end: wholeThen.end },
      { start: now.end, end: whole.end },
    ],
  ] as const;
  if (pairs.some(([before, after]) => codeOf(analyzed.slice(before)) !== codeOf(source.slice(after)))) return undefined;
  return makeFix(
    { ...repair, at: { file: repair.at.file, start: source.positionAt(now.start), end: source.positionAt(now.end) } },
    source,
    root,
  );
}

/** The tokens of some text, without its comments and spacing. */
function codeOf(text: string): string {
  const tokens = text.match(/\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'|\w+|\S/g) ?? [];
  return tokens.filter((token) => !/^\/[/*]/.test(token)).join(" ");
}
