/** What the commands that read stored results have in common. */
import path from "node:path";
import { type ReadResult, readResults } from "../project/results/read-results";
import { problemAt } from "../reports/review/status";
import { Selection, type SelectionOptions } from "./selection";

export interface StoredOptions extends SelectionOptions {
  readonly reviewStatusConfig?: string;
}

export async function selectedResults(inputs: readonly string[], options: StoredOptions): Promise<ReadResult[]> {
  const selection = new Selection(options);
  const results = await readResults(inputs, options.reviewStatusConfig && path.resolve(options.reviewStatusConfig));
  return results.flatMap((result) => {
    const reports = result.reports.filter((report) => selection.includes(report.place.file));
    // A result that does not say which file it is for may be for any.
    if (result.file === result.resultFile || selection.includes(result.file)) return [{ ...result, reports }];
    return reports.length > 0 ? [{ ...result, reports, problems: [] }] : [];
  });
}

export function changeWarnings(results: readonly ReadResult[]) {
  const message = "this file has changed or gone since it was analyzed, so its reports may be out of date";
  return results.flatMap((result) => result.changed).map((file) => problemAt("warning", file, 1, message));
}
