import type { OptionDeclaration } from "../engine/declaration";
import type { FunctionResult } from "./function-result";

const WITH_REPORTS = 8;

export const CROSS_FILE_OPTIONS = {
  "ctu-max-nodes-pct": {
    type: "count",
    default: 25,
    summary: "The budget of a function in the cross-file phase, as a percentage of the steps that it took alone.",
  },
  "ctu-max-nodes-min": {
    type: "count",
    default: 600,
    summary: "The least budget of a function in the cross-file phase.",
  },
} as const satisfies Record<string, OptionDeclaration>;

export function crossFileBudget(analyzerOptions: Readonly<Record<string, unknown>>, alone: FunctionResult): number {
  const option = (name: keyof typeof CROSS_FILE_OPTIONS) =>
    Number(analyzerOptions[name] ?? CROSS_FILE_OPTIONS[name].default);
  const budget = Math.max(Math.floor((alone.steps * option("ctu-max-nodes-pct")) / 100), option("ctu-max-nodes-min"));
  // A report is withdrawn only if every path was seen without it, which takes a budget like the first.
  return alone.reports.length > 0 ? budget * WITH_REPORTS : budget;
}
