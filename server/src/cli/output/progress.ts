import path from "node:path";
import type { Progress } from "../../project/workspace-interface";
import { printable } from "../../support/printable";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";
const PHASES: Readonly<Record<Progress["phase"], string>> = {
  files: "Analyzing",
  index: "Indexing",
  summaries: "Summarizing",
  "cross-file": "Across files",
};

export function progressLine({ phase, done, total, file }: Progress, columns: number): string {
  const filled = Math.round((BAR_WIDTH * done) / Math.max(total, 1));
  const bar = "#".repeat(filled).padEnd(BAR_WIDTH, "-");
  return `${PHASES[phase]} [${bar}] ${done}/${total} ${printable(path.basename(file))}`.slice(0, columns - 1);
}

/** Draws a bar on standard error while `work` runs, if that is a terminal. */
export async function withProgress<T>(
  { quiet }: { readonly quiet?: boolean },
  work: (onProgress?: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  if (quiet || !stderr.isTTY || process.env.TERM === "dumb") return work();
  try {
    return await work((progress) => stderr.write(CLEAR_LINE + progressLine(progress, stderr.columns || 80)));
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
