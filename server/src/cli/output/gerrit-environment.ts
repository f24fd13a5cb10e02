import type { GerritOptions } from "../../formats/format";
import { requireText } from "../../project/files/input-text";
import { messageOf, UsageError } from "../../support/usage-error";

/** From the variables that CodeChecker reads. */
export function gerritOptions({ CC_CHANGED_FILES, CC_REPORT_URL } = process.env): GerritOptions {
  return { changedFiles: CC_CHANGED_FILES ? changedFiles(CC_CHANGED_FILES) : undefined, reportUrl: CC_REPORT_URL };
}

function changedFiles(file: string): string[] {
  const text = requireText(file, "list of changed files");
  try {
    // Gerrit starts its answers with `)]}'`.
    return Object.keys(JSON.parse(text.slice(Math.max(text.indexOf("{"), 0))) as object);
  } catch (error) {
    throw new UsageError(`${file}: expected Gerrit's list of changed files, a JSON object: ${messageOf(error)}`);
  }
}
