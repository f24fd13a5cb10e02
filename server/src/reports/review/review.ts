import type { Problem, Range, Report } from "../../../../shared/report";
import type { IgnoredRegion } from "../../frontend/preprocessed";
import { IndexedText } from "../../support/indexed-text";
import { type ReadText, SourceTexts } from "../../support/source-texts";
import { type HashKind, reportHash } from "../identity/hash";
import { mergeProblems } from "../identity/merge";
import { commentLines } from "./comment-lines";
import { nolintRegions } from "./nolint";
import { pragmaSuppression, writtenRegions } from "./pragmas";
import { reviewByComment } from "./review-comments";
import { type ReviewRule, reviewByRule } from "./rules";
import { type Review, statusOf } from "./status";
import { attributeCovers, suppresses } from "./suppression";

/** What the front end saw that silences reports. */
export interface SourceMarks {
  readonly ignoredRegions?: readonly IgnoredRegion[];
  /** The files that `ignoredRegions` speaks for. In any other, the pragmas are read from the text. */
  readonly preprocessed?: readonly string[];
  /** The statements and declarations that have a `suppress` attribute. */
  readonly suppressed?: readonly Range[];
}

export interface ReviewContext extends SourceMarks {
  readonly readText: ReadText;
  readonly hash: HashKind;
  readonly rules: readonly ReviewRule[];
}

export interface Reviewed {
  readonly reports: readonly Report[];
  readonly problems: readonly Problem[];
}

/** Gives each report its review status, and a hash unless it has one. What the source says wins over the rules. */
export function reviewReports(reports: readonly Report[], context: ReviewContext): Reviewed {
  const sources = new SourceTexts(context.readText);
  const problems: Problem[] = [];
  const reviewers = new Map<string, (report: Report) => Review | undefined>();
  const reviewed = reports.map((unhashed): Report => {
    const { file, caret } = unhashed.place;
    const hash = unhashed.hash ?? reportHash(unhashed, sources.line(file, caret.line) ?? "", context.hash);
    const report = { ...unhashed, hash };
    if (!reviewers.has(file)) {
      const source = sources.of(file) ?? new IndexedText("");
      reviewers.set(
        file,
        sourceReviewer(file, source, context, (problem) => problems.push(problem)),
      );
    }
    const earlier = statusOf(report) === "unreviewed" ? undefined : report.review;
    const review = reviewers.get(file)!(report) ?? earlier ?? reviewByRule(report, context.rules);
    return { ...report, review: review ?? { status: "unreviewed", reason: "" } };
  });
  return { reports: reviewed, problems: mergeProblems(problems) };
}

function sourceReviewer(
  file: string,
  source: IndexedText,
  marks: SourceMarks,
  complain: (problem: Problem) => void,
): (report: Report) => Review | undefined {
  const comments = /codechecker_|NOLINT/.test(source.text) ? commentLines(source) : new Map();
  const ignored = marks.preprocessed?.includes(file) ? (marks.ignoredRegions ?? []) : writtenRegions(file, source);
  const regions = [...nolintRegions(file, comments, complain), ...ignored.map(pragmaSuppression)];
  return (report) => {
    const commented = reviewByComment(report, comments, complain);
    if (commented) return commented;
    const region = regions.find((candidate) => suppresses(candidate, report));
    if (region) return { status: "suppress", reason: region.reason };
    const attributed = marks.suppressed?.some((range) => attributeCovers(range, report));
    return attributed ? { status: "suppress", reason: "suppress attribute" } : undefined;
  };
}
