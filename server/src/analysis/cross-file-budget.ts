import type { OptionDeclaration } from "../engine/declaration";
import type { Configuration } from "./configuration";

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

export function crossFileBudget({ analyzerOptions }: Configuration, stepsAlone: number): number {
  const option = (name: keyof typeof CROSS_FILE_OPTIONS) =>
    Number(analyzerOptions[name] ?? CROSS_FILE_OPTIONS[name].default);
  return Math.max(Math.floor((stepsAlone * option("ctu-max-nodes-pct")) / 100), option("ctu-max-nodes-min"));
}
