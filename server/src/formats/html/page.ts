/** One self-contained page. All that comes from the sources is inert JSON, which the viewer only ever shows as text. */
import { createHash } from "node:crypto";
import type { Place, Report } from "../../../../shared/report";
import { requireText } from "../../project/files/input-text";
import { installedFile } from "../../project/files/installed-file";
import { filesOf } from "../../project/results/stored";
import { statusOf } from "../../reports/review/status";
import { printable } from "../../support/printable";
import type { SourceTexts } from "../../support/source-texts";
import { analyzerOf, type ReportSet, macrosBesideSteps } from "../format";
import type { PageData, Spot } from "./page-data";

/** Of a longer file, only the lines near a step are kept. */
const WHOLE_FILE_LINES = 3000;
const NEAR_LINES = 40;
const LONGEST_LINE = 2000;

/** The build makes these from viewer/. */
function asset(name: string): string {
  const file = `server/dist/html-report/${name}`;
  return requireText(installedFile(file) ?? file, "part of the HTML report").replaceAll("\r\n", "\n");
}

const allowed = (inline: string) => `'sha256-${createHash("sha256").update(inline).digest("base64")}'`;

export function formatHtml(reportSet: ReportSet): string {
  const [style, script] = [asset("style.css"), asset("viewer.js")];
  const data = JSON.stringify(pageData(reportSet)).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${allowed(style)}; script-src ${allowed(script)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>bugpath report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script id="data" type="application/json">${data}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}

function pageData({ reports, problems, sources, paths }: ReportSet): PageData {
  const files = [...new Set(reports.flatMap(filesOf))];
  const indexes = new Map(files.map((file, index) => [file, index]));
  const nameOf = (file: string) => printable(paths.short(file));
  const at = ({ file, start, end, caret }: Place): Spot => ({
    file: indexes.get(file)!,
    line: caret.line,
    from: start.line === caret.line ? start.column - 1 : caret.column - 1,
    to: end.line === caret.line ? Math.max(end.column - 1, start.column) : LONGEST_LINE,
  });
  const shown = linesInUse(reports);
  return {
    files: files.map((file) => ({ name: nameOf(file), lines: excerpt(file, shown.get(file) ?? [], sources) })),
    reports: reports.map((report) => ({
      ...at(report.place),
      checker: report.checker,
      message: report.message,
      severity: report.severity,
      cwe: report.cwe,
      functionName: report.functionName,
      hash: report.hash,
      analyzer: analyzerOf(report),
      status: statusOf(report),
      reason: report.review?.reason,
      fix: report.fix?.title,
      steps: report.steps.map(({ place, ...step }) => ({ ...at(place), ...step })),
      notes: [
        ...report.notes.map(({ place, message }) => ({ ...at(place), message })),
        ...macrosBesideSteps(report).map(({ place, name, expansion }) => ({
          ...at(place),
          message: `\`${name}\` expands to \`${expansion}\``,
        })),
      ],
    })),
    problems: problems.map(({ kind, message, range, skipped = [] }) => ({
      isFault: kind !== "warning",
      where: range.file && `${nameOf(range.file)}:${range.start.line}`,
      message,
      skipped,
    })),
  };
}

function linesInUse(reports: readonly Report[]): Map<string, Set<number>> {
  const lines = new Map<string, Set<number>>();
  for (const { place } of reports.flatMap((report) => [report, ...report.steps, ...report.notes, ...report.macros])) {
    lines.set(place.file, (lines.get(place.file) ?? new Set<number>()).add(place.caret.line));
  }
  return lines;
}

/** The text of lines by their number. */
function excerpt(file: string, inUse: Iterable<number>, sources: SourceTexts): Record<number, string> {
  const count = sources.of(file)?.lineCount ?? 0;
  const spans =
    count <= WHOLE_FILE_LINES
      ? [[1, count] as const]
      : [...inUse].map((line) => [line - NEAR_LINES, line + NEAR_LINES] as const);
  const lines: Record<number, string> = {};
  for (const [first, last] of spans) {
    for (let line = Math.max(first, 1); line <= Math.min(last, count); line++) {
      // One character for one, so that columns still hold.
      const visible = (character: string) =>
        character === "\t" || printable(character) === character ? character : "\ufffd";
      lines[line] ??= sources
        .line(file, line)!
        .slice(0, LONGEST_LINE)
        .replace(/[^ -~]/gu, visible);
    }
  }
  return lines;
}
