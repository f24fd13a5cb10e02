import { basename } from "node:path";
import { type CancellationToken, WorkDoneProgressReporter } from "vscode-languageserver";
import type { WorkspaceTotals } from "../../../shared/protocol";
import type { Progress } from "../project/workspace-interface";
import { nameOf } from "./documents";
import type { Session } from "./session";
import { stateAfter } from "./status";
import { counted } from "./views";

const PHASES: Record<Progress["phase"], string> = {
  files: "Analyzing",
  index: "Indexing",
  summaries: "Summarizing",
  "cross-file": "Following calls from",
};

/** Analyzes every source file of the workspace's folders. `given` reports on the request's own token, if it has one. */
export async function analyzeWorkspace(
  session: Session,
  token: CancellationToken,
  given: WorkDoneProgressReporter,
): Promise<WorkspaceTotals> {
  const { connection, documents, results, roots, scheduler, workspace } = session;
  const controller = new AbortController();
  const own = WorkDoneProgressReporter.isNullInstance(given)
    ? await connection.window.createWorkDoneProgress()
    : undefined;
  const progress = own ?? given;
  for (const each of own ? [token, own.token] : [token]) {
    if (each.isCancellationRequested) controller.abort();
    each.onCancellationRequested(() => controller.abort());
  }
  progress.begin("bugpath", 0, "Looking for source files", true);

  const finished = new Set<string>();
  try {
    const files = await workspace.sourceFiles(roots);
    await scheduler.analyzeAll(roots.length > 0 ? files : documents.all().map(({ file }) => file), {
      signal: controller.signal,
      onProgress: ({ phase, done, total, file }) =>
        progress.report(
          Math.floor((100 * done) / Math.max(total, 1)),
          `${PHASES[phase]} ${basename(file)} (${done}/${total})`,
        ),
      onResult: ({ file }) => finished.add(nameOf(file).key),
    });
  } catch (error) {
    if (!controller.signal.aborted) throw error;
  } finally {
    progress.done();
  }
  const analyses = [...finished].flatMap((key) => results.of(key) ?? []);
  return {
    files: finished.size,
    reports: analyses.reduce((sum, { trackedReports }) => sum + trackedReports.length, 0),
    incomplete: analyses.filter(({ conclusion }) => conclusion && stateAfter(conclusion) !== "analyzed").length,
    cancelled: controller.signal.aborted,
  };
}

export function describeTotals({ files, reports, incomplete, cancelled }: WorkspaceTotals): string {
  const found = `${cancelled ? "Cancelled after" : "Analyzed"} ${counted(files, "file")}: ${counted(reports, "report")}`;
  return incomplete > 0 ? `${found}; ${counted(incomplete, "file")} not analyzed whole` : found;
}
