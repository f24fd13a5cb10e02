/** Diagnostics in clang's form: `file:line:col: warning: message [checker]`, the source line, a caret, and notes. */
import colors from "picocolors";
import type { Place, Position, Problem, Range, Report, Step, TextEdit } from "../../../shared/report";
import { counted, printable } from "../support/printable";
import { type ReportSet, type FormatOptions, macrosBesideSteps, type TextStyle } from "./format";
import { snippet } from "./snippet";

type Level = "error" | "warning" | "note";

/** How many of the functions that a problem cost are named. */
const NAMED_FUNCTIONS = 8;

export function formatText(reportSet: ReportSet, options: FormatOptions): string {
  const printer = new Printer(reportSet, options.text);
  return reportSet.reports.map((report) => printer.report(report)).join("");
}

/** What was not analyzed and why, for standard error. */
export function formatProblems(reportSet: ReportSet, style: TextStyle): string {
  const printer = new Printer(reportSet, style);
  return reportSet.problems.map((problem) => printer.problem(problem)).join("");
}

class Printer {
  private readonly paint: ReturnType<typeof colors.createColors>;

  constructor(
    private readonly reportSet: ReportSet,
    private readonly style: TextStyle,
  ) {
    this.paint = colors.createColors(style.color);
  }

  report(report: Report): string {
    const { place, review, fix } = report;
    const origin = report.analyzer ? ` (found by ${report.analyzer})` : "";
    const name = this.style.checkerNames ? ` [${report.checker}]` : "";
    const parts = [this.heading("warning", place, report.message + origin + name), this.source(place)];
    if (review && review.status !== "unreviewed") {
      const reason = review.reason && `: ${review.reason}`;
      parts.push(this.heading("note", place, `reviewed as ${review.status}${reason}`));
    }
    for (const macro of this.style.steps ? macrosBesideSteps(report) : report.macros) {
      parts.push(this.heading("note", macro.place, `macro \`${macro.name}\` expands to \`${macro.expansion}\``));
    }
    // A path of one step would only repeat the warning.
    if (this.style.steps && report.steps.length > 1) {
      parts.push(...report.steps.map((step, index) => this.step(step, index + 1)));
    }
    for (const note of report.notes)
      parts.push(this.heading("note", note.place, note.message), this.source(note.place));
    if (fix && this.style.fixHints) parts.push(this.heading("note", place, `fix available: ${fix.title}`));
    if (fix && this.style.parseableFixes) parts.push(...fix.edits.map((edit) => this.parseableEdit(edit)));
    return parts.join("");
  }

  problem({ kind, message, range, skipped = [] }: Problem): string {
    const place = { ...range, caret: range.start };
    const pointsAtCode = range.start.column > 1 || range.end.column > 1;
    const parts = [this.heading(kind === "warning" ? "warning" : "error", place, message)];
    if (pointsAtCode) parts.push(this.source(place));
    if (skipped.length > 0) {
      const names = skipped.slice(0, NAMED_FUNCTIONS).map((name) => `\`${name}\``);
      const more = skipped.length > names.length ? ` and ${counted(skipped.length - names.length, "other")}` : "";
      parts.push(this.heading("note", place, `not analyzed because of this: ${names.join(", ")}${more}`));
    }
    return parts.join("");
  }

  private step({ place, message, depth }: Step, number: number): string {
    return (
      this.heading("note", place, `${"  ".repeat(Math.min(depth, 16))}(${number}) ${message}`) + this.source(place)
    );
  }

  private heading(level: Level, place: Place, message: string): string {
    const { bold, red, magenta, cyan } = this.paint;
    const label = { error: red, warning: magenta, note: cyan }[level](`${level}:`);
    const text = printable(message);
    return `${bold(`${this.location(place)}: ${label}`)} ${level === "note" ? text : bold(text)}\n`;
  }

  private location({ file, caret: { line, column } }: Place): string {
    if (file === "") return "bugpath";
    const name = printable(this.nameOf(file));
    const { locations, columns } = this.style;
    switch (locations) {
      case "clang":
        return columns ? `${name}:${line}:${column}` : `${name}:${line}`;
      case "msvc":
        return columns ? `${name}(${line},${column})` : `${name}(${line})`;
      case "vi":
        return columns ? `${name} +${line}:${column}` : `${name} +${line}`;
    }
  }

  private nameOf(file: string): string {
    return this.style.absolutePaths ? file : this.reportSet.paths.short(file);
  }

  private source(place: Place): string {
    const line = this.style.carets ? this.reportSet.sources.line(place.file, place.caret.line) : undefined;
    if (line === undefined) return "";
    const { text, marks } = snippet(line, place);
    const number = String(place.caret.line).padStart(5);
    return `${number} | ${text}\n${" ".repeat(number.length)} | ${this.paint.bold(this.paint.green(marks))}\n`;
  }

  /** As clang prints it: a half-open range with columns in bytes, and text escaped as in C. */
  private parseableEdit({ range, text }: TextEdit): string {
    const span = `${this.bytePosition(range, range.start)}-${this.bytePosition(range, range.end)}`;
    return `fix-it:${quoted(this.nameOf(range.file))}:{${span}}:${quoted(text)}\n`;
  }

  private bytePosition({ file }: Range, { line, column }: Position): string {
    const before = this.reportSet.sources.line(file, line)?.slice(0, column - 1);
    return `${line}:${before === undefined ? column : Buffer.byteLength(before) + 1}`;
  }
}

const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", '"': '\\"', "\t": "\\t", "\n": "\\n" };

function quoted(text: string): string {
  const bytes = Buffer.from(text).toString("latin1");
  const octal = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${bytes.replace(/[^ -~]|["\\]/g, (byte) => ESCAPES[byte] ?? octal(byte))}"`;
}
