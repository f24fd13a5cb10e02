import type { Fix, Report } from "../../../../shared/report";
import { makeFix } from "../../reports/fixes/fix";
import { IndexedText } from "../../support/indexed-text";
import { Grammar } from "./grammar";
import { parseable } from "./parseable";

/**
 * Gives each report whose repair can be made safely its `fix`. `textOf` gives the text of a file as it was analyzed.
 * The grammar is loaded only if some report has a repair.
 */
export async function attachFixes(
  reports: readonly Report[],
  textOf: (file: string) => string | undefined,
): Promise<Report[]> {
  const byFile = new Map<string, Report[]>();
  for (const report of reports) {
    const file = report.repair?.at.file;
    if (file !== undefined && !byFile.get(file)?.push(report)) byFile.set(file, [report]);
  }
  if (byFile.size === 0) return [...reports];

  const parser = (await Grammar.load()).newParser();
  const fixes = new Map<Report, Fix | undefined>();
  for (const [file, repairable] of byFile) {
    const text = textOf(file);
    const tree = text === undefined ? null : parser.parse(parseable(text));
    if (text === undefined || !tree) continue;
    const source = new IndexedText(text);
    for (const report of repairable) fixes.set(report, report.repair && makeFix(report.repair, source, tree.rootNode));
    tree.delete();
  }
  parser.delete();
  return reports.map((report) => {
    const fix = fixes.get(report);
    return fix ? { ...report, fix } : report;
  });
}
