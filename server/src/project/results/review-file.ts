/** Reads CodeChecker's review-status YAML file. A wrong rule is told at its line, and the others still apply. */
import path from "node:path";
import { isNode, LineCounter, parseDocument } from "yaml";
import { z } from "zod";
import type { Problem } from "../../../../shared/report";
import type { ReviewRule } from "../../reports/review/rules";
import { problemAt } from "../../reports/review/status";
import { messageOf } from "../../support/usage-error";
import { pathMatcher } from "../files/path-pattern";

export interface ReviewFile {
  readonly rules: readonly ReviewRule[];
  readonly problems: readonly Problem[];
}

const fileSchema = z.object({
  $version: z.literal("1", "expected `$version: 1`, the only version that this release reads"),
  rules: z.array(z.unknown(), "expected a list of rules, each with `filters` and `actions`"),
});

const filter = z.string().min(1).optional();
const ruleSchema = z.strictObject({
  filters: z
    .strictObject({ filepath: filter, checker_name: filter, report_hash: filter })
    .refine((filters) => Object.keys(filters).length > 0, "expected `filepath`, `checker_name` or `report_hash`"),
  actions: z.strictObject({
    review_status: z.enum(["false_positive", "suppress", "confirmed", "intentional"]),
    reason: z.string().optional(),
  }),
});

/** Every file of a run asks for the same rules. */
let last: { file: string; text: string; read: ReviewFile } | undefined;

export function readReviewFile(file: string, text: string | undefined): ReviewFile {
  if (text === undefined) {
    return { rules: [], problems: [problemAt("unreadable", file, 1, "cannot read the review-status file")] };
  }
  if (last?.file !== file || last.text !== text) last = { file, text, read: parse(file, text) };
  return last.read;
}

function parse(file: string, text: string): ReviewFile {
  const lineCounter = new LineCounter();
  // With the failsafe schema, a hash such as `0123e4` stays text.
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), {
    schema: "failsafe",
    lineCounter,
    prettyErrors: false,
  });
  const problems: Problem[] = [];
  const complain = (offset: number, message: string) =>
    problems.push(problemAt("syntax", file, lineCounter.linePos(offset).line || 1, `review-status file: ${message}`));
  const offsetOf = (keys: readonly PropertyKey[]): number => {
    const node = document.getIn(keys, true);
    return (isNode(node) ? node.range?.[0] : undefined) ?? (keys.length > 0 ? offsetOf(keys.slice(0, -1)) : 0);
  };
  const validate = <T>(schema: z.ZodType<T>, value: unknown, at: readonly PropertyKey[]) => {
    const { data, error } = schema.safeParse(value);
    for (const { path: keys, message } of error?.issues ?? []) {
      complain(offsetOf([...at, ...keys]), keys.length > 0 ? `\`${keys.join(".")}\`: ${message}` : message);
    }
    return data;
  };

  const [error] = document.errors;
  let content: unknown;
  try {
    if (error) throw error;
    content = document.toJS() ?? {};
  } catch (thrown) {
    complain(error?.pos[0] ?? 0, messageOf(thrown));
    return { rules: [], problems };
  }
  const rules = validate(fileSchema, content, [])?.rules.flatMap((written, index): ReviewRule[] => {
    const rule = validate(ruleSchema, written, ["rules", index]);
    if (!rule) return [];
    const { filepath, checker_name: checker, report_hash: hashPrefix } = rule.filters;
    const { review_status: status, reason = "" } = rule.actions;
    const matchesFile = filepath === undefined ? undefined : pathMatcher(filepath, path.dirname(file));
    const review = { status: status === "suppress" ? "false_positive" : status, reason, external: true } as const;
    return [{ matchesFile, checker, hashPrefix, review }];
  });
  return { rules: rules ?? [], problems };
}
