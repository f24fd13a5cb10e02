import type { Fix, Repair, Report } from "../../../../shared/report";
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
    for (const report of withoutConflicts(repairable))
      fixes.set(report, report.repair && makeFix(report.repair, source, tree.rootNode));
    tree.delete();
  }
  parser.delete();
  return reports.map((report) => {
    const fix = fixes.get(report);
    return fix ? { ...report, fix } : report;
  });
}

/** The fixes of a file may be applied together, so a store stays if another repair makes use of its variable. */
function withoutConflicts(reports: readonly Report[]): Report[] {
  const usedBy = (repair: Repair | undefined): string[] => {
    if (repair?.kind === "guard") return (repair.cleanup ?? []).map(({ variable }) => variable);
    return repair?.kind === "release" ? [repair.variable] : [];
  };
  const used = new Set(
    reports.flatMap(({ repair, functionName }) => usedBy(repair).map((name) => `${functionName} ${name}`)),
  );
  return reports.filter(
    ({ repair, functionName }) => repair?.kind !== "drop-store" || !used.has(`${functionName} ${repair.variable}`),
  );
}
