import { createHash } from "node:crypto";
import type { Problem, Report } from "../../../../shared/report";
import type { SourceTexts } from "../../support/source-texts";

/** Raise it when an older release would misread what is written. Every older version must stay readable. */
export const STORED_VERSION = 1;

/** What is kept of one file's analysis. */
export interface StoredResult {
  /** The file that was analyzed. For a result that covers several or does not say, the result's own file. */
  readonly file: string;
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
  /** The `textDigest` of the files that it speaks of, as they were analyzed. */
  readonly sources: Readonly<Record<string, string>>;
}

/** Part of the stored format, so it must not follow the cache's digest. */
export function textDigest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function filesOf(report: Report): string[] {
  const places = [report, ...report.steps, ...report.notes, ...report.macros].map((part) => part.place);
  const edited = report.fix?.edits.map((edit) => edit.range) ?? [];
  return [...new Set([...places, ...edited].map((range) => range.file))];
}

export function digestsOf(files: Iterable<string>, sources: SourceTexts): Record<string, string> {
  const digests = [...new Set(files)].flatMap((file) => {
    const source = sources.of(file);
    return source ? [[file, textDigest(source.text)] as const] : [];
  });
  return Object.fromEntries(digests);
}
