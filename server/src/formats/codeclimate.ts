/** Code Climate issues, which GitLab shows as a code quality report. */
import type { Severity } from "../../../shared/report";
import { type ReportSet, toJson } from "./format";

const SEVERITIES: Readonly<Record<Severity, string>> = {
  critical: "critical",
  high: "major",
  medium: "minor",
  low: "minor",
  style: "info",
  unspecified: "info",
};

export function formatCodeClimate({ reports, paths }: ReportSet): string {
  const uses = new Map<string, number>();
  return toJson(
    reports.map(({ checker, message, hash = "", severity, place }) => {
      // GitLab shows one issue for a fingerprint, and two lines that read alike may share a hash.
      const use = (uses.get(hash) ?? 0) + 1;
      uses.set(hash, use);
      return {
        type: "issue",
        check_name: checker,
        description: message,
        categories: ["Bug Risk"],
        fingerprint: use === 1 ? hash : `${hash}-${use}`,
        severity: SEVERITIES[severity],
        location: { path: paths.portable(place.file), lines: { begin: place.caret.line } },
      };
    }),
  );
}
