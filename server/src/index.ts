/** bugpath as a library: analysis of a text, and all that a checker is written with. */
import { type AnalyzeOptions, analyzeText, type CodeResult } from "./analysis/analyze-code";
import { isImpossible } from "./project/host/z3";

/**
 * Analyzes one C file in the calling thread. It reads no file and runs no compiler: the C library's headers are the
 * bundled ones. Rejects with a UsageError if an option is wrong; what is wrong with the source is among the problems.
 */
export function analyzeCode(source: string, options: AnalyzeOptions = {}): Promise<CodeResult> {
  return analyzeText(source, options, isImpossible);
}

export type { AnalyzeOptions, CodeResult };
export * from "./analysis/checker-api";
export type { Dialect } from "./frontend/options";
export { X86_64_LINUX } from "./frontend/target";
