import type { Checker } from "../engine/checker";
import { coreCheckers } from "./core";
import { exprInspection } from "./debug/expr-inspection";
import { pathDumps } from "./debug/path-dumps";
import { heap } from "./heap/heap";
import { errno } from "./library/errno";
import { libraryFunctions } from "./library/library";
import { posixCheckers } from "./posix";
import { descriptors } from "./resources/descriptors";
import { lockFamily } from "./resources/locks";
import { resourceFamily } from "./resources/resources";
import { streams } from "./resources/streams";
import { uncheckedResults } from "./resources/unchecked";
import { vaList } from "./resources/va-list";
import { syntacticCheckers } from "./syntactic";
import { taint } from "./taint/taint";

/** Callbacks run in this order, and the first `evaluate` that takes a call has it. */
// prettier-ignore
export const builtinCheckers: readonly Checker[] = [
  // Checks of operands, which end the paths that are wrong.
  uncheckedResults,
  ...coreCheckers,

  // Resources and their models.
  resourceFamily,
  streams,
  descriptors,
  lockFamily,
  vaList,
  ...posixCheckers,
  heap,

  // The library's models.
  taint,
  libraryFunctions,
  errno,

  // Checks that need no paths, and debugging.
  exprInspection,
  ...pathDumps,
  ...syntacticCheckers,

];
