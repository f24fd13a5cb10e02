/** Holds reports against the `expected-warning{{text}}` comments of the source, as clang's `-verify` does. */
import path from "node:path";
import type { Problem, Range, Report } from "../../../shared/report";

export interface Mismatch {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface VerifiedFile {
  readonly file: string;
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  readonly readText: (file: string) => string | undefined;
}

type Kind = "warning" | "note" | "error";

interface Diagnostic {
  readonly kind: Kind;
  readonly range: Range;
  readonly line: number;
  readonly text: string;
  /** Whether it is a mismatch for no comment to expect it. */
  readonly required: boolean;
}

interface Expectation {
  readonly kind: Kind;
  readonly written: { readonly file: string; readonly line: number };
  /** The end of the path of the file in which it is expected, and the line there; undefined for any. */
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly least: number;
  readonly most: number;
  readonly text: string;
  readonly matches: (text: string) => boolean;
}

const COMMENT_OR_LITERAL = /\/\/(?:\\\r?\n|.)*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const DIRECTIVE = /\bexpected-(warning|note|error)(-re)?(?![\w-])(?:@([^\s{]+))?\s*(?:(\d+)(\+|-\d+)?|(\+))?\s*/g;

/** The text between the `{{` at `start` and its `}}`. Pairs nest, since that is how `-re` marks its patterns. */
function bracedText(comment: string, start: number): string | undefined {
  if (!comment.startsWith("{{", start)) return undefined;
  let depth = 0;
  for (const brace of comment.slice(start).matchAll(/\{\{|\}\}(?!\}(?!\}))/g)) {
    depth += brace[0] === "{{" ? 1 : -1;
    if (depth === 0) return comment.slice(start + 2, start + brace.index).trim();
  }
  return undefined;
}

/** In an `-re` text, only what stands in `{{ }}` is a regular expression. */
function patternOf(text: string): RegExp {
  const escape = (literal: string) => literal.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const parts = text.split(/\{\{(.*?)\}\}(?!\})/s);
  return new RegExp(parts.map((part, index) => (index % 2 === 1 ? `(?:${part})` : escape(part))).join(""));
}

/** Reads what follows `@`: `+1`, `-2`, `12`, `*`, `name.h:12`, `name.h:*` or `*:*`. */
function targetOf(at: string, file: string, line: number): Pick<Expectation, "file" | "line"> {
  const [, otherFile, sign, digits] = /^(?:(.+):)?(?:([+-])?(\d+)|\*)$/.exec(at) ?? fault(`\`@${at}\` names no line`);
  return {
    file: otherFile === "*" ? undefined : otherFile === undefined ? file : path.normalize(otherFile),
    line: digits === undefined ? undefined : sign === undefined ? Number(digits) : line + Number(sign + digits),
  };
}

function fault(message: string): never {
  throw new SyntaxError(message);
}

function expectationOf(directive: RegExpExecArray, file: string, line: number): Expectation {
  const [whole, kind, isPattern, at, count, upTo, barePlus] = directive;
  const text =
    bracedText(directive.input, directive.index + whole.length) ?? fault("the expected text must stand in `{{ }}`");
  const pattern = isPattern ? patternOf(text) : undefined;
  const least = Number(count ?? 1);
  return {
    kind: kind as Kind,
    written: { file, line },
    ...targetOf(at ?? "+0", file, line),
    least,
    most: upTo === "+" || barePlus ? Infinity : upTo ? -Number(upTo) : least,
    text,
    matches: (seen) => (pattern ? pattern.test(seen) : seen.includes(text)),
  };
}

function readExpectations(file: string, source: string, mismatches: Mismatch[]): Expectation[] {
  const expectations: Expectation[] = [];
  let line = 1;
  let counted = 0;
  for (const comment of source.matchAll(COMMENT_OR_LITERAL)) {
    if (!comment[0].startsWith("/")) continue;
    for (const directive of comment[0].matchAll(DIRECTIVE)) {
      const offset = comment.index + directive.index;
      line += source.slice(counted, offset).match(/\r\n?|\n/g)?.length ?? 0;
      counted = offset;
      try {
        expectations.push(expectationOf(directive, file, line));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        mismatches.push({ file, line, message: `malformed expectation: ${error.message}` });
      }
    }
  }
  return expectations;
}

/** Paths are held against the comments only if some comment expects a note. The last step repeats the warning. */
function diagnosticsOf({ reports, problems }: VerifiedFile, withNotes: boolean): Diagnostic[] {
  const ofReports = reports.flatMap((report) => [
    { kind: "warning" as const, place: report.place, text: `${report.message} [${report.checker}]`, required: true },
    ...[...report.steps, ...report.notes].map((note) => ({
      kind: "note" as const,
      place: note.place,
      text: note.message,
      required: withNotes && note !== report.steps.at(-1),
    })),
  ]);
  const ofProblems = problems.map(({ kind, range, message }) => ({
    kind: kind === "warning" ? ("warning" as const) : ("error" as const),
    range,
    line: range.start.line,
    text: message,
    required: kind !== "warning",
  }));
  return [...ofReports.map(({ place, ...rest }) => ({ ...rest, range: place, line: place.caret.line })), ...ofProblems];
}

function meets(seen: Diagnostic, { kind, file, line, matches }: Expectation): boolean {
  const inFile = file === undefined || seen.range.file === file || seen.range.file.endsWith(path.sep + file);
  return seen.kind === kind && inFile && (line === undefined || seen.line === line) && matches(seen.text);
}

/** Everything that is expected and not seen, or seen and not expected. A problem is an `expected-error`. */
export function verify(run: VerifiedFile): Mismatch[] {
  const mismatches: Mismatch[] = [];
  const files = new Set([run.file, ...diagnosticsOf(run, true).map((seen) => seen.range.file)]);
  const expectations = [...files].flatMap((file) => readExpectations(file, run.readText(file) ?? "", mismatches));
  const expectsNothing = /\bexpected-no-diagnostics\b/.test(run.readText(run.file) ?? "");
  if (expectations.length === 0 && mismatches.length === 0 && !expectsNothing) {
    const message = "no comment expects anything; write `expected-no-diagnostics` if that is meant";
    mismatches.push({ file: run.file, line: 1, message });
  }

  const withNotes = expectations.some(({ kind }) => kind === "note");
  const unclaimed = new Set(diagnosticsOf(run, withNotes));
  // The longest texts choose first, so that `{{leak}}` cannot take what `{{leak of p}}` needs.
  for (const expectation of expectations.toSorted((a, b) => b.text.length - a.text.length)) {
    const met = [...unclaimed].filter((seen) => meets(seen, expectation)).slice(0, expectation.most);
    for (const seen of met) unclaimed.delete(seen);
    if (met.length >= expectation.least) continue;
    const times = expectation.least > 1 ? ` ${expectation.least} times, seen ${met.length} times` : " but not seen";
    mismatches.push({ ...expectation.written, message: `${expectation.kind} expected${times}: ${expectation.text}` });
  }
  for (const { kind, range, line, text, required } of unclaimed) {
    if (required) mismatches.push({ file: range.file, line, message: `${kind} seen but not expected: ${text}` });
  }
  return mismatches.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}
