import type { Report } from "../../../../shared/report";
import type { HashKind } from "../../reports/identity/hash";
import { type Reviewed, reviewReports, type SourceMarks } from "../../reports/review/review";
import type { ReadText } from "../../support/source-texts";

export interface ReviewSettings {
  readonly reportHash: HashKind;
  /** Absolute, or empty for none. */
  readonly reviewStatusFile: string;
}

/** The one way in which reports get their hash and review status, in the editor and on the command line. */
export async function review(
  reports: readonly Report[],
  settings: ReviewSettings,
  readText: ReadText,
  marks: SourceMarks = {},
): Promise<Reviewed> {
  const file = settings.reviewStatusFile;
  const { rules, problems } = file
    ? (await import("./review-file")).readReviewFile(file, readText(file))
    : { rules: [], problems: [] };
  const reviewed = reviewReports(reports, { ...marks, readText, hash: settings.reportHash, rules });
  return { reports: reviewed.reports, problems: [...problems, ...reviewed.problems] };
}
