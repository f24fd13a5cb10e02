import type { Problem, Range } from "../../../shared/report";
import { messageOf } from "../support/usage-error";

const REPRODUCER_HINT = "`bugpath doctor --reproducer OUT.c FILE` writes a file to attach to a bug report";

/** One line; with BUGPATH_DEBUG set, the whole stack. */
export function describeFault(error: unknown): string {
  return (process.env.BUGPATH_DEBUG && error instanceof Error && error.stack) || messageOf(error);
}

/** `reason` follows "because". Without a name, the whole file is meant. */
export function lostProblem(kind: "limit" | "internal", reason: string, range: Range, name?: string): Problem {
  const subject = name ? `\`${name}\` was not analyzed` : "This file was not analyzed whole";
  const message = `${subject} because ${reason}${kind === "internal" ? `; ${REPRODUCER_HINT}` : ""}`;
  return { kind, message, range, ...(name && { skipped: [name] }) };
}
