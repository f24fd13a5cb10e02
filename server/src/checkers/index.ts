import type { Checker } from "../engine/checker";
import { coreCheckers } from "./core";
import { exprInspection } from "./debug/expr-inspection";
import { syntacticCheckers } from "./syntactic";

/** Callbacks run in this order, and the first `evaluate` that takes a call has it. */
// prettier-ignore
export const builtinCheckers: readonly Checker[] = [
  // Checks of operands, which end the paths that are wrong.
  ...coreCheckers,

  // Resources and their models.

  // The library's models.

  // Checks that need no paths, and debugging.
  exprInspection,
  ...syntacticCheckers,

];
