/** The rules of the review-status file. */
import type { Report } from "../../../../shared/report";
import type { Review } from "./status";

/** A report must pass every filter that is given. */
export interface ReviewRule {
  readonly matchesFile?: (file: string) => boolean;
  readonly checker?: string;
  readonly hashPrefix?: string;
  readonly review: Review;
}

/** The first rule that matches decides. */
export function reviewByRule(report: Report, rules: readonly ReviewRule[]): Review | undefined {
  return rules.find(
    ({ matchesFile, checker, hashPrefix }) =>
      (checker === undefined || checker === report.checker) &&
      (hashPrefix === undefined || report.hash?.startsWith(hashPrefix)) &&
      (matchesFile === undefined || matchesFile(report.place.file)),
  )?.review;
}
