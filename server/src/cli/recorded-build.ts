import path from "node:path";
import type { Problem } from "../../../shared/report";
import { startOf } from "../project/files/start-of";
import { withTemporaryFile } from "../project/files/temporary-file";
import { NOTHING_RECORDED, recordBuild } from "../project/host/build-log/record-build";
import { COMMANDS_FILE } from "../project/planning/commands/database";
import { UsageError } from "../support/usage-error";

/** Runs a build, and then `work` with a database of it that lasts no longer. A build that failed is a problem. */
export async function withRecordedBuild<T>(
  build: string,
  { quiet }: { readonly quiet?: boolean },
  work: (database: string, problems: readonly Problem[]) => Promise<T>,
): Promise<T> {
  // Standard output holds the reports alone.
  const { entries, failure } = await recordBuild(build, quiet ? undefined : process.stderr);
  const last = entries.at(-1);
  if (!last) throw new UsageError(failure ? `${failure} before it compiled anything` : NOTHING_RECORDED);
  const message = `${failure}, so what it would have compiled after this file was not analyzed`;
  const range = startOf(path.resolve(last.directory, last.file));
  const problems: Problem[] = failure ? [{ kind: "unreadable", message, range }] : [];
  return withTemporaryFile(COMMANDS_FILE, JSON.stringify(entries), (database) => work(database, problems));
}
