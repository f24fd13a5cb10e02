/** The shapes that stored data must have when it is read back. */
import { z } from "zod";
import type { Problem, Report } from "../../../../shared/report";
import { REVIEW_STATUSES } from "../../reports/review/status";
import { STORED_VERSION, type StoredResult } from "./stored";

export const position = z.object({ line: z.int(), column: z.int() });
const range = z.object({ file: z.string(), start: position, end: position });
const place = range.extend({ caret: position });

const step = z.object({
  kind: z.enum(["event", "assumption", "condition", "call", "return", "macro", "report"]),
  place,
  message: z.string(),
  depth: z.int().min(0),
  functionName: z.string(),
  values: z.array(z.tuple([z.string(), z.string()])).optional(),
});

const report = z.object({
  checker: z.string(),
  message: z.string(),
  title: z.string(),
  severity: z.enum(["critical", "high", "medium", "low", "style", "unspecified"]),
  cwe: z.int(),
  place,
  functionName: z.string(),
  functionLine: z.int(),
  entryFunction: z.string(),
  cause: z.string(),
  steps: z.array(step),
  notes: z.array(z.object({ place, message: z.string() })),
  macros: z.array(z.object({ place, name: z.string(), expansion: z.string() })),
  unnecessary: z.boolean().optional(),
  inSystemHeader: z.boolean().optional(),
  fix: z.object({ title: z.string(), edits: z.array(z.object({ range, text: z.string() })) }).optional(),
  hash: z.string().optional(),
  review: z
    .object({ status: z.enum(REVIEW_STATUSES), reason: z.string(), external: z.boolean().optional() })
    .optional(),
  analyzer: z.string().optional(),
}) satisfies z.ZodType<Report>;

const problem = z.object({
  kind: z.enum(["syntax", "missing-header", "limit", "unreadable", "unsupported", "internal", "warning"]),
  message: z.string(),
  range,
  skipped: z.array(z.string()).optional(),
}) satisfies z.ZodType<Problem>;

const storedResult = z.object({
  file: z.string(),
  reports: z.array(report),
  problems: z.array(problem),
  sources: z.record(z.string(), z.string()),
});

/** Throws an error that names the first field that is wrong. */
export function conform<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0]!;
  throw new SyntaxError(path.length > 0 ? `at \`${path.join(".")}\`: ${message}` : message);
}

export function requireKnownVersion(version: unknown): void {
  if (version === STORED_VERSION) return;
  const known = `this release of bugpath reads version ${STORED_VERSION}`;
  throw new SyntaxError(`it has version ${JSON.stringify(version)} of the result format, and ${known}`);
}

export function asStoredResult(value: unknown): StoredResult {
  return conform(storedResult, value);
}
